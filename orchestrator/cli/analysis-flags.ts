import { InvalidArgumentError } from "commander";
import type { Interval, Region } from "../analysis/flow.js";
import type { GasState } from "../equations/named.js";
import { variablesIn } from "../equations/state.js";
import { parseNumber } from "./flags.js";

export const RESULT_HELP = "a solution's Arrow file, or a result folder";

/** A parser of so many numbers between commas or colons. `shape` shows them in a message. */
export function numbersOf(counts: number[], shape: string): (text: string) => number[] {
  return (text) => {
    try {
      const numbers = text.split(/[,:]/).map(parseNumber);
      if (counts.includes(numbers.length)) return numbers;
    } catch {
      // The shape says more than that one part is not a number.
    }
    throw new InvalidArgumentError(`It must be the numbers ${shape}.`);
  };
}

export function parseInterval(text: string): Interval {
  return numbersOf([2], "LOW,HIGH")(text) as Interval;
}

export function parseRegion(text: string): Region {
  const [x0, x1, ...y] = numbersOf([2, 4], "X0,X1 or X0,X1,Y0,Y1")(text);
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

/** A number or a fraction, such as 5/3. */
export function parseRatio(text: string): number {
  const slash = text.indexOf("/");
  return slash < 0 ? parseNumber(text) : parseNumber(text.slice(0, slash)) / parseNumber(text.slice(slash + 1));
}

/** For a flag that takes names between commas, and may be repeated. */
export function collectNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((name) => name.trim())];
}
