import { InputError } from "../errors.js";
import { isTable } from "../problem/schema/document.js";
import { checkOptions, SIMULATE_RULES } from "../run/options.js";
import type { ScheduleOptions, SlurmOptions, SweepOptions } from "./types.js";

type Rule = (typeof SIMULATE_RULES)["out"];

const { tables: FLAG, onLadder: _, ...RUN_RULES } = SIMULATE_RULES;
const { out: TEXT, threads: COUNT, memoryLimit: BYTES, onProgress: CALLBACK } = RUN_RULES;
const TABLE: Rule = ["an object", isTable];

/** The forms that sbatch(1) lists for --time. */
const TIME = /^((\d+-)?\d+(:\d+){0,2}|infinite|unlimited)$/i;

const SLURM_RULES: Record<keyof SlurmOptions, Rule> = {
  partition: TEXT,
  time: ["MINUTES, HOURS:MINUTES:SECONDS or DAYS-HOURS", (text) => typeof text === "string" && TIME.test(text)],
  cpusPerTask: COUNT,
  account: TEXT,
  args: [
    'a list of options of sbatch, such as "--qos=long"',
    (list: unknown) => Array.isArray(list) && list.every((text) => typeof text === "string" && text.startsWith("-")),
  ],
  wait: FLAG,
};

export const SCHEDULE_RULES: Record<keyof ScheduleOptions, Rule> = {
  out: TEXT,
  force: FLAG,
  jobs: ["a whole number above 0", (count) => Number.isInteger(count) && count > 0],
  memory: BYTES,
  slurm: TABLE,
  signal: RUN_RULES.signal,
  onProgress: CALLBACK,
  onWarning: CALLBACK,
  onSubmit: CALLBACK,
};

export const SWEEP_RULES: Record<keyof SweepOptions, Rule> = {
  ...RUN_RULES,
  ...SCHEDULE_RULES,
  vary: TABLE,
  cases: ["a list or the path of a file", (value) => Array.isArray(value) || typeof value === "string"],
};

export function checkSweepOptions(
  options: Partial<ScheduleOptions>,
  rules: Record<string, Rule>,
  needsOut = true,
): void {
  checkOptions(options, rules);
  if (options.slurm) checkOptions(options.slurm, SLURM_RULES);
  if (needsOut && options.out === undefined) throw new InputError("out is missing. Name a folder for the results.");
}
