/** A line of points of one cell: its first point's address, and the bytes from point to point and from variable to variable. */
export interface Line {
  start: usize;
  stride: i32;
  plane: i32;
}

export function lineAt(start: usize, stride: i32, plane: i32): Line {
  return { start, stride, plane };
}

export function pointOf(line: Line, index: i32): usize {
  return line.start + index * line.stride;
}
