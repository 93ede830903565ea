// The build points this at its system's variables, which the memory's layout and the system's other files depend on.
export * from "./euler/variables";
