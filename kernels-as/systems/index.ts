// The build points this at the folder of its system. system.ts says what a system gives.
export * from "./euler";
