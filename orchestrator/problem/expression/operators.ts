import { power } from "./power.js";
import type { Bound, Range } from "./ranges.js";
import * as ranges from "./ranges.js";

/** A compiled expression. Truth is 1 and falsehood 0. */
export type Formula = (x: number, y: number, z: number, t: number) => number;

export interface Operator {
  /** Each operator is a closure of its own, so that the engine compiles its arithmetic in place. */
  combine(...operands: Formula[]): Formula;
  bound: Bound;
  /** If the result equals one operand throughout the operands' ranges, that operand. */
  pick?<Operand extends Range>(a: Operand, b: Operand, c: Operand): Operand | undefined;
  /** How many of its first operands are conditions. */
  conditions?: number;
  /** Whether it gives only 1 or 0. */
  logical?: boolean;
  /** Whether it may give a number from a NaN. */
  survivesNaN?: boolean;
}

const operator = (combine: Operator["combine"], bound: Bound, more?: Partial<Operator>): Operator => ({
  combine,
  bound,
  pick: undefined,
  conditions: 0,
  logical: false,
  survivesNaN: false,
  ...more,
});

const test = (combine: Operator["combine"], bound: Bound, more?: Partial<Operator>) =>
  operator(combine, bound, { logical: true, survivesNaN: true, ...more });

const { comparison, canBeAbove, canBeAtLeast, canBeAtMost, canBeBelow, canBeEqual, canDiffer } = ranges;
const { even, monotone, rising, stepped } = ranges;
const same = monotone((a) => a);

/** Makes a condition of any number. */
export const TRUTH = test((a) => (x, y, z, t) => (a(x, y, z, t) ? 1 : 0), ranges.nonzero);

export const NOT = test(
  (a) => (x, y, z, t) => 1 - a(x, y, z, t),
  monotone((a) => 1 - a),
  { conditions: 1 },
);

const AND = test((a, b) => (x, y, z, t) => a(x, y, z, t) && b(x, y, z, t), rising(Math.min), {
  conditions: 2,
  pick: (a, b) => (a.low ? b : b.low ? a : undefined),
});

const OR = test((a, b) => (x, y, z, t) => a(x, y, z, t) || b(x, y, z, t), rising(Math.max), {
  conditions: 2,
  pick: (a, b) => (a.high ? (b.high ? undefined : a) : b),
});

export const CHOOSE = operator(
  (is, a, b) => (x, y, z, t) => (is(x, y, z, t) ? a(x, y, z, t) : b(x, y, z, t)),
  ranges.either,
  {
    conditions: 1,
    survivesNaN: true,
    pick: (is, a, b) => (is.low ? a : is.high ? undefined : b),
  },
);

/** Evaluates a definition once at each point, however many expressions use it. */
export const REMEMBER = operator((formula) => {
  const last = { x: Number.NaN, y: Number.NaN, z: Number.NaN, t: Number.NaN, value: Number.NaN };
  return (x, y, z, t) => {
    if (x !== last.x || y !== last.y || z !== last.z || t !== last.t) {
      last.value = formula(x, y, z, t);
      last.x = x;
      last.y = y;
      last.z = z;
      last.t = t;
    }
    return last.value;
  };
}, same);

const POWER = operator((a, b) => (x, y, z, t) => power(a(x, y, z, t), b(x, y, z, t)), ranges.raised);
const negated = monotone((a) => -a);

export const UNARY = new Map<string, Operator>([
  ["+", operator((a) => a, same)],
  ["-", operator((a) => (x, y, z, t) => -a(x, y, z, t), negated)],
  ["!", NOT],
]);

