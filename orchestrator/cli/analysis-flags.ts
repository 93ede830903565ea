import { InvalidArgumentError } from "commander";
import type { Interval, Region } from "../analysis/flow.js";
import type { GasState } from "../equations/named.js";
import { variablesIn } from "../equations/state.js";
import { InputError } from "../errors.js";
import { problemOf } from "../results/solution.js";
import { isPlainTable } from "../results/tables.js";
import { evaluate, splitList } from "./numbers.js";

export const RESULT_HELP = "a solution's Arrow file, or a result folder";

/** A parser of so many parts between commas or colons. `shape` shows them in a message. */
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
      // The shape says more than that one part is not a number.
      throw new InvalidArgumentError(`It must be the numbers ${shape}.`);
    }
  };
}

export function parseInterval(text: string): Interval {
  return numbersOf([2], "LOW,HIGH")(text) as Interval;
}

/** The ends of a region as they were typed. `regionIn` evaluates them, once it is known whose parameters they may use. */
export const parseRegion = partsOf([2, 4], "X0,X1 or X0,X1,Y0,Y1");

export function regionIn(source: string, ends: string[] | undefined, flag: string): Region | undefined {
  if (!ends) return undefined;
  const problem = () => (isPlainTable(source) ? undefined : problemOf(source));
  const [x0, x1, ...y] = ends.map((end) => evaluate(end, flag, problem));
  return { x: [x0, x1], y: y.length ? (y as Interval) : undefined };
}

/** A parser of a state's variables in their order, for any of these dimensions. */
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

/** For a flag that takes names between commas, and may be repeated. */
export function collectNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((name) => name.trim())];
}
