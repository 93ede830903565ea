// Radial symmetry. The radius r is the first axis, and a volume grows as its power a, which is RADIAL:
//
//     dq/dt + dF/dr + dG/dy = −(a / r) (F − p n).
//
// In a cylinder the gas may also swirl, with the velocity w. That adds the centrifugal force rho w² / r. The angular
// momentum rho w r is conserved, so rho w obeys the same equation with a = 2, and has tables of its own.
//
// The functions of lifts.ts and volumes.ts serve cartesian builds too, where they reduce to the plain operators.

export * from "../source";
export { SWIRLING } from "./layout";
export * from "./lifts";
export {
  addSubcellTerms,
  atCentre,
  copyCoefficients,
  dilute,
  EXTRA_FLUXES,
  extraFlux,
  loadNodalCoefficients,
  netOutflow,
  raiseSpeeds,
  reflectAtAxis,
  reflectCoefficients,
  spaceByCentroids,
  subcellOutflow,
  subtractNodalTerms,
  subtractPrimitiveTerms,
  workAcross,
} from "./terms";
export * from "./volumes";
