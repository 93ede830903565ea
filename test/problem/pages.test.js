import { readFileSync } from "node:fs";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { builtInNames, parseProblem, resolveProblem, sample, simulate } from "../../orchestrator/index.js";
import { FUNCTIONS } from "../../orchestrator/problem/expression/operators.js";
import { blocksOf, pageText } from "./pages.js";
import { line } from "./support.js";

test("the reference's example is a problem, alone and with each later fragment", () => {
  const [whole, ...fragments] = blocksOf("problems.md", "toml").map(({ text }) => parse(text));
  expect(fragments.length).toBeGreaterThan(5);
  for (const fragment of [{}, ...fragments]) {
    expect(resolveProblem({ ...whole, ...fragment, mesh: { ...whole.mesh, ...fragment.mesh } }).name).toBe("quadrants");
  }
});

test("each example of the page on tables is a valid part of a problem", () => {
  const fragments = blocksOf("tables.md", "toml").map(({ text }) => parse(text));
  expect(fragments.length).toBeGreaterThan(2);
  for (const fragment of fragments) expect(() => resolveProblem(line(fragment))).not.toThrow();
});

test("the reference names every built-in problem and function", () => {
  const text = pageText("problems.md");
  for (const name of builtInNames()) expect(text).toContain(`\`${name}\``);
  const listed = /^\| functions \| `(.*)`/m.exec(text)[1].split(" ");
  expect(listed.sort()).toEqual([...FUNCTIONS.keys()].sort());
});

test("a built-in problem's row names each of its presets", () => {
  const rows = pageText("problems.md").split("\n");
  for (const name of builtInNames()) {
    const file = readFileSync(new URL(`../../benchmarks/problems/${name}.toml`, import.meta.url), "utf8");
    const row = rows.find((line) => line.startsWith("|") && line.includes(`\`${name}\``));
    for (const preset of Object.keys(parse(file).presets ?? {})) expect(row).toContain(`\`${preset}\``);
  }
});

const [shock] = blocksOf("tutorial.md", "toml").map(({ text }) => parseProblem(text));

test.each([3, 5])("the tutorial's shock at Mach %d runs alone, at its speed", async (mach) => {
  const { solution } = await simulate(shock, { threads: 1, tEnd: 0.1, set: { mach } });
  const { x, rho } = sample(solution, 1500);
  const behind = (4 * mach ** 2) / (mach ** 2 + 3);
  expect(x[rho.findIndex((value) => value < (1 + behind) / 2)]).toBeCloseTo(0.2 + 0.1 * mach * Math.sqrt(5 / 3), 2);
  expect(rho[350] / behind).toBeCloseTo(1, 2);
});
