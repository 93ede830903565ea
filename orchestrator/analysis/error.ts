import { DENSITY, newPlanarState, PLANAR_LENGTH, PRESSURE, VARIABLES, VELOCITY } from "../equations/state.js";
import { InputError } from "../errors.js";
import type { Field } from "../results/field.js";
import { otherGamma, type Solution } from "../results/solution.js";
import type { ErrorReport } from "../results/summary.js";
import { type Box, clip, describeBox, type Flow, type Flowlike, type Region } from "./flow.js";
import { forEachCorner, forEachPiece, forEachPoint, volumeOf } from "./pieces.js";
import { openResult, referenceFor, sameTime } from "./reference.js";

export interface ErrorOptions {
  /** Measures over this part of the domain alone. */
  window?: Region;
  /** Allows another result at another time, as for a flow that is steady or periodic. */
  anyTime?: boolean;
  /** Hears of a reference that was made with another gamma. */
  onWarning?: (message: string) => void;
}

/** Quadrature points an axis for each node. |error| kinks at each of its zeros, which exactness in degree cannot see. */
function densityFor({ dimension, rho }: Field): number {
  if (dimension === 1) return rho.length < 2e5 ? 12 : 4;
  return rho.length < 1e6 ? 3 : 1.6;
}

function checkMatch(flow: Flow & { field: Field }, other: Flow, box: Box, { window, anyTime }: ErrorOptions): void {
  if (!anyTime && other.time !== undefined && !sameTime(flow.field.time, other.time)) {
    throw new InputError(
      `${flow.name} is at t = ${flow.field.time}, and ${other.name} at t = ${other.time}. ` +
        "Take results of one time, or compare them all the same with --any-time.",
    );
  }
  const fits = box.every((end, k) => {
    const overhang = (k & 1 ? 1 : -1) * (end - other.extent[k]);
    return (window ? overhang : Math.abs(overhang)) <= 1e-12 * (box[k | 1] - box[k & 2]);
  });
  // A table may reach further, and says itself if it falls short.
  if (fits || !other.field) return;
  throw new InputError(
    `${flow.name} spans ${describeBox(flow.extent)}, and ${other.name} spans ${describeBox(other.extent)}. ` +
      "Give a window that lies in both.",
  );
}

/** The errors of a result against a table, another result or a function, or else its problem's own solution. */
export function measureError(
  solution: Field | Solution | string,
  against?: Flowlike,
  options: ErrorOptions = {},
): ErrorReport {
  const flow = openResult(solution);
  const reference = referenceFor(flow.field, against);
  const box = clip(flow, options.window, "the window");
  checkMatch(flow, reference, box, options);
  const clash = otherGamma(reference.name, reference.field?.problem.gamma, flow.name, flow.field.problem.gamma);
  if (clash) options.onWarning?.(clash);

  const [ours, theirs, sums, squares, maxima] = Array.from({ length: 5 }, newPlanarState);
  const add = (x: number, y: number, weight: number) => {
    flow.at(x, y, ours);
    reference.at(x, y, theirs);
    // A vacuum has no velocity to be wrong about.
    const isVacuum = theirs[DENSITY] === 0 && theirs[PRESSURE] === 0;
    for (let k = 0; k < PLANAR_LENGTH; k++) {
      if (isVacuum && VELOCITY.includes(k)) continue;
      const error = Math.abs(ours[k] - theirs[k]);
      sums[k] += weight * error;
      squares[k] += weight * error * error;
      if (error > maxima[k]) maxima[k] = error;
    }
  };
  forEachPiece([flow, reference], box, densityFor(flow.field), (piece, pointsX, pointsY) => {
    forEachPoint(piece, pointsX, pointsY, add);
    forEachCorner(piece, flow.extent, add);
  });

  const report: ErrorReport = { against: reference.name };
  const volume = volumeOf(box);
  for (const variable of flow.variables.filter((name) => reference.variables.includes(name))) {
    const k = VARIABLES.indexOf(variable);
    report[variable] = { l1: sums[k] / volume, l2: Math.sqrt(squares[k] / volume), max: maxima[k] };
  }
  return report;
}
