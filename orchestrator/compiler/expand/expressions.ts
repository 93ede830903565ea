// Expands expressions. The body of a call goes before the statement that holds the call.

import {
  ArrayLiteralExpression,
  BinaryExpression,
  CallExpression,
  CommaExpression,
  ElementAccessExpression,
  Expression,
  FloatLiteralExpression,
  FunctionDeclaration,
  FunctionExpression,
  IdentifierExpression,
  IntegerLiteralExpression,
  Node,
  ObjectLiteralExpression,
  operatorTokenToString,
  ParenthesizedExpression,
  PropertyAccessExpression,
  type Statement,
  TernaryExpression,
  type TypeNode,
  UnaryExpression,
} from "assemblyscript";
import { asType, constantOf, isConstant, keyOf, known, settled } from "./constants.js";
import { type Callee, type Constant, changed, Declared, FLAGS, refusal, Scope, type Value } from "./names.js";
import { mustExpand, plainType } from "./types.js";

export interface Program {
  newName(stem: string): string;
  /** Has a declaration compiled, and gives its name there. */
  nameOf(declared: Declared): IdentifierExpression;
  /** Adds a function's statements to the expander's code. A body that replaces a call gives its result. */
  expandBody(expander: Expander, declaration: FunctionDeclaration): Value | undefined;
}

/** Calls nested deeper than this are taken for a recursion without end. */
const MOST_DEPTH = 40;
const ASSIGNMENT = /^([-+*/%&|^]|<<|>>>?)?=$/;

/** The compiler's own 64-bit integers. */
declare function i64_new(low: number, high: number): never;

/** An integer is written with its type, or it would take that of its context. */
export function literal(value: Constant, { range }: Node): Expression {
  if (typeof value === "boolean") return value ? Node.createTrueExpression(range) : Node.createFalseExpression(range);
  const digits = Node.createIntegerLiteralExpression(i64_new(value, value >> 31), range);
  return Node.createCallExpression(Node.createIdentifierExpression("i32", range), null, [digits], range);
}

/** Whether it is made of numbers alone, and so is the same whenever it is evaluated. */
function isFixed(node: Expression): boolean {
  if (node instanceof BinaryExpression) return isFixed(node.left) && isFixed(node.right);
  if (node instanceof UnaryExpression) return isFixed(node.operand);
  if (node instanceof CallExpression)
    return (node.expression as IdentifierExpression).text === "i32" && node.args.every(isFixed);
  return node instanceof IntegerLiteralExpression || node instanceof FloatLiteralExpression;
}

export class Expander {
  /** `depth` counts the calls that are being replaced. */
  constructor(
    readonly program: Program,
    readonly scope: Scope,
    readonly code: Statement[] = [],
    readonly depth = 0,
  ) {}

  /** For an inner block, which adds to `code`. */
  nested(code: Statement[] = this.code): Expander {
    return new Expander(this.program, new Scope(this.scope), code, this.depth);
  }

  /** Gives a value a local of its own, unless it is registers or a function, which are shared. */
  local(value: Value, at: Node, stem: string, type: TypeNode | null, flags: number = FLAGS.Let): Value {
    if (!isConstant(value) && !(value instanceof Expression)) return value;
    const name = Node.createIdentifierExpression(this.program.newName(stem), at.range);
    const variable = Node.createVariableDeclaration(name, null, flags, type, this.scalar(value, at), at.range);
    this.code.push(Node.createVariableStatement(null, [variable], at.range));
    return name;
  }

  /** The same, but a constant stays one. `type` belongs to `scope`. */
  bound(node: Expression, stem: string, type: TypeNode | null, scope: Scope, flags?: number): Value {
    return asType(known(node, this.scope), type) ?? this.kept(this.value(node), node, stem, type, scope, flags);
  }

  private kept(value: Value, at: Node, stem: string, type: TypeNode | null, scope: Scope, flags?: number): Value {
    return asType(value, type) ?? this.local(value, at, stem, plainType(type, scope), flags);
  }

  scalar(value: Value | undefined, at: Node): Expression {
    if (isConstant(value)) return literal(value, at);
    if (value instanceof IdentifierExpression) return changed(value, { range: at.range });
    if (value instanceof Expression) return value;
    throw refusal(at, "a single value is needed here.");
  }

  expression(node: Expression): Expression {
    return this.scalar(this.value(node), node);
  }

  /** An expression that is evaluated only at times, or again and again, so that nothing can go before it. */
  alone(node: Expression): Expression {
    const apart = this.nested([]);
    const expression = apart.expression(node);
    if (apart.code.length > 0) throw refusal(node, "a call cannot be expanded here. Give it a statement of its own.");
    return expression;
  }

  value(node: Expression): Value {
    const value = this.optional(node);
    if (value === undefined) throw refusal(node, "this has no value.");
    return value;
  }

  /** Arithmetic is never folded here: whether 1 / 2 is an integer depends on a context that only the compiler knows. */
  optional(node: Expression): Value | undefined {
    if (node instanceof IdentifierExpression) return this.named(node);
    if (node instanceof IntegerLiteralExpression || node instanceof FloatLiteralExpression) return node;
    if (node instanceof ParenthesizedExpression) return this.optional(node.expression);
    if (node instanceof FunctionExpression) return new Declared(node.declaration, this.scope);
    if (node instanceof CallExpression) return this.call(node);
    if (node instanceof BinaryExpression) return this.binary(node);
    if (node instanceof UnaryExpression) return changed(node, { operand: this.expression(node.operand) });
    if (node instanceof CommaExpression) return changed(node, { expressions: this.operands(node.expressions) });
    if (node instanceof ElementAccessExpression || node instanceof PropertyAccessExpression) return this.member(node);
    if (node instanceof TernaryExpression) return this.choice(node);
    const member = (given: Expression): Value => this.bound(given, "member", null, this.scope);
    if (node instanceof ArrayLiteralExpression) return new Map(node.elementExpressions.map(member).entries());
    if (node instanceof ObjectLiteralExpression)
      return new Map(node.values.map((v, k) => [node.names[k].text, member(v)]));
    throw refusal(node, "kernels cannot use this kind of expression.");
  }

