import { AXES, dimensionOf } from "../../axes.js";
import { SYSTEM_KEYS } from "../../systems/index.js";
import { VELOCITY_NAMES } from "../../systems/state.js";
import { type KeyPath, keyName, SettingError } from "../keys.js";
import { LIMITS } from "../limits.js";
import { didYouMean, listWords, quote } from "../suggest.js";
import type { Problem, Value } from "../types.js";
import { BINARY, CHOOSE, FUNCTIONS, type Operator, REMEMBER, UNARY } from "./operators.js";
import { ExpressionError, parseExpression, type Syntax } from "./syntax.js";
import { Term, TIME } from "./term.js";

const { constant } = Term;

const ORDERINGS = ["<", "<=", ">", ">="];

function checkDepth(depth: number): void {
  if (depth > LIMITS.expressionDepth) {
    throw new ExpressionError(`it is more than ${LIMITS.expressionDepth} operations deep, which is the limit.`);
  }
}

function apply(operator: Operator, ...operands: Term[]): Term {
  const term = Term.of(operator, operands);
  checkDepth(term.depth);
  return term;
}

function operator(table: typeof BINARY, symbol: string) {
  const combine = table.get(symbol);
  if (!combine) throw new ExpressionError(`${quote(symbol)} is not an operator.${didYouMean(symbol, table.keys())}`);
  return combine;
}

interface Names {
  gamma?: Value;
  gas_constant?: Value;
  parameters?: Record<string, Value>;
  definitions?: Record<string, Value>;
}

/** The names that a problem's expressions may use. It compiles expressions to terms. */
export class Scope {
  private readonly written = new Map<string, { value: Value; path: KeyPath }>();
  private readonly known = new Map<string, Term>([
    ["t", Term.coordinate(TIME)],
    ["pi", constant(Math.PI)],
  ]);
  private readonly pending = new Set<string>();
  private descent = 0;

  /** An expression may use `variables` directly. The definitions that it refers to may not. */
  constructor(
    names: Names,
    private readonly dimension: number,
    private readonly variables = new Map<string, Term>(),
  ) {
    for (let axis = 0; axis < dimension; axis++) this.known.set(AXES[axis], Term.coordinate(axis));
    // A parameter with the name of one of these keys takes its place.
    for (const key of ["gas_constant", "gamma", ...SYSTEM_KEYS]) {
      const value = Reflect.get(names, key) ?? (key === "gas_constant" ? 1 : undefined);
      if (value !== undefined) this.written.set(key, { value, path: [key] });
    }
    for (const table of ["parameters", "definitions"] as const) {
      for (const [name, value] of Object.entries(names[table] ?? {})) {
        this.written.set(name, { value, path: [table, name] });
      }
    }
  }

  static of(problem: Problem, variables?: Map<string, Term>): Scope {
    return new Scope(problem, dimensionOf(problem.domain), variables);
  }

  /** Whether a name is that of a parameter, a definition or a key such as gamma. */
  defines(name: string): boolean {
    return this.written.has(name);
  }

  /** `path` is the key that holds the value, for messages. */
  compile(value: Value, path: KeyPath): Term {
    if (typeof value !== "string") return constant(Number(value));
    try {
      return this.build(parseExpression(value));
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      throw new SettingError(path, `cannot read ${keyName(path)} = ${quote(value)}: ${error.message}`);
    }
  }

  /** The value of an expression that must be the same everywhere and always. */
  number(value: Value, path: KeyPath): number {
    const { at, uses } = this.compile(value, path);
    if (!uses) return at(0, 0, 0, 0);
    const advice = path[0] === "parameters" ? " Move it to [definitions]." : "";
    throw new SettingError(
      path,
      `${keyName(path)} is one number, so it cannot depend on ${this.dimension === 3 ? "x, y, z" : "x, y"} or t.${advice}`,
    );
  }

  private build(node: Syntax): Term {
    checkDepth(++this.descent);
    const compiled = this.translate(node);
    this.descent--;
    return compiled;
  }

