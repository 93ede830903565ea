// Gravity from a fixed potential: the gas gains rho g of momentum and rho v · g of energy.

export * from "../source";
export { removeEquilibrium, restoreEquilibrium, shiftInSpace } from "./hydrostatic";
export {
  addSubcellTerms,
  collectGains,
  copyCoefficients,
  loadNodalCoefficients,
  raiseSpeeds,
  recordNodalGains,
  recordSubcellGains,
  reflectCoefficients,
  subtractNodalTerms,
  subtractPrimitiveTerms,
  workAcross,
} from "./terms";