  /** A name that we do not know is the compiler's own, or its to refuse. */
  private named(node: IdentifierExpression): Value {
    return this.resolved(known(node, this.scope) ?? node);
  }

  /** A variable at the top of a file is compiled once it is used. */
  private resolved(value: Value): Value {
    const isGlobal = value instanceof Declared && !(value.declaration instanceof FunctionDeclaration);
    return isGlobal ? this.program.nameOf(value) : value;
  }

  private member(node: ElementAccessExpression | PropertyAccessExpression): Value {
    const owner = this.value(node.expression);
    if (!(owner instanceof Map)) {
      if (node instanceof ElementAccessExpression) throw refusal(node, "only registers have elements.");
      return changed(node, { expression: this.scalar(owner, node) });
    }
    const key = keyOf(node, this.scope);
    if (key === undefined) throw refusal(node, "an index of registers must be known when compiling.");
    const value = owner.get(key);
    if (value === undefined) throw refusal(node, `there is no register ${key} among ${[...owner.keys()].join(", ")}.`);
    return this.resolved(settled(value) as Value);
  }

  private choice(node: TernaryExpression): Value | undefined {
    const decided = constantOf(node.condition, this.scope);
    if (decided !== undefined) return this.optional(decided ? node.ifThen : node.ifElse);
    const condition = this.expression(node.condition);
    return changed(node, { condition, ifThen: this.alone(node.ifThen), ifElse: this.alone(node.ifElse) });
  }

  private binary(node: BinaryExpression): Value {
    const operator = operatorTokenToString(node.operator);
    if (operator === "&&" || operator === "||") {
      const left = constantOf(node.left, this.scope);
      if (left !== undefined) return operator === (left ? "||" : "&&") ? left : this.value(node.right);
      return changed(node, { left: this.expression(node.left), right: this.alone(node.right) });
    }
    if (!ASSIGNMENT.test(operator)) {
      const [left, right] = this.operands([node.left, node.right]);
      return changed(node, { left, right });
    }
    const left = this.alone(node.left);
    if (!(left instanceof IdentifierExpression)) throw refusal(node, "a constant cannot be assigned to.");
    return changed(node, { left, right: operator === "=" ? this.expression(node.right) : this.alone(node.right) });
  }

  /** From left to right: an operand is saved before the body of a later one can change it. */
  private operands(nodes: Expression[]): Expression[] {
    let done: Expression[] = [];
    let saved = 0;
    for (const node of nodes) {
      const apart = this.nested([]);
      const operand = apart.expression(node);
      if (apart.code.length > 0) {
        const save = (earlier: Expression) => this.scalar(this.local(earlier, earlier, "operand", null), earlier);
        done = done.map((earlier, k) => (k < saved || isFixed(earlier) ? earlier : save(earlier)));
        saved = done.length;
        for (const statement of apart.code) this.code.push(statement);
      }
      done.push(operand);
    }
    return done;
  }

  private call(node: CallExpression): Value | undefined {
    const constant = constantOf(node, this.scope);
    if (constant !== undefined) return constant;
    const callee = this.value(node.expression);
    if (callee instanceof IdentifierExpression && callee.text === "registers") return this.registers(node);
    if (callee instanceof IdentifierExpression && callee.text === "unrolled") {
      throw refusal(node, "write an unrolled loop as for (let i = first; i < unrolled(end); i++).");
    }
    if (callee instanceof Declared && mustExpand(callee as Callee))
      return this.replace(callee as Callee, node, node.args);
    return changed(node, {
      expression: callee instanceof Declared ? this.program.nameOf(callee) : this.scalar(callee, node.expression),
      typeArguments: node.typeArguments?.map((type) => plainType(type, this.scope) ?? type) ?? null,
      args: this.operands(node.args),
    });
  }

  /** `registers(count, (k) => …)`. */
  private registers(node: CallExpression): Value {
    const count = node.args.length === 2 ? constantOf(node.args[0], this.scope) : undefined;
    const element = count === undefined ? undefined : this.value(node.args[1]);
    if (!(element instanceof Declared)) throw refusal(node, "registers takes a constant count and a function.");
    const callee = element as Callee;
    const elements = Array.from({ length: Number(count) }, (_, k) => {
      const value = this.replace(callee, node, callee.declaration.signature.parameters.length > 0 ? [k] : []);
      if (value === undefined) throw refusal(node, "this function gives no value.");
      return this.kept(value, node, "element", null, this.scope);
    });
    return new Map(elements.entries());
  }

  private replace(callee: Callee, at: Node, args: (Expression | number)[]): Value | undefined {
    if (this.depth === MOST_DEPTH) throw refusal(at, "this call expands without end.");
    const { signature, typeParameters } = callee.declaration;
    const { parameters } = signature;
    if (args.length !== parameters.length) throw refusal(at, `this call needs ${parameters.length} arguments.`);
    const body = new Expander(this.program, new Scope(callee.scope), this.code, this.depth + 1);
    for (const { name } of typeParameters ?? []) body.scope.names.set(name.text, callee);
    for (const [k, { name, type }] of parameters.entries()) {
      const given = args[k];
      body.scope.names.set(name.text, isConstant(given) ? given : this.bound(given, name.text, type, body.scope));
    }
    return this.program.expandBody(body, callee.declaration);
  }
}
