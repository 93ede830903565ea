/** A compiled expression. Truth is 1 and falsehood 0. */
export type Formula = (x: number, y: number, t: number) => number;

type Combine = (...operands: Formula[]) => Formula;

// Each operator is a closure of its own, so that the engine compiles its arithmetic in place.

export const UNARY = new Map<string, Combine>([
  ["+", (a) => a],
  ["-", (a) => (x, y, t) => -a(x, y, t)],
  ["!", (a) => (x, y, t) => (a(x, y, t) ? 0 : 1)],
]);

const power = (base: number, exponent: number) => (exponent === 2 ? base * base : base ** exponent);

export const BINARY = new Map<string, Combine>([
  ["+", (a, b) => (x, y, t) => a(x, y, t) + b(x, y, t)],
  ["-", (a, b) => (x, y, t) => a(x, y, t) - b(x, y, t)],
  ["*", (a, b) => (x, y, t) => a(x, y, t) * b(x, y, t)],
  ["/", (a, b) => (x, y, t) => a(x, y, t) / b(x, y, t)],
  ["^", (a, b) => (x, y, t) => power(a(x, y, t), b(x, y, t))],
  ["<", (a, b) => (x, y, t) => (a(x, y, t) < b(x, y, t) ? 1 : 0)],
  [">", (a, b) => (x, y, t) => (a(x, y, t) > b(x, y, t) ? 1 : 0)],
  ["<=", (a, b) => (x, y, t) => (a(x, y, t) <= b(x, y, t) ? 1 : 0)],
  [">=", (a, b) => (x, y, t) => (a(x, y, t) >= b(x, y, t) ? 1 : 0)],
  ["==", (a, b) => (x, y, t) => (a(x, y, t) === b(x, y, t) ? 1 : 0)],
  ["!=", (a, b) => (x, y, t) => (a(x, y, t) !== b(x, y, t) ? 1 : 0)],
  ["&&", (a, b) => (x, y, t) => (a(x, y, t) && b(x, y, t) ? 1 : 0)],
  ["||", (a, b) => (x, y, t) => (a(x, y, t) || b(x, y, t) ? 1 : 0)],
]);

export const choose: Combine = (test, a, b) => (x, y, t) => (test(x, y, t) ? a(x, y, t) : b(x, y, t));

interface MathFunction {
  /** "many" is two or more, taken in pairs from the left. */
  arity: 1 | 2 | "many";
  combine: Combine;
}

const ofOne = (f: (a: number) => number): MathFunction => ({ arity: 1, combine: (a) => (x, y, t) => f(a(x, y, t)) });

const ofTwo = (f: (a: number, b: number) => number, arity: 2 | "many" = 2): MathFunction => ({
  arity,
  combine: (a, b) => (x, y, t) => f(a(x, y, t), b(x, y, t)),
});

const STANDARD = [
  ...(["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"] as const),
  ...(["exp", "log", "log10", "sqrt", "abs", "sign", "floor", "ceil", "round"] as const),
];

export const FUNCTIONS = new Map<string, MathFunction>([
  ...STANDARD.map((name) => [name, ofOne(Math[name])] as const),
  ["atan2", ofTwo(Math.atan2)],
  ["pow", ofTwo(power)],
  ["mod", ofTwo((a, b) => a - b * Math.floor(a / b))],
  ["min", ofTwo(Math.min, "many")],
  ["max", ofTwo(Math.max, "many")],
  ["hypot", ofTwo(Math.hypot, "many")],
]);
