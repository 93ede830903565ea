import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { builtInNames } from "../../orchestrator/setup/load.js";
import { scratch } from "../results/scratch.js";
import { aderdg } from "./aderdg.js";

const pathOf = scratch();

test("the list has a line for each built-in problem", async () => {
  const { stdout } = await aderdg(["problems"]);
  const [, ...rows] = stdout.trim().split("\n");
  expect(rows.map((row) => row.split(" ")[0])).toEqual(builtInNames());
  expect(stdout).toMatch(/^woodward-colella +1D +paper, reference, accurate, fast +\w/m);
});

test("a printed problem runs from any folder, and finds its reference", async () => {
  writeFileSync(pathOf("mine.toml"), (await aderdg(["problems", "woodward-colella"])).stdout);
  const { stdout } = await aderdg(["run", "mine.toml", "--levels", 0, "--threads", 1, "--json"], { cwd: pathOf() });
  const { settings, error } = JSON.parse(stdout);
  expect(settings.solution.file).toBe("aderdg:woodward-colella.csv");
  expect(error.rho.l1).toBeLessThan(0.1);
});

test("an unknown name exits 2 with the nearest", async () => {
  const stderr = expect.stringContaining('Did you mean "sedov"?');
  expect(await aderdg(["problems", "sedow"])).toMatchObject({ status: 2, stdout: "", stderr });
});
