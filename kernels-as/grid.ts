// Axes, and points on a square grid. A side is 2 * axis + high. Points are numbered with x running fastest.

import { add, Lane } from "./lanes";

export const SIDES: i32 = 2 * DIM;

export function axisOf(side: i32): i32 {
  return side >> 1;
}

export function isHigh(side: i32): i32 {
  return side & 1;
}

export function opposite(side: i32): i32 {
  return side ^ 1;
}

/** 0 if a child is its parent's lower half along an axis, and 1 if the upper. */
export function halfOf(child: i32, axis: i32): i32 {
  return (child >> axis) & 1;
}

/** The first (0) or second (1) of the axes other than `axis`. */
export function tangent(axis: i32, which: i32): i32 {
  return which < axis ? which : which + 1;
}

/** Axis k, in an order that ends with the normal `axis`. @inline */
export function normalLast(axis: i32, k: i32): i32 {
  return k < DIM - 1 ? tangent(axis, k) : axis;
}

/** A value for each axis. */
export function eachAxis<T>(value: (axis: i32) => T): T[] {
  return registers(DIM, value);
}

/** Combines `count` terms from the left. */
export function fold<T>(count: i32, term: (k: i32) => T, combine: (a: T, b: T) => T): T {
  return count === 1 ? term(0) : combine(fold(count - 1, term, combine), term(count - 1));
}

export function sumOf<T>(count: i32, term: (k: i32) => T): T {
  return count === 0 ? 0 : fold(count, term, (a, b) => a + b);
}

/** Terms along the axes are added to each other before anything else, so that exchanging x and y gives the same bits. */
export function overAxes(term: (axis: i32) => Lane): Lane {
  return fold(DIM, term, add);
}

/** size^axes: the number of points of a grid with `axes` axes, which is also the stride of the next axis. */
export function power(size: i32, axes: i32): i32 {
  return axes > 2 ? size * size * size : axes > 1 ? size * size : axes > 0 ? size : 1;
}

/** A point's place along one axis of a grid with `axes` axes. @inline */
export function placeOf(point: i32, axis: i32, size: i32, axes: i32): i32 {
  return axis === axes - 1 ? point / power(size, axis) : (point / power(size, axis)) % size;
}

/** The point of a parent's grid that holds a point of its child's. @inline */
export function holderOf(point: i32, child: i32, size: i32, axes: i32): i32 {
  return sumOf(
    axes,
    (axis) => ((halfOf(child, axis) * size + placeOf(point, axis, size, axes)) >> 1) * power(size, axis),
  );
}

/** Where a line along `axis` starts, in a grid of `size` whose rows are `pitch` long. @inline */
export function lineStart(axis: i32, line: i32, size: i32, pitch: i32): i32 {
  return sumOf(DIM - 1, (t) => placeOf(line, t, size, DIM - 1) * strideOf(tangent(axis, t), pitch));
}

/** The byte offset in a plane of the point that lies `depth` points in from a side, at `position` on that side. @inline */
export function fromSide(side: i32, depth: i32, position: i32, size: i32, pitch: i32): i32 {
  const normal = isHigh(side) ? size - 1 - depth : depth;
  return 8 * (normal * strideOf(axisOf(side), pitch) + lineStart(axisOf(side), position, size, pitch));
}

/** The bytes to a position on a side, whose points lie `stride` apart along its first axis and `row` along its second. @inline */
export function onSide(position: i32, size: i32, stride: i32, row: i32): i32 {
  return DIM < 3 ? position * stride : (position % size) * stride + (position / size) * row;
}

/** The bytes from one number to the next along a side's first (0) or second (1) axis. @inline */
export function alongSide(side: i32, which: i32, pitch: i32): i32 {
  return 8 * strideOf(tangent(axisOf(side), which), pitch);
}

/** The bytes from one number to the next, going in from a side. @inline */
export function inward(side: i32, pitch: i32): i32 {
  return strideOf(axisOf(side), pitch) * (isHigh(side) ? -8 : 8);
}

/** `power` for an axis that is not known when compiling. @inline */
export function strideOf(axis: i32, pitch: i32): i32 {
  return DIM > 2 && axis === 2 ? pitch * pitch : DIM > 1 && axis === 1 ? pitch : 1;
}

/** A loop with a constant count. If the count is 1, no loop is compiled. */
export function repeat(count: i32, turn: (k: i32) => void): void {
  if (count === 1) turn(0);
  else for (let k = 0; k < count; k++) turn(k);
}

/**
 * Visits the first point of each line that an operator maps from `inputs` points to `outputs`, on both grids.
 * `stride` is the product of the sizes of the axes before the lines' own, and `blocks` that of the axes after it.
 */
export function eachLine(
  stride: i32,
  blocks: i32,
  inputs: i32,
  outputs: i32,
  visit: (from: i32, to: i32) => void,
): void {
  repeat(blocks, (block) => repeat(stride, (k) => visit(block * stride * inputs + k, block * stride * outputs + k)));
}

/** Changes the sign of a number in memory. @inline */
export function negate(at: usize): void {
  store<f64>(at, -load<f64>(at));
}
