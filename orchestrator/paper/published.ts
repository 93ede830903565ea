// What the paper states. Nothing here is a result of ours.

export const PAPER = {
  title: "High-Order ADER-DG Hydrodynamics with ExaHyPE: Implementation, Validation, and Astrophysical Benchmarking",
  authors: "Suárez Mantilla and Castañeda Colorado",
  cfl: 0.9,
  sod: { degrees: [2, 4, 6, 8], width: 0.025, fan: [0.05, 0.35], contact: 0.73 },
  shuOsher: { degrees: [2, 4, 6], entropies: [4.21, 4.67, 4.84], referenceEntropy: 4.98, referenceCells: 5000 },
  blast: {
    degrees: [2, 4, 6],
    width: 2.5e-4,
    referenceWidth: 1e-5,
    referenceHours: 90,
    shocks: [0.647, 0.867],
    contacts: [0.763, 0.8],
  },
  pressures: [1, 0.75, 0.5, 0.25],
  planarWidth: 1e-3,
};

/** The paper's step, 0.9 / (2N+1) of a cell crossing, as a share of the stability limit 2 / ((N+1)(N+2)). */
export function literalCfl(degree: number): number {
  return (PAPER.cfl * (degree + 1) * (degree + 2)) / (2 * (2 * degree + 1));
}
