import { type Command, InvalidArgumentError, Option } from "commander";
import type { Interval, Region } from "../analysis/flow.js";
import { hiddenFields } from "../analysis/quantities.js";
import { AXES } from "../axes.js";
import { InputError } from "../errors.js";
import { problemOf } from "../results/solution.js";
import { isPlainTable } from "../results/tables.js";
import type { GasState } from "../systems/riemann.js";
import { variablesIn } from "../systems/state.js";
import { evaluate, splitList } from "./numbers.js";
import { warn } from "./output.js";

export const RESULT_HELP = "a solution's Arrow file, or a result folder";

/** Parses a list between commas or colons, whose length must be one of `counts`. `shape` shows it in a message. */
function partsOf(counts: number[], shape: string): (text: string) => string[] {
  return (text) => {
    const parts = splitList(text, text.includes("?") ? "," : ",:");
    if (counts.includes(parts.length)) return parts;
    throw new InvalidArgumentError(`It must be the numbers ${shape}.`);
  };
}

/** A number, or an expression in numbers, such as 5/3 or 2*pi. */
export function parseConstant(text: string): number {
  try {
    return evaluate(text, "it");
  } catch (error) {
    throw error instanceof InputError
      ? new InvalidArgumentError("It must be a number, or an expression such as 5/3.")
      : error;
  }
}

export function numbersOf(counts: number[], shape: string): (text: string) => number[] {
  return (text) => {
    try {
      return partsOf(counts, shape)(text).map(parseConstant);
    } catch {
      // The expected shape helps the user more than the name of the part that is not a number.
      throw new InvalidArgumentError(`It must be the numbers ${shape}.`);
    }
  };
}

export function parseInterval(text: string): Interval {
  return numbersOf([2], "LOW,HIGH")(text) as Interval;
}

/**
 * The ends of a region as they were typed. `regionIn` evaluates them, once it is known whose parameters they may use.
 */
export const parseRegion = partsOf([2, 4, 6], "X0,X1 or X0,X1,Y0,Y1 or X0,X1,Y0,Y1,Z0,Z1");

/** Numbers, or expressions in the parameters of a result. */
export function numbersIn(source: string, parts: string[], flag: string): number[] {
  const problem = () => (isPlainTable(source) ? undefined : problemOf(source));
  return parts.map((part) => evaluate(part, flag, problem));
}

export function regionIn(source: string, ends: string[] | undefined, flag: string): Region | undefined {
  if (!ends) return undefined;
  const numbers = numbersIn(source, ends, flag);
  return Object.fromEntries(
    AXES.slice(0, ends.length / 2).map((name, axis) => [name, numbers.slice(2 * axis, 2 * axis + 2)]),
  );
}

export const parsePoint = (text: string): string[] => splitList(text);

/** `--line` and `--radial`, as they were typed. */
export interface CutFlags {
  line?: string[][];
  radial?: string[];
}

/** A hook for a command with `--field`, which warns where a parameter of its first result hides a field. */
export function warnOfHiddenFields(command: Command): void {
  const texts: string[] = [command.opts().field ?? []].flat();
  try {
    if (texts.length > 0) for (const warning of hiddenFields(command.args[0], texts)) warn(warning);
  } catch (error) {
    // What is not a result has no parameters. If it is a mistake, the command itself says so.
    if (!(error instanceof InputError)) throw error;
  }
}

/** Adds `--line` and `--radial` to a command that shows fields, and the warning of hidden fields. */
export function addCutFlags(command: Command): Command {
  const parseLine = (text: string) => {
    const ends = splitList(text, ":").map(parsePoint);
    if (ends.length === 2) return ends;
    throw new InvalidArgumentError("It must be two points, such as 0,0:1,0.5.");
  };
  const radial = new Option("--radial <X0,Y0>", "means over shells about a point, which has a number for each axis");
  return command
    .hook("preAction", warnOfHiddenFields)
    .option("--line <X0,Y0:X1,Y1>", "along the line between two points", parseLine)
    .addOption(radial.argParser(parsePoint).conflicts("line"));
}

export function cutIn(source: string, { line, radial }: CutFlags): { line?: number[][]; radial?: number[] } {
  return {
    line: line?.map((end) => numbersIn(source, end, "--line")),
    radial: radial && numbersIn(source, radial, "--radial"),
  };
}

/** Parses a state such as RHO,U,P, with as many velocities as any one of `dimensions`. */
export function stateIn(dimensions: number[]): (text: string) => GasState {
  const forms = dimensions.map(variablesIn);
  const parse = numbersOf(
    forms.map(({ length }) => length),
    forms.map((names) => names.join().toUpperCase()).join(" or "),
  );
  return (text) => {
    const numbers = parse(text);
    const names = forms.find(({ length }) => length === numbers.length) ?? [];
    return Object.fromEntries(names.map((name, k) => [name, numbers[k]])) as unknown as GasState;
  };
}

export const parseState = stateIn([1, 2]);

/** For a flag that takes names or expressions between commas, and may be repeated. */
export function collectNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...splitList(text)];
}
