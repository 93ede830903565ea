import { GEOMETRIES } from "../axes.js";
import { InputError } from "../errors.js";
import type { Field } from "../results/field.js";
import { radialFactor } from "../results/points.js";
import { otherGas, otherGeometry, type Solution } from "../results/solution.js";
import type { ErrorReport } from "../results/summary.js";
import { systemOf } from "../systems/index.js";
import { DENSITY, PRESSURE, type Variable } from "../systems/state.js";
import { type Box, clip, describeBox, type Flow, type Flowlike, powerOf, type Region, stateFor } from "./flow.js";
import { forEachCorner, forEachPiece, forEachPoint, type PointVisitor, roundingOf, volumeOf } from "./pieces.js";
import { shellPower } from "./radial.js";
import { openResult, referenceFor, sameTime } from "./reference.js";

export interface ErrorOptions {
  /** Measures over this part of the domain alone. */
  window?: Region;
  /** Allows another result at another time, as for a flow that is steady or periodic. */
  anyTime?: boolean;
  /** The centre about which a 1D reference lies: its x is the distance from there. */
  radial?: number[];
  /** Takes means over the mesh's own coordinates, without the weight that a radial geometry gives to the radius. */
  plain?: boolean;
  /** Is told of a reference that was made with another gas or geometry. */
  onWarning?: (message: string) => void;
}

/**
 * Quadrature points per node along each axis. |error| has a kink at each zero, so it needs more than a polynomial
 * would.
 */
function densityFor({ dimension, rho }: Field): number {
  if (dimension === 1) return rho.length < 2e5 ? 12 : 4;
  if (dimension === 2) return rho.length < 1e6 ? 3 : 1.6;
  return rho.length < 2e5 ? 2.3 : 1.3;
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
    return (window ? overhang : Math.abs(overhang)) <= 1e-12 * (box[k | 1] - box[k & ~1]);
  });
  // A table may cover more than the result, and it throws its own error where it covers less.
  if (fits || !other.field) return;
  throw new InputError(
    `${flow.name} spans ${describeBox(flow.extent)}, and ${other.name} spans ${describeBox(other.extent)}. ` +
      "Give a window that lies in both.",
  );
}

/** Warnings for a reference that is a result with another gas or geometry. */
function clashesOf({ name, field }: Flow & { field: Field }, reference: Flow): (string | undefined)[] {
  const other = (reference.profile ?? reference).field?.problem;
  const { domain } = field.problem;
  const wanted = reference.profile ? { ...domain, geometry: GEOMETRIES[shellPower(field)] } : domain;
  return [
    otherGas(reference.name, other, name, field.problem),
    otherGeometry(reference.name, other?.domain, reference.profile ? `a round flow in ${name}` : name, wanted),
  ];
}

/** The errors of a result against a table, another result or a function, or else its problem's own solution. */
export function measureError(
  solution: Field | Solution | string,
  against?: Flowlike,
  options: ErrorOptions = {},
): ErrorReport {
  const flow = openResult(solution);
  const reference = referenceFor(flow.field, against, options.radial);
  const box = clip(flow, options.window, "the window");
  checkMatch(flow, reference, box, options);
  const { problem, system } = flow.field;
  for (const clash of clashesOf(flow, reference)) if (clash) options.onWarning?.(clash);

  const variables = flow.variables.filter((name) => reference.variables.includes(name));
  if (variables.length === 0) throw new InputError(`${reference.name} has none of the variables of ${flow.name}.`);
  const [here, there] = [system, systemOf(reference.problem ?? problem)].map(({ names }) =>
    variables.map((name) => names.indexOf(name)),
  );
  const [ours, theirs] = [stateFor(flow), stateFor(reference)];
  const [sums, squares, maxima] = [0, 1, 2].map(() => new Float64Array(variables.length));
  const power = options.plain ? 0 : powerOf(flow);
  const add: PointVisitor = (x, y, z, area) => {
    flow.at(x, y, z, ours);
    reference.at(x, y, z, theirs);
    const weight = area * radialFactor(power, x);
    // A vacuum has no velocity or tracer to be wrong about.
    const isVacuum = theirs[DENSITY] === 0 && theirs[PRESSURE] === 0;
    for (let k = 0; k < here.length; k++) {
      if (isVacuum && here[k] !== DENSITY && here[k] !== PRESSURE) continue;
      const error = Math.abs(ours[here[k]] - theirs[there[k]]);
      sums[k] += weight * error;
      squares[k] += weight * error * error;
      if (error > maxima[k]) maxima[k] = error;
    }
  };
  const rounding = roundingOf(flow.extent);
  forEachPiece([flow, reference], box, densityFor(flow.field), (piece, points) => {
    forEachPoint(piece, points, add);
    forEachCorner(piece, rounding, add);
  });

  const report: ErrorReport = { against: reference.name };
  const volume = volumeOf(box, power);
  for (const [k, name] of variables.entries()) {
    const norms = { l1: sums[k] / volume, l2: Math.sqrt(squares[k] / volume), max: maxima[k] };
    if (here[k] < system.firstTracer) report[name as Variable] = norms;
    else report.tracers = { ...report.tracers, [name]: norms };
  }
  return report;
}
