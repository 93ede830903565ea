// The Euler equations of an ideal gas.

export { fluxTermFlops, TERM_LENGTH } from "../fluid/series";
export * from "../system";
export * from "./gas";
export { logEntropy } from "./gas";
export * from "./hllc";
export * from "./inlet";
export * from "./positivity";
export { variationInShear } from "./positivity";
export * from "./series";
export * from "./variables";
export * from "./waves";
export { HAS_CONTACTS, isContact } from "./waves";
