export { InputError, MeshMemoryError, RunError } from "./errors.js";
export type { InitialFunction, Overrides, Problem, ProblemInput } from "./problem/types.js";
export { Field } from "./results/field.js";
export { type Integrand, integrate } from "./results/integrate.js";
export { type Samples, sample } from "./results/sample.js";
export { problemOf, readSolution, type Solution, writeSolution } from "./results/solution.js";
export { readSummary, type Summary } from "./results/summary.js";
export type { Progress, Result, ResumeOptions, RunOptions, SimulateOptions } from "./run/types.js";
