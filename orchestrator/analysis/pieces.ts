import { gaussLegendre, type Quadrature } from "../basis/quadrature.js";
import type { Box, Flow } from "./flow.js";

/** Positions closer than this differ by rounding alone. */
export function roundingOf(extent: Box): number {
  return 16 * Number.EPSILON * Math.max(-extent[0], extent[1], -extent[2], extent[3]);
}

/** The most points along an axis in one piece. */
const MOST_POINTS = 128;

/** A box on which the flows are smooth, and how many points it needs along each axis. Both are reused. */
export type PieceVisitor = (box: Box, pointsX: number, pointsY: number) => void;

/**
 * Tiles a box with pieces on which all the flows are smooth, from left to right in 1D. They follow the leaves, so an
 * adaptive mesh is never expanded. A piece has `density` points for each degree of freedom of the finest flow.
 */
export function forEachPiece(flows: Flow[], whole: Box, density: number, visit: PieceVisitor): void {
  const { dimension, extent } = flows[0];
  const margin = roundingOf(extent);
  const box: Box = [...whole];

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
    if (axis >= dimension) return 1;
    let spacing = Number.POSITIVE_INFINITY;
    for (const flow of flows)
      spacing = Math.min(spacing, flow.spacing((box[0] + box[1]) / 2, (box[2] + box[3]) / 2, axis));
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
    const pointsX = pointsAlong(0);
    const pointsY = pointsAlong(1);
    if (pointsX > MOST_POINTS) split(0, (box[0] + box[1]) / 2, first);
    else if (pointsY > MOST_POINTS) split(1, (box[2] + box[3]) / 2, first);
    else visit(box, pointsX, pointsY);
  }

  descend(0);
}

const rules: Quadrature[] = [];

/** Visits a piece's Gauss points. Their weights sum to its volume. */
export function forEachPoint(
  box: Box,
  pointsX: number,
  pointsY: number,
  visit: (x: number, y: number, weight: number) => void,
): void {
  rules[pointsX] ??= gaussLegendre(pointsX);
  rules[pointsY] ??= gaussLegendre(pointsY);
  const alongX = rules[pointsX];
  const alongY = rules[pointsY];
  const width = box[1] - box[0];
  const height = box[3] - box[2];
  const volume = volumeOf(box);
  for (let b = 0; b < pointsY; b++) {
    const y = box[2] + height * alongY.nodes[b];
    const weight = volume * alongY.weights[b];
    for (let a = 0; a < pointsX; a++) visit(box[0] + width * alongX.nodes[a], y, weight * alongX.weights[a]);
  }
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** As many points of equal weight, no two in line. They suit counting, where a grid's rows would cross a level together. */
export const forEachScatteredPoint: typeof forEachPoint = (box, pointsX, pointsY, visit) => {
  const count = pointsX * pointsY;
  const weight = volumeOf(box) / count;
  for (let k = 0.5; k < count; k++) {
    visit(box[0] + (k / count) * (box[1] - box[0]), box[2] + ((k * GOLDEN) % 1) * (box[3] - box[2]), weight);
  }
};

/** Visits a piece's ends or corners, from far enough inside that rounding cannot carry them across a jump. */
export function forEachCorner(box: Box, extent: Box, visit: (x: number, y: number, weight: 0) => void): void {
  const inset = 2 * roundingOf(extent);
  const planar = box[3] > box[2];
  if (box[1] - box[0] < 4 * inset || (planar && box[3] - box[2] < 4 * inset)) return;
  for (let k = 0; k < (planar ? 4 : 2); k++) {
    const y = k < 2 ? box[2] + inset : box[3] - inset;
    visit(k & 1 ? box[1] - inset : box[0] + inset, planar ? y : 0, 0);
  }
}

export function volumeOf(box: Box): number {
  return (box[1] - box[0]) * (box[3] - box[2] || 1);
}
