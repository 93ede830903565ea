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
  const coordinate = (axis: number): string => describeNumber(geometry.position(axis, cell.level, cell.index(axis), 0));
  return geometry.dimension === 2 ? `x = ${coordinate(0)}, y = ${coordinate(1)}` : `x = ${coordinate(0)}`;
}
