import { availableParallelism } from "node:os";
import { InputError } from "../errors.js";
import { didYouMean } from "../problem/suggest.js";
import { usableCores } from "../runtime/machine.js";
import type { SolverOptions } from "../stepping/types.js";
import type { ResumeOptions, RunOptions, SimulateOptions } from "./types.js";

export const DEFAULT_CHECKPOINT_SECONDS = 300;
/** The rounding errors of a few thousand steps. */
const LEAST_ACCURACY = 1e-14;

/** What a value must be, in words and as a test. */
type Rule = [description: string, holds: (value: never) => boolean];

/** Checked where it is used. */
const ANY: Rule = ["anything", () => true];
const FLAG: Rule = ["true or false", (value) => typeof value === "boolean"];
const CALLBACK: Rule = ["a function", (value) => typeof value === "function"];
const TEXT: Rule = ["text that is not empty", (value) => typeof value === "string" && value !== ""];
const positive = (unit: string): Rule => [
  `a number of ${unit} above 0`,
  (value) => Number.isFinite(value) && value > 0,
];
const MOST_THREADS = Math.max(256, availableParallelism());

const RUN_RULES: Record<keyof RunOptions, Rule> = {
  threads: [`a whole number from 1 to ${MOST_THREADS}`, (n) => Number.isInteger(n) && n >= 1 && n <= MOST_THREADS],
  memoryLimit: positive("bytes"),
  checkpointEvery: positive("seconds"),
  tables: FLAG,
  signal: ["an AbortSignal", (value: AbortSignal) => typeof value?.throwIfAborted === "function"],
  onProgress: CALLBACK,
  onSetUp: CALLBACK,
  onLadder: CALLBACK,
  onWarning: CALLBACK,
};

export const RESUME_RULES: Record<keyof ResumeOptions, Rule> = {
  ...RUN_RULES,
  tEnd: ANY,
  budget: positive("seconds"),
  accuracyOf: TEXT,
};

export const SIMULATE_RULES: Record<keyof SimulateOptions, Rule> = {
  ...RESUME_RULES,
  preset: ANY,
  set: ANY,
  degree: ANY,
  cells: ANY,
  levels: ANY,
  cfl: ANY,
  flux: ANY,
  slope: ANY,
  detector: ANY,
  accuracy: [
    `a number from ${LEAST_ACCURACY} up, since doubles give no less`,
    (value) => Number.isFinite(value) && value >= LEAST_ACCURACY,
  ],
  kernel: TEXT,
  snapshots: ["a count or a list of times", (value) => typeof value === "number" || Array.isArray(value)],
  out: TEXT,
  force: FLAG,
};

/** Refuses an unknown option as firmly as a wrong value: a misspelt one must not be ignored. */
export function checkOptions(options: object, rules: Record<string, Rule>): void {
  if (typeof options !== "object" || options === null) throw new InputError("the options must be an object.");
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      const names = Object.keys(rules);
      throw new InputError(
        `unknown option "${name}".${didYouMean(name, names) || ` Choose from ${names.join(", ")}.`}`,
      );
    }
    const [description, holds] = rules[name];
    if (!holds(value as never)) {
      const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
      throw new InputError(`${name} must be ${description}, not ${shown}.`);
    }
  }
}

export function solverOptions({ threads, memoryLimit }: RunOptions, kernel?: string): SolverOptions {
  return { threads: threads ?? usableCores(), kernel, memoryLimit };
}
