// The axes and the sides of a box. A side is 2 * axis + high, where high is 1 at the axis's upper end.

export const AXES = ["x", "y"] as const;
export type AxisName = (typeof AXES)[number];

export const SIDE_NAMES = ["left", "right", "bottom", "top"] as const;
export type SideName = (typeof SIDE_NAMES)[number];

export const sideOf = (axis: number, high: number): number => 2 * axis + high;
/** The axis that crosses a side. */
export const axisOf = (side: number): number => side >> 1;
/** 1 for the side at the upper end of its axis, and 0 for the other. */
export const highOf = (side: number): number => side & 1;
export const opposite = (side: number): number => side ^ 1;
