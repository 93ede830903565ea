import { gaussLegendre } from "../basis/quadrature.js";

/** Where a cell's rows lie along one axis, in cell widths. */
export interface Points {
  /** From the cell's centre. */
  offsets: Float64Array;
  /** They sum to 1. */
  weights: Float64Array;
}

/** The Gauss nodes of an untroubled cell, then the subcell centres of a troubled one. */
export function pointsOf(degree: number): [Points, Points] {
  const subcells = 2 * degree + 1;
  const offsets = Float64Array.from({ length: subcells }, (_, k) => (k - degree) / subcells);
  return [gaussLegendre(degree + 1), { offsets, weights: new Float64Array(subcells).fill(1 / subcells) }];
}

/**
 * The geometric factor, which turns a length or area of the mesh into a volume: the mean of 1, 2π r or 4π r² over
 * `width`.
 */
export function radialFactor(power: number, radius: number, width = 0): number {
  if (power === 0) return 1;
  return power === 1 ? 2 * Math.PI * radius : 4 * Math.PI * (radius * radius + (width * width) / 12);
}
