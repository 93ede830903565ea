import { gaussLegendre, type Quadrature } from "../basis/quadrature.js";
import { radialFactor } from "../results/points.js";
import { type Box, dimensionOfBox, type Flow } from "./flow.js";

/** Positions closer than this differ by rounding alone. */
export function roundingOf(extent: Box): number {
  return 16 * Number.EPSILON * Math.max(...extent.map(Math.abs));
}

/** The most points along an axis in one piece. */
const MOST_POINTS = 128;

/** A box on which the flows are smooth, and how many points it needs along each axis. Both are reused. */
export type PieceVisitor = (box: Box, points: number[]) => void;

/** A weight is a length, area or volume in the mesh's coordinates, without the factor of a radial geometry. */
export type PointVisitor = (x: number, y: number, z: number, weight: number) => void;

/**
 * Tiles a box with pieces on which all the flows are smooth, from left to right in 1D. They follow the leaves, so an
 * adaptive mesh is never expanded. A piece has `density` points for each degree of freedom of the finest flow.
 */
export function forEachPiece(flows: Flow[], whole: Box, density: number, visit: PieceVisitor): void {
  const { dimension, extent } = flows[0];
  const margin = roundingOf(extent);
  const box: Box = [...whole];
  const points = [1, 1, 1];
  const middle = (axis: number) => (box[2 * axis] + box[2 * axis + 1]) / 2;

  function split(axis: number, position: number, first: number): void {
    const [low, high] = [box[2 * axis], box[2 * axis + 1]];
    box[2 * axis + 1] = position;
    descend(first);
    box[2 * axis + 1] = high;
    box[2 * axis] = position;
    descend(first);
    box[2 * axis] = low;
  }

  function pointsAlong(axis: number): number {
    let spacing = Number.POSITIVE_INFINITY;
    for (const flow of flows) spacing = Math.min(spacing, flow.spacing(middle(0), middle(1), middle(2), axis));
    // The 1e-6 keeps rounding from giving equal cells different rules.
    return Math.max(2, Math.ceil((density * (box[2 * axis + 1] - box[2 * axis])) / spacing - 1e-6));
  }

  /** The flows before `first` are known to be smooth in the box. */
  function descend(first: number): void {
    for (let k = first; k < flows.length; k++) {
      const cut = flows[k].cut(box, margin);
      if (!cut) continue;
      split(cut[0], cut[1], k);
      return;
    }
    for (let axis = 0; axis < dimension; axis++) {
      points[axis] = pointsAlong(axis);
      if (points[axis] <= MOST_POINTS) continue;
      split(axis, middle(axis), first);
      return;
    }
    visit(box, points);
  }

  descend(0);
}

const rules: Quadrature[] = [];

export function ruleOf(points: number): Quadrature {
  rules[points] ??= gaussLegendre(points);
  return rules[points];
}

/** Visits a piece's Gauss points. */
export function forEachPoint(box: Box, points: number[], visit: PointVisitor): void {
  const alongX = ruleOf(points[0]);
  const alongY = ruleOf(points[1]);
  const alongZ = ruleOf(points[2]);
  const width = box[1] - box[0];
  const volume = volumeOf(box);
  for (let c = 0; c < points[2]; c++) {
    const z = box[4] + (box[5] - box[4]) * alongZ.nodes[c];
    for (let b = 0; b < points[1]; b++) {
      const y = box[2] + (box[3] - box[2]) * alongY.nodes[b];
      const weight = volume * alongZ.weights[c] * alongY.weights[b];
      for (let a = 0; a < points[0]; a++) visit(box[0] + width * alongX.nodes[a], y, z, weight * alongX.weights[a]);
    }
  }
}

/** Steps along y and z whose multiples fall evenly and never repeat. */
const IRRATIONAL = [(Math.sqrt(5) - 1) / 2, Math.SQRT2 - 1];

/**
 * Visits as many points, of equal weight and with no two in line. A histogram needs that: a grid's row would change
 * bins at once.
 */
export const forEachScatteredPoint: typeof forEachPoint = (box, points, visit) => {
  const count = points[0] * points[1] * points[2];
  const weight = volumeOf(box) / count;
  const along = (axis: number, share: number) => box[2 * axis] + share * (box[2 * axis + 1] - box[2 * axis]);
  for (let k = 0.5; k < count; k++) {
    visit(along(0, k / count), along(1, (k * IRRATIONAL[0]) % 1), along(2, (k * IRRATIONAL[1]) % 1), weight);
  }
};

/**
 * Visits a piece's corners with no weight. They are moved just inside, so that rounding cannot carry them across a
 * jump.
 */
export function forEachCorner(box: Box, rounding: number, visit: PointVisitor): void {
  const dimension = dimensionOfBox(box);
  const inset = 2 * rounding;
  for (let axis = 0; axis < dimension; axis++) if (box[2 * axis + 1] - box[2 * axis] < 4 * inset) return;
  for (let k = 0; k < 1 << dimension; k++) {
    const y = dimension < 2 ? 0 : k & 2 ? box[3] - inset : box[2] + inset;
    const z = dimension < 3 ? 0 : k & 4 ? box[5] - inset : box[4] + inset;
    visit(k & 1 ? box[1] - inset : box[0] + inset, y, z, 0);
  }
}

/** A box's volume in the mesh's coordinates, or its true volume if given the `power` of a radial geometry. */
export function volumeOf(box: Box, power = 0): number {
  const width = box[1] - box[0];
  return width * (box[3] - box[2] || 1) * (box[5] - box[4] || 1) * radialFactor(power, box[0] + width / 2, width);
}
