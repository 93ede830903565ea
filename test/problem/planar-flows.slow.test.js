// The built-in 2D problems that have no reference solution, against what is known of their flow.

import { expect, test } from "vitest";
import { integrate } from "../../orchestrator/index.js";
import { frontOf, run } from "./hard-flows.js";

/** Where the density passes midway between its two values, along a line that no wave from the centre has reached. */
function jumpAlong(field, axis, offset, [low, high]) {
  const density = (s) => (axis === "x" ? field.at(s, offset) : field.at(offset, s))[0];
  return frontOf([0, 1], (s) => Math.sign(low - high) * (density(s) - (low + high) / 2), 0);
}

test.each([0, 2])(
  "the shocks of shock-interface move at Rankine and Hugoniot's speeds, on %i levels",
  async (levels) => {
    const { field } = await run("shock-interface", { levels, tEnd: 0.12 });
    const subcell = 1 / 15 / 2 ** levels / 9;
    for (const [offset, densities] of [
      [0.99, [0.5323, 1.5]],
      [0.02, [0.138, 0.5323]],
    ]) {
      const speed = (-1.206 * densities[0]) / (densities[1] - densities[0]);
      for (const axis of ["x", "y"]) {
        expect(Math.abs(jumpAlong(field, axis, offset, densities) - 0.8 - speed * field.time)).toBeLessThan(subcell);
      }
    }
  },
);

test.each([0, 2])("the sheets of vortex-sheet are carried by the gas, on %i levels", async (levels) => {
  const { field } = await run("vortex-sheet", { levels, tEnd: 0.12 });
  const subcell = 1 / 20 / 2 ** levels / 9;
  for (const [axis, offset, densities, speed] of [
    ["x", 0.9, [2, 1], 0.75],
    ["x", 0.1, [1, 3], -0.75],
    ["y", 0.1, [1, 2], 0.5],
    ["y", 0.9, [3, 1], -0.5],
  ]) {
    expect(Math.abs(jumpAlong(field, axis, offset, densities) - 0.5 - speed * field.time)).toBeLessThan(subcell);
  }
});

test("smooth-waves keeps its entropy, and better on a finer mesh", async () => {
  const entropyOf = async (options) =>
    integrate((await run("smooth-waves", options)).solution, "rho * log(p / rho^1.4)");
  const changeOn = async (cells) => Math.abs((await entropyOf({ cells })) - (await entropyOf({ cells, tEnd: 1e-12 })));
  const [coarse, fine] = [await changeOn(6), await changeOn(12)];
  expect(coarse).toBeLessThan(1e-6);
  expect(fine).toBeLessThan(coarse / 2 ** 4.5);
});
