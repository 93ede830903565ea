// Looks up what a user has named: a tracer, a variable, a derived field or an expression.

import { InputError } from "../errors.js";
import { compileStateExpression } from "../problem/expression/state-expression.js";
import { didYouMean, listWords, quote } from "../problem/suggest.js";
import type { Problem } from "../problem/types.js";
import type { Field } from "../results/field.js";
import { problemOf, type Solution } from "../results/solution.js";
import { systemOf } from "../systems/index.js";
import { VARIABLES } from "../systems/state.js";
import { fieldsOf, isFieldName, type NamedField, needsMoreAxes, QUANTITY_NAMES } from "./fields.js";
import type { Flow } from "./flow.js";
import { probe, type Quantity } from "./probe.js";
import { openResult } from "./reference.js";

export { QUANTITY_NAMES, type Quantity };

const wordsOf = (text: string): string[] => text.match(/[\p{L}_][\p{L}\d_]*/gu) ?? [];

const isOwnName = ({ parameters, definitions }: Problem, name: string): boolean =>
  Object.hasOwn({ ...parameters, ...definitions }, name);

/** The derived field that a word of an expression would name, in any case, if the problem had no use for that word. */
function derivedBy(flow: Flow, word: string): NamedField | undefined {
  const isVariable = [...VARIABLES, ...flow.variables].some((name) => name === word || name === word.toLowerCase());
  return isVariable ? undefined : fieldsOf(flow).find(({ name }) => name === word.toLowerCase());
}

/** A sentence for each word of an expression that looks like a field, and means a parameter or a definition. */
function hiddenIn(flow: Flow, text: string): string[] {
  const { problem } = flow;
  if (!problem || isFieldName(flow, text.trim())) return [];
  return [...new Set(wordsOf(text))].flatMap((word) => {
    const name = isOwnName(problem, word) && derivedBy(flow, word)?.name;
    if (!name) return [];
    const spellings = [name, name[0].toUpperCase() + name.slice(1), name.toUpperCase()];
    const free = spellings.find((one) => !isOwnName(problem, one) && derivedBy(flow, one));
    const owner = Object.hasOwn(problem.parameters, word) ? "parameter" : "definition";
    const advice = free ? `For the field, write ${free}.` : "For the field, write its name in another case.";
    return `in ${quote(text)}, ${word} is the problem's ${owner}, which hides the field of that name. ${advice}`;
  });
}

/** The same for the expressions that are asked of a result. It reads the result's rows only if one is suspect. */
export function hiddenFields(result: string, texts: string[]): string[] {
  const problem = problemOf(result);
  const isSuspect = (word: string) => isOwnName(problem, word) && QUANTITY_NAMES.includes(word.toLowerCase());
  const suspects = texts.filter((text) => wordsOf(text).some(isSuspect));
  if (suspects.length === 0) return [];
  const flow = openResult(result);
  return suspects.flatMap((text) => hiddenIn(flow, text));
}

/** An expression may also use the derived fields, where the problem has left their names free. */
function expressionIn(flow: Flow, problem: Problem, text: string): Quantity | undefined {
  const derived = new Map<string, NamedField>();
  for (const word of [...fieldsOf(flow).map(({ name }) => name), ...wordsOf(text)]) {
    const field = word.includes("-") || isOwnName(problem, word) ? undefined : derivedBy(flow, word);
    if (field) derived.set(word, field);
  }
  let gradient: Float64Array;
  const more = [...derived].map(([word, { of }]) => [word, (state: Float64Array) => of(state, gradient)]);
  const { at, reads } = compileStateExpression(problem, text, ["field"], Object.fromEntries(more));
  const isGiven = (name: string) => flow.variables.includes(name) || derived.has(name);
  if (!reads.flatMap((name) => (name === "T" ? ["rho", "p"] : name)).every(isGiven)) return undefined;
  const { time = Number.NaN } = flow;
  return {
    name: text,
    isExpression: true,
    label: text === "T" ? "temperature T" : text,
    differentiates: reads.some((name) => derived.get(name)?.differentiates),
    // The zero of a logarithm depends on the units.
    signed: !/\blog\w*\s*\(/.test(text),
    of(state, slopes, x, y, z) {
      gradient = slopes;
      return at(state, x, y, z, time);
    },
  };
}

function find(flow: Flow, name: string): Quantity | undefined {
  const { problem, variables } = flow;
  if (problem?.tracers?.includes(name)) {
    const k = systemOf(problem).names.indexOf(name);
    return variables.includes(name) ? { name, label: `mass fraction of ${name}`, of: (s) => s[k] } : undefined;
  }
  if (!isFieldName(flow, name)) return problem && expressionIn(flow, problem, name);
  const word = name.toLowerCase();
  return fieldsOf(flow).find((entry) => entry.name === word || entry.synonyms?.includes(word));
}

/** The tracer or the quantity of this name, or else this expression. Undefined if the flow does not give it. */
export function quantityIfAny(flow: Flow, name: string): Quantity | undefined {
  try {
    return find(flow, name);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** As `quantityIfAny`, but a quantity that the flow does not give is refused, with a list of those that it does. */
export function quantityIn(flow: Flow, written: string): Quantity {
  const name = String(written).trim();
  const present = fieldsOf(flow);
  const names = [
    ...present.map((entry) => entry.name),
    ...flow.variables.filter((one) => flow.problem?.tracers?.includes(one)),
  ];
  const hint = didYouMean(name.toLowerCase(), [...names, ...present.flatMap((entry) => entry.synonyms ?? [])]);
  // A single unknown word is more likely a misspelt field than an expression, so it gets the list of fields below.
  const own = ["T", ...Object.keys({ ...flow.problem?.parameters, ...flow.problem?.definitions })];
  const [first, ...rest] = name.split("-");
  const isDifference = rest.length > 0 && flow.variables.includes(first);
  const isWord = /^[\w-]*$/.test(name) && !isDifference && ![first, ...rest].some((part) => own.includes(part));
  const quantity = isWord ? quantityIfAny(flow, name) : find(flow, name);
  if (quantity) return quantity;
  const isKnown = isFieldName(flow, name);
  const why = isKnown && needsMoreAxes(flow, name) ? `: it is ${flow.dimension}D` : "";
  throw new InputError(
    `${flow.name} has no field ${quote(name)}${why}. It has ${listWords(names, "and")}.${isKnown ? "" : hint}`,
  );
}

/**
 * A variable, a derived quantity such as "vorticity", or an expression such as "log10(T)", as a function of position.
 */
export function quantityOf(
  solution: Field | Solution | string,
  name: string,
): (x: number, y?: number, z?: number) => number {
  const flow = openResult(solution);
  const at = probe(flow, quantityIn(flow, name));
  return (x, y = 0, z = flow.field.absentZ()) => at(x, y, z);
}
