// The mean of |density − reference|, measured alike for every code and build.

import { packagePath } from "../../dist/paths.js";
import { readTable } from "../../dist/problem/tables/table.js";

const centres = (count, from, to) => Array.from({ length: count }, (_, i) => from + ((i + 0.5) * (to - from)) / count);
/** A prime count, so that the points fall in step with no mesh: a cell's average is at its best at the centre. */
const SIDE = centres(1499, -1, 1);

const SAMPLING = {
  "woodward-colella": { xs: centres(100_000, 0, 1), ys: [0], abscissa: (x) => x },
  "circular-sod": { xs: SIDE, ys: SIDE, abscissa: Math.hypot },
};

/** `densityAt(x, y)` is asked along each row in order of x. */
export function densityError(problem, densityAt) {
  const { xs, ys, abscissa } = SAMPLING[problem];
  const table = readTable(packagePath("benchmarks", "reference", `${problem}.csv`));
  const last = table.columns.x.at(-1);
  const [first] = table.columns.x;
  const state = new Float64Array(4);
  let sum = 0;
  for (const y of ys) {
    for (const x of xs) {
      // The gas is undisturbed beyond both ends of a radial table.
      table.at(Math.min(Math.max(abscissa(x, y), first), last), 0, 0, state);
      sum += Math.abs(densityAt(x, y) - state[0]);
    }
  }
  return sum / (xs.length * ys.length);
}
