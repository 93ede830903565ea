import { expect, test } from "vitest";
import { openResult } from "../../orchestrator/analysis/reference.js";
import { Field, listCases, simulate } from "../../orchestrator/index.js";
import { experimentsAt } from "../../orchestrator/paper/experiments.js";
import { html, table } from "../../orchestrator/paper/html.js";
import { diagonalAsymmetry, jumpIn } from "../../orchestrator/paper/measures.js";
import { literalCfl } from "../../orchestrator/paper/published.js";

async function startOf(rho, domain, cells) {
  const problem = { t_end: 0, domain, boundary: "wall", initial: { rho, p: 1 }, mesh: { cells } };
  return new Field((await simulate(problem, { threads: 1 })).solution);
}

test("the literal cfl gives the paper's step", () => {
  for (const N of [2, 4, 6]) expect((literalCfl(N) * 2) / ((N + 1) * (N + 2))).toBeCloseTo(0.9 / (2 * N + 1), 15);
});

test("a smeared jump is found at its centre, beside a smaller one", async () => {
  const field = await startOf("3 + tanh((x - 0.6123) / 0.004) + 0.2 * tanh((x - 0.3) / 0.004)", { x: [0, 1] }, 500);
  expect(jumpIn(openResult(field), "rho", [0, 1], 0.1)).toBeCloseTo(0.6123, 3);
});

test("the measured asymmetry about the diagonal is that of the flow", async () => {
  const square = { x: [0, 1], y: [0, 1] };
  expect(diagonalAsymmetry(await startOf("1 + x * y", square, 4))).toBeLessThan(1e-14);
  expect(diagonalAsymmetry(await startOf("1 + 0.1 * x", square, 4))).toBeCloseTo(0.1, 2);
});

test("text stays text on the page", () => {
  const page = html`<p title="${'"><b>'}">${table(["<i>"], [["a & b"]])}</p>`.text;
  expect(page).not.toMatch(/<[bi]>|a & b/);
  expect(page).toContain("<td>a &#38; b</td>");
});

test("the full scale has the paper's meshes", async () => {
  const experiments = experimentsAt("full");
  const { rows } = await listCases(undefined, { cases: experiments.map(({ settings }) => settings) });
  const widths = (group) => [
    ...new Set(rows.filter((_, k) => experiments[k].group === group).map(({ width }) => width)),
  ];
  const stated = {
    sod: 0.025,
    "shu-osher reference": 0.002,
    "woodward-colella": 2.5e-4,
    "vortex-sheet": 1e-3,
    "shock-interface": 1e-3,
  };
  for (const [group, width] of Object.entries(stated)) expect(widths(group)).toEqual([width]);
  expect(widths("blast reference")[0]).toBeLessThanOrEqual(1e-5);
});