export const BINARY = new Map<string, Operator>([
  ["+", operator((a, b) => (x, y, z, t) => a(x, y, z, t) + b(x, y, z, t), ranges.sum)],
  ["-", operator((a, b) => (x, y, z, t) => a(x, y, z, t) - b(x, y, z, t), ranges.difference)],
  ["*", operator((a, b) => (x, y, z, t) => a(x, y, z, t) * b(x, y, z, t), ranges.product)],
  ["/", operator((a, b) => (x, y, z, t) => a(x, y, z, t) / b(x, y, z, t), ranges.quotient)],
  ["^", POWER],
  ["<", test((a, b) => (x, y, z, t) => (a(x, y, z, t) < b(x, y, z, t) ? 1 : 0), comparison(canBeBelow, canBeAtLeast))],
  [">", test((a, b) => (x, y, z, t) => (a(x, y, z, t) > b(x, y, z, t) ? 1 : 0), comparison(canBeAbove, canBeAtMost))],
  ["<=", test((a, b) => (x, y, z, t) => (a(x, y, z, t) <= b(x, y, z, t) ? 1 : 0), comparison(canBeAtMost, canBeAbove))],
  [
    ">=",
    test((a, b) => (x, y, z, t) => (a(x, y, z, t) >= b(x, y, z, t) ? 1 : 0), comparison(canBeAtLeast, canBeBelow)),
  ],
  ["==", test((a, b) => (x, y, z, t) => (a(x, y, z, t) === b(x, y, z, t) ? 1 : 0), comparison(canBeEqual, canDiffer))],
  [
    "!=",
    test((a, b) => (x, y, z, t) => (a(x, y, z, t) !== b(x, y, z, t) ? 1 : 0), comparison(canDiffer, canBeEqual, 1)),
  ],
  ["&&", AND],
  ["||", OR],
]);

interface MathFunction {
  /** "many" is two or more, taken in pairs from the left. */
  arity: 1 | 2 | "many";
  operator: Operator;
}

const ofOne = (f: (a: number) => number, bound = monotone(f)): MathFunction => ({
  arity: 1,
  operator: operator((a) => (x, y, z, t) => f(a(x, y, z, t)), bound),
});

const ofTwo = (arity: 2 | "many", f: (a: number, b: number) => number, bound: Bound, pick?: Operator["pick"]) => ({
  arity,
  operator: operator((a, b) => (x, y, z, t) => f(a(x, y, z, t), b(x, y, z, t)), bound, { pick }),
});

/** Whether all of one range lies at or below all of another. */
const under = (a: Range, b: Range) => a.high <= b.low && !a.nan && !b.nan;

export const FUNCTIONS = new Map<string, MathFunction>([
  ["sin", ofOne(Math.sin, ranges.wave(Math.sin, Math.PI / 2))],
  ["cos", ofOne(Math.cos, ranges.wave(Math.cos, 0))],
  ["tan", ofOne(Math.tan, ranges.tangent)],
  ...(["asin", "acos"] as const).map((name) => [name, ofOne(Math[name], monotone(Math[name], -1, 1))] as const),
  ...(["atan", "sinh", "tanh", "exp"] as const).map((name) => [name, ofOne(Math[name])] as const),
  ...(["log", "log10", "sqrt"] as const).map((name) => [name, ofOne(Math[name], monotone(Math[name], 0))] as const),
  ["cosh", ofOne(Math.cosh, even(Math.cosh))],
  ["abs", ofOne(Math.abs, even(Math.abs))],
  ...(["sign", "floor", "ceil", "round"] as const).map(
    (name) => [name, ofOne(Math[name], stepped(Math[name]))] as const,
  ),
  ["atan2", ofTwo(2, Math.atan2, ranges.angle)],
  ["pow", { arity: 2, operator: POWER }],
  ["mod", ofTwo(2, (a, b) => a - b * Math.floor(a / b), ranges.remainder)],
  ["min", ofTwo("many", Math.min, rising(Math.min), (a, b) => (under(a, b) ? a : under(b, a) ? b : undefined))],
  ["max", ofTwo("many", Math.max, rising(Math.max), (a, b) => (under(a, b) ? b : under(b, a) ? a : undefined))],
  ["hypot", ofTwo("many", Math.hypot, even(Math.hypot))],
]);
