import { describe, test } from "vitest";
import { checkRandomTubes, expectSound } from "./hard.js";
import { run } from "./runs.js";

const DEGREES = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const TUBES = ["sod-classic", "shu-osher-classic", "toro-1", "toro-2", "toro-3", "toro-4", "toro-5", "leblanc", "noh"];

test("many random shock tubes stay physical and near their exact solutions", () => checkRandomTubes(2, 1000));

describe.each(["rusanov", "hllc"])("with the %s flux, uniform and adaptive", (flux) => {
  const slopeAt = (degree) => ["minmod", "mc", "thinc"][(degree + Number(flux === "hllc")) % 3];

  test.each(TUBES)("%s runs to its end at every degree", async (name) => {
    for (const degree of DEGREES) {
      expectSound(await run(name, { flux, degree, slope: slopeAt(degree), cells: 50, levels: 0 }));
      expectSound(await run(name, { flux, degree, slope: slopeAt(degree + 1), cells: 20, levels: 3 }));
    }
  });

  test.each([
    ["sedov", [1, 1]],
    ["double-mach", [4, 1]],
    ["implosion", [1, 1]],
    ["kelvin-helmholtz", [1, 1]],
  ])("%s runs to its end at every degree", async (name, shape) => {
    for (const degree of DEGREES) {
      // About the same number of nodes at each degree.
      const across = Math.max(1, Math.round(18 / (degree + 1) / Math.sqrt(shape[0])));
      const cells = shape.map((length) => length * across);
      expectSound(
        await run(name, { flux, degree, slope: slopeAt(degree), cells: cells.map((count) => 2 * count), levels: 0 }),
      );
      expectSound(await run(name, { flux, degree, slope: slopeAt(degree + 1), cells, levels: 1 }));
    }
  });
});
