import { AXES } from "../axes.js";
import type { Cell } from "../forest/forest.js";
import type { Geometry } from "../forest/geometry.js";

export function describeNumber(value: number): string {
  return String(Number(value.toPrecision(6)));
}

export function describeBytes(bytes: number): string {
  return bytes < 2 ** 30
    ? `${describeNumber(Math.round(bytes / 2 ** 20 / 0.1) * 0.1)} MiB`
    : `${(bytes / 2 ** 30).toFixed(1)} GiB`;
}

/** A cell's centre, as "x = 0.31, y = 0.5". */
export function placeOf(geometry: Geometry, cell: Cell): string {
  return cell.index
    .map((at, axis) => `${AXES[axis]} = ${describeNumber(geometry.position(axis, cell.level, at, 0))}`)
    .join(", ");
}
