import { type Command, InvalidArgumentError, Option } from "commander";
import type { SimulateOptions } from "../run/types.js";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function parseNumber(text: string): number {
  if (DECIMAL.test(text.trim()) && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("It must be a number.");
}

function parsePositive(text: string): number {
  if (parseNumber(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be above 0.");
}

/** A parser of whole numbers from `least` up. */
export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (DECIMAL.test(text.trim()) && Number.isSafeInteger(Number(text)) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number, ${least} or more.`);
  };
}

/** A parser of values between commas. */
export function listOf<T>(parse: (text: string) => T): (text: string) => T[] {
  return (text) => text.split(",").map((item) => parse(item.trim()));
}

/** "200", "200x100" or "200x100x50". */
export function parseGrid(text: string): number[] {
  try {
    return text.split(/[x×]/i).map(wholeNumber(1));
  } catch {
    throw new InvalidArgumentError("It must be NX, NXxNY or NXxNYxNZ, in whole numbers above 0.");
  }
}

/** "500M" or "2GiB" as bytes, in powers of 1024 as Slurm counts them. */
export function parseBytes(text: string): number {
  const [, amount, unit] = /^(\d+\.?\d*|\.\d+) ?([kmgt])(?:i?b)?$/i.exec(text.trim()) ?? [];
  if (!(Number(amount) > 0)) throw new InvalidArgumentError("It must be a size with its unit, such as 500M or 2G.");
  return Math.ceil(Number(amount) * 1024 ** ("kmgt".indexOf(unit.toLowerCase()) + 1));
}

/** For a flag that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

type Flag = [syntax: string, help: string, parse?: (text: string, earlier?: string[]) => unknown];

// The problem's settings stay text: they are checked where the same keys of a file are.
const PROBLEM_FLAGS = {
  preset: ["--preset <name>", "apply one of the problem's presets"],
  degree: ["--degree <1..9>", "degree of the polynomials"],
  cells: ["--cells <NX[xNY[xNZ]]>", "cells of the base mesh"],
  levels: ["--levels <L>", "how often a cell may be halved; 0 is a uniform mesh"],
  tEnd: ["--t-end <T>", "time to stop at"],
  cfl: ["--cfl <C>", "time step over its stability limit"],
  flux: ["--flux <name>", "Riemann solver: rusanov or hllc"],
  slope: ["--slope <name>", "slope limiter on subcells: thinc, which keeps contacts sharp, mc or minmod"],
  detector: ["--detector <name>", "finds troubled cells: shock-aware, strict or positivity"],
  set: ["--set <key=value>", "set a parameter (p0=0.5) or a dotted key (mesh.levels=3); repeatable", collect],
} satisfies Record<string, Flag>;

const RUN_FLAGS = {
  accuracy: [
    "--accuracy <error>",
    "refine until the density's mean error, over its mean, is under this, such as 1e-4",
    parsePositive,
  ],
  accuracyOf: ["--accuracy-of <name>", "apply --accuracy to this field or column of the history (default: rho)"],
  budget: ["--budget <seconds>", "most time for all the runs towards --accuracy (default: 600)", parsePositive],
  threads: ["--threads <T>", "threads to use (default: every core)", wholeNumber(1)],
  kernel: ["--kernel <name>", "kernel variant (aderdg profile compares them)"],
  memoryLimit: ["--memory-limit <size>", "most memory for the mesh, such as 500M or 2G", parseBytes],
  snapshots: ["--snapshots <K>", "write K snapshots, evenly spaced, the last at the end time", wholeNumber(0)],
  checkpointEvery: ["--checkpoint-every <seconds>", "time between checkpoints (default: 300)", parsePositive],
} satisfies Record<string, Flag>;

const FLAGS: Record<string, Flag> = { ...PROBLEM_FLAGS, ...RUN_FLAGS };

export type FlagName = keyof typeof PROBLEM_FLAGS | keyof typeof RUN_FLAGS;

/** The parsed flags, which `simulate` takes as its options. */
export type RunFlags = Pick<SimulateOptions, FlagName>;

/** Adds `run`'s flags for the problem and for carrying it out: all of them, all but `omit`, or `only` some. */
export function addRunFlags(command: Command, { omit, only }: { omit?: FlagName[]; only?: FlagName[] } = {}): Command {
  for (const name of only ?? (Object.keys(FLAGS) as FlagName[])) {
    if (omit?.includes(name === "accuracyOf" ? "accuracy" : name)) continue;
    const [syntax, help, parse] = FLAGS[name];
    const option = new Option(syntax, help).helpGroup(name in PROBLEM_FLAGS ? "Problem:" : "Running:");
    command.addOption(parse ? option.argParser(parse as (text: string) => unknown) : option);
  }
  return command;
}

/** Those of the shared flags that were given, out of all of a command's options. */
export function runFlagsOf(options: object): RunFlags {
  return Object.fromEntries(Object.entries(options).filter(([name]) => Object.hasOwn(FLAGS, name)));
}
