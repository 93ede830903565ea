import { expect, test } from "vitest";
import { expectScaling, expectSums, MIXTURES } from "./composition.js";
import { largest, run } from "./runs.js";

test("scaling a tracer scales its result, in many flows", () => expectScaling(40));

test.each(Object.keys(MIXTURES))("three species stay fractions that sum to 1 beside %s", async (name) => {
  for (const options of [{ shift: 0 }, { shift: 13 }, { shift: 41 }, { shift: 2, flux: "rusanov", slope: "mc" }]) {
    const { a, b, c } = await expectSums(name, options);
    for (const species of [a, b, c]) expect(largest(species, (fraction) => fraction - 0.5)).toBeLessThan(0.505);
  }
});

test("three species sum to 1 beside a dye in a plane", () => expectSums("a dye of its own", { plane: true }));

test.each([0, 1, 2])("exclusive tracers never exceed all of the gas beside a dye, with %i levels", async (levels) => {
  const { field } = await run({
    tracers: ["a", "b", "c", "d"],
    t_end: 0.6,
    domain: { x: [0, 1] },
    boundary: "wall",
    initial: [
      { rho: 1, p: 0.1, tracers: { d: "0.9 * (x < 0.6)" } },
      { where: "x < 0.31", rho: 3, p: 20, tracers: { a: 1, d: 0.9 } },
      { where: "0.31 <= x < 0.34", tracers: { b: 1 } },
      { where: "0.34 <= x < 0.38", tracers: { b: 0.3, c: 0.7 } },
    ],
    mesh: { cells: 20, levels },
    scheme: { degree: 2 },
  });
  const { a, b, c } = field.variables;
  expect(largest(a, (fraction, k) => fraction + b[k] + c[k]) - 1).toBeLessThan(1e-3);
});