  private translate(node: Syntax): Term {
    switch (node.type) {
      case "Literal":
        if (node.value === null) throw new ExpressionError('unknown name "null".');
        return constant(Number(node.value));
      case "Identifier":
        return this.lookUp(node.name);
      case "UnaryExpression":
        return apply(operator(UNARY, node.operator), this.build(node.argument));
      case "BinaryExpression": {
        const { left } = node;
        const chained = left.type === "BinaryExpression" && !left.bracketed && ORDERINGS.includes(left.operator);
        if (chained && ORDERINGS.includes(node.operator)) {
          // a < b < c reads as in mathematics.
          return apply(operator(BINARY, "&&"), this.build(left), this.build({ ...node, left: left.right }));
        }
        return apply(operator(BINARY, node.operator), this.build(left), this.build(node.right));
      }
      case "ConditionalExpression":
        return apply(CHOOSE, this.build(node.test), this.build(node.consequent), this.build(node.alternate));
      case "CallExpression":
        return this.call(node.callee, node.arguments);
      default:
        throw new ExpressionError("it is not one formula. Check its commas and points.");
    }
  }

  private call(callee: Syntax, nodes: Syntax[]): Term {
    if (callee.type !== "Identifier") throw new ExpressionError('an operator is missing before "(".');
    const { name } = callee;
    const called = FUNCTIONS.get(name);
    if (!called) {
      const names = [...FUNCTIONS.keys()];
      const isValue = this.variables.has(name) || this.known.has(name) || this.written.has(name);
      const advice = isValue ? ` Write a product as ${name}*(...).` : didYouMean(name === "ln" ? "log" : name, names);
      throw new ExpressionError(`unknown function ${quote(name)}.${advice || ` Use ${listWords(names)}.`}`);
    }
    const { arity, operator: combine } = called;
    if (arity === "many" ? nodes.length < 2 : nodes.length !== arity) {
      const wanted = { 1: "one argument", 2: "two arguments", many: "two or more arguments" }[arity];
      throw new ExpressionError(`${name} takes ${wanted}, not ${nodes.length}.`);
    }
    const operands = nodes.map((node) => this.build(node));
    return arity === 1 ? apply(combine, operands[0]) : operands.reduce((a, b) => apply(combine, a, b));
  }

  private lookUp(name: string): Term {
    const variable = this.pending.size === 0 ? this.variables.get(name) : undefined;
    const written = this.written.get(name);
    if (variable && written) {
      const clash = `${quote(name)} is a variable here, and ${keyName(written.path)} hides it`;
      throw new ExpressionError(`${clash}. Give that another name.`);
    }
    const known = variable ?? this.known.get(name);
    if (known) return known;
    if (!written) throw new ExpressionError(this.describeUnknown(name));
    if (this.pending.has(name)) throw new ExpressionError(`${quote(name)} depends on itself.`);
    this.pending.add(name);
    const { value, path } = written;
    const compiled =
      path[0] === "definitions" ? apply(REMEMBER, this.compile(value, path)) : constant(this.number(value, path));
    this.pending.delete(name);
    this.known.set(name, compiled);
    return compiled;
  }

  private describeUnknown(name: string): string {
    if (this.variables.has("u") && VELOCITY_NAMES.some((velocity) => velocity === name)) {
      return `a ${this.dimension}D problem has no ${quote(name)}, unless one of its states gives the gas that velocity.`;
    }
    const axis = (AXES as readonly string[]).indexOf(name);
    if (axis >= this.dimension) {
      return `a ${this.dimension}D problem has no ${quote(name)}. Add ${AXES[axis]} to [domain] for a ${axis + 1}D one.`;
    }
    if (FUNCTIONS.has(name)) return `${name} is a function. Write ${name}(...).`;
    const names = [...this.variables.keys(), ...this.known.keys(), ...this.written.keys()];
    const advice = name === "e" ? " Write exp(1)." : didYouMean(name, names);
    if (!advice && this.variables.size > 0) {
      return `unknown name ${quote(name)}. The variables are ${listWords([...this.variables.keys()], "and")}.`;
    }
    return `unknown name ${quote(name)}.${advice || " Give it a value in [parameters]."}`;
  }
}
