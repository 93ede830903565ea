// The axes and the sides of a box. A side is 2 * axis + high, where high is 1 at the axis's upper end.

export const AXES = ["x", "y", "z"] as const;
export type AxisName = (typeof AXES)[number];

export const SIDE_NAMES = ["left", "right", "bottom", "top", "back", "front"] as const;
export type SideName = (typeof SIDE_NAMES)[number];

export type Dimension = 1 | 2 | 3;

/** How many axes a domain has. */
export function dimensionOf(domain: Partial<Record<AxisName, unknown>>): Dimension {
  return domain.y === undefined ? 1 : domain.z === undefined ? 2 : 3;
}

export const GEOMETRIES = ["cartesian", "cylindrical", "spherical"] as const;
export type GeometryName = (typeof GEOMETRIES)[number];

/** The power of the radius, which is x, in a volume: 0 if cartesian, 1 if cylindrical and 2 if spherical. */
export function radialPower({ geometry = "cartesian" }: { x: unknown; geometry?: GeometryName }): 0 | 1 | 2 {
  return GEOMETRIES.indexOf(geometry) as 0 | 1 | 2;
}

export const sideOf = (axis: number, high: number): number => 2 * axis + high;
/** The axis that crosses a side. */
export const axisOf = (side: number): number => side >> 1;
/** 1 for the side at the upper end of its axis, and 0 for the other. */
export const highOf = (side: number): number => side & 1;
export const opposite = (side: number): number => side ^ 1;
