// An isothermal gas, p = rho c². It has no energy equation, and so neither entropy waves nor contacts.

export { fluxTermFlops, TERM_LENGTH } from "../fluid/series";
export * from "../system";
export * from "./gas";
export * from "./riemann";
export * from "./variables";
