import type { Scheme } from "../problem/types.js";

/** A step's Courant number: cfl times 2 / ((N+1)(N+2)), which is at or just below the limit of ADER-DG at each degree. */
export function courantNumber({ cfl, degree }: Scheme): number {
  return (cfl * 2) / ((degree + 1) * (degree + 2));
}

/** Whether no wave crosses more than one subcell in a step. */
export function subcellsAreStable(scheme: Scheme): boolean {
  return courantNumber(scheme) * (2 * scheme.degree + 1) <= 1;
}

/**
 * The fraction of the full time step that is stable at the axis, where a cell has more surface for its volume. The
 * figures come from the eigenvalues of one step of linear acoustics. First-order subcells are stable up to a Courant
 * number of 0.74. In a sphere, the polynomial is stable up to 0.80, 0.88, 0.92 and 0.98 of the step at degrees 1, 2, 4
 * and 9. In a cylinder it is stable for the whole step.
 */
export function shareAtAxis(scheme: Scheme, radialPower: number): number {
  const { degree } = scheme;
  const subcells = 0.74 / (courantNumber({ ...scheme, cfl: 1 }) * (2 * degree + 1));
  return Math.min(subcells, radialPower === 2 ? 1 - 0.4 / (degree + 1) : 1);
}

/**
 * The relative growth of the least stable mode in one step at cfl = 0.9, by degree, from von Neumann's analysis of
 * advection. It goes as the square of the step. In 1D, a predictor of two sweeps has no growth. 3D was analysed up to
 * degree 4, and has the rates of 2D except at degree 1.
 */
const GROWTH = {
  line: [0, 0, 0, 4e-6, 3.7e-5, 8.1e-5, 9.5e-5, 5.5e-5, 1e-8],
  plane: [5e-5, 4e-7, 2.5e-6, 5e-6, 4.1e-5, 1e-4, 1.2e-4, 9e-5, 6e-7],
  planeTwoSweeps: [5e-5, 4e-7, 2e-6, 4e-7, 5e-6, 1.2e-5, 1e-5, 2e-7, 4e-7],
  linearInSpace: 2.5e-4,
};

/** The fewest steps in which the scheme's weak instability can grow an error tenfold. */
export function stepsToGrowTenfold({ degree, sweeps, cfl }: Scheme, dimension: number): number {
  if (dimension === 1 && sweeps <= 2) return Infinity;
  const rates = dimension === 1 ? GROWTH.line : sweeps > 2 ? GROWTH.plane : GROWTH.planeTwoSweeps;
  const rate = dimension === 3 && degree === 1 ? GROWTH.linearInSpace : rates[degree - 1];
  return Math.LN10 / (rate * (cfl / 0.9) ** 2);
}
