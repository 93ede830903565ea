import { expect, test } from "vitest";
import { expectSums, MIXTURES } from "./composition.js";
import { largest } from "./runs.js";

test.each(Object.keys(MIXTURES))("three species stay fractions that sum to 1 beside %s", async (name) => {
  for (const options of [{ shift: 0 }, { shift: 13 }, { shift: 41 }, { shift: 2, flux: "rusanov", slope: "mc" }]) {
    const { a, b, c } = await expectSums(name, options);
    for (const species of [a, b, c]) expect(largest(species, (fraction) => fraction - 0.5)).toBeLessThan(0.505);
  }
});

test("three species sum to 1 beside a dye in a plane", () => expectSums("a dye of its own", { plane: true }));
