// Numbers on the command line may be expressions, as in a problem file.

import { InputError } from "../errors.js";
import { Scope } from "../problem/expression/expression.js";
import type { Problem } from "../problem/types.js";

/** The parts of a list between the separators that stand outside brackets. */
export function splitList(text: string, separators = ","): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    depth += character === "(" ? 1 : character === ")" ? -1 : 0;
    if (depth === 0 && separators.includes(character)) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim());
}

/** The value of a flag's number or expression. `problem` gives gamma and the parameters, and is asked only for an expression. */
export function evaluate(text: string, flag: string, problem?: () => Problem | undefined): number {
  const isPlain = text.trim() !== "" && !/[^-+.\de\s]/i.test(text) && Number.isFinite(Number(text));
  if (isPlain) return Number(text);
  const names = problem?.();
  const value = (names ? Scope.of(names) : new Scope({}, 1)).number(text, [flag]);
  if (Number.isFinite(value)) return value;
  throw new InputError(`${flag} has ${text}, which is ${value}. It must be a finite number.`);
}
