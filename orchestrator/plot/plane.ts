import { type Box, clip, describeBox, describePosition, type Flow, isWithin, powerOf } from "../analysis/flow.js";
import { AXES, type AxisName } from "../axes.js";
import { InputError } from "../errors.js";
import type { SolutionPlotOptions } from "./types.js";
import { inUnit, type Unit } from "./units.js";

/** What a map shows of a result: all of a 2D one, or a slice or a projection of a 3D one. */
export interface Plane {
  /** The axes that run across the picture, up it, and into it. */
  axes: number[];
  /** The ends along those three. */
  box: Box;
  projected: boolean;
  /** For the picture's heading. */
  note?: string;
  /** Turns a function of position in the domain into a function of position in the picture. */
  lift<T>(at: (x: number, y: number, z: number) => T): (across: number, up: number) => T;
}

/** The axis that a picture looks along, and where it slices. */
function sightOf({ name, extent }: Flow, box: Box, { slice, project }: SolutionPlotOptions): [number, number] {
  if (slice && project) throw new InputError("a picture is a slice or a projection, not both.");
  const letters = slice ? Object.keys(slice) : [project ?? "z"];
  const axis = letters.length === 1 ? AXES.indexOf(letters[0] as AxisName) : -1;
  if (axis < 0) {
    throw new InputError(slice ? "slice must name one axis, as in { z: 0.5 }." : "project must be x, y or z.");
  }
  const depth = slice ? slice[AXES[axis]] : (box[2 * axis] + box[2 * axis + 1]) / 2;
  if (typeof depth === "number" && isWithin(extent, axis, depth)) return [axis, depth];
  throw new InputError(
    `the slice at ${letters} = ${describePosition(depth as number)} lies outside ${name}, which spans ${describeBox(extent)}.`,
  );
}

export function planeOf(flow: Flow, options: SolutionPlotOptions, unit: Unit = { size: 1 }): Plane {
  const { extent } = flow;
  if (flow.dimension === 2) {
    const mirrored = powerOf(flow) > 0 && extent[0] === 0;
    const whole = mirrored ? (extent.with(0, -extent[1]) as Box) : extent;
    const box = clip({ ...flow, extent: whole }, options.zoom, "the zoom");
    return { axes: [0, 1, 2], box, projected: false, lift: (at) => (x, y) => at(mirrored ? Math.abs(x) : x, y, 0) };
  }
  const box = clip(flow, options.zoom, "the zoom");
  const [sight, depth] = sightOf(flow, box, options);
  const projected = Boolean(options.project);
  if (projected && (options.mesh || options.troubled)) {
    throw new InputError("a projection shows neither the mesh nor troubled cells. Take a slice.");
  }
  const axes = [...[0, 1, 2].filter((axis) => axis !== sight), sight];
  const [from, to] = box.slice(2 * sight).map((end) => inUnit(end, unit));
  return {
    axes,
    box: axes.flatMap((axis) => [box[2 * axis], box[2 * axis + 1]]) as Box,
    projected,
    note: projected
      ? `integrated over ${AXES[sight]} from ${from} to ${to}`
      : `slice at ${AXES[sight]} = ${inUnit(depth, unit)}`,
    lift: (at) => (a, b) => (sight === 0 ? at(depth, a, b) : sight === 1 ? at(a, depth, b) : at(a, b, depth)),
  };
}
