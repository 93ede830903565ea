import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../orchestrator/paths.js";
import { scratch } from "../results/scratch.js";

const path = scratch();
const run = (name, ...args) =>
  execFileSync(process.execPath, [packagePath("examples", name), ...args], { encoding: "utf8" });
const rowsOf = (text) => [...text.matchAll(/^(\d.*), (.*)$/gm)].map(([, a, b]) => [Number(a), Number(b)]);

test("the basis example has Gauss's three nodes, is exact for a polynomial, and draws each function", () => {
  const output = run("lagrange-basis.js", "2", path("basis.svg"));
  const expected = [0.5 - Math.sqrt(0.15), 5 / 18, 0.5, 8 / 18, 0.5 + Math.sqrt(0.15), 5 / 18];
  expect(rowsOf(output).flat()).toEqual(expected.map((value) => expect.closeTo(value, 11)));
  expect(Number(/degree N: (.*)/.exec(output)[1])).toBeLessThan(1e-14);
  expect(readFileSync(path("basis.svg"), "utf8").match(/>φ\d</g)).toHaveLength(3);
});

test("the predictor example gains an order in time with each sweep, and ends exact", () => {
  const [long, short] = ["0.02", "0.01"].map((courant) => rowsOf(run("advection-predictor.js", "4", courant)));
  for (const sweeps of [0, 1, 2, 3]) expect(Math.log2(long[sweeps][1] / short[sweeps][1])).toBeCloseTo(sweeps + 1, 1);
  expect(long[4][1]).toBeLessThan(1e-13);
});
