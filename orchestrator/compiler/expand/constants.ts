// The integers and truth values that are known when compiling, by the rules of i32.

import {
  BinaryExpression,
  BlockStatement,
  CallExpression,
  ElementAccessExpression,
  type Expression,
  ExpressionStatement,
  FalseExpression,
  FunctionDeclaration,
  IdentifierExpression,
  IntegerLiteralExpression,
  isTypeOmitted,
  NamedTypeNode,
  operatorTokenToString,
  ParenthesizedExpression,
  PropertyAccessExpression,
  ReturnStatement,
  TernaryExpression,
  TrueExpression,
  type TypeNode,
  UnaryPrefixExpression,
  VariableDeclaration,
} from "assemblyscript";
import { type Constant, Declared, FLAGS, Scope, type Value } from "./names.js";

const BINARY: Record<string, (a: number, b: number) => Constant | undefined> = {
  "+": (a, b) => (a + b) | 0,
  "-": (a, b) => (a - b) | 0,
  "*": Math.imul,
  "/": (a, b) => (b ? (a / b) | 0 : undefined),
  "%": (a, b) => (b ? (a % b) | 0 : undefined),
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "===": (a, b) => a === b,
  "!==": (a, b) => a !== b,
};
const UNARY: Record<string, (a: number) => Constant> = { "-": (a) => -a | 0, "~": (a) => ~a, "!": (a) => !a };
const BUILT_IN = new Map<string, (...values: number[]) => number>([
  ["min", Math.min],
  ["max", Math.max],
  ["i32", (a) => a],
]);

export function isConstant(value: Value | undefined): value is Constant {
  return typeof value === "number" || typeof value === "boolean";
}

/** The constant that a name of this type takes from `value`. A name of any other type is left to the compiler. */
export function asType(value: Value | undefined, type: TypeNode | null): Constant | undefined {
  if (!isConstant(value)) return undefined;
  if (!type || isTypeOmitted(type)) return value;
  const name = type instanceof NamedTypeNode && type.name.identifier.text;
  return name === "i32" ? Number(value) : name === "bool" ? Boolean(value) : undefined;
}

const atTop = new WeakMap<Declared, Value>();

/** What a name stands for, with a constant in place of its declaration. */
export function settled(value: Value | undefined): Value | undefined {
  if (!(value instanceof Declared && value.declaration instanceof VariableDeclaration)) return value;
  const { initializer, type } = value.declaration;
  if (!atTop.has(value) && initializer && value.declaration.is(FLAGS.Const)) {
    atTop.set(value, asType(known(initializer, value.scope), type) ?? value);
  }
  return atTop.get(value) ?? value;
}

export function constantOf(node: Expression, scope: Scope): Constant | undefined {
  return asType(known(node, scope), null);
}

/** What an expression stands for, if that takes no code to find. */
export function known(node: Expression, scope: Scope): Value | undefined {
  if (node instanceof TrueExpression || node instanceof FalseExpression) return node instanceof TrueExpression;
  if (node instanceof IdentifierExpression) return settled(scope.find(node.text));
  if (node instanceof ParenthesizedExpression) return known(node.expression, scope);
  if (node instanceof IntegerLiteralExpression) {
    const value = Number(node.range.toString().replaceAll("_", ""));
    return value === (value | 0) ? value : undefined;
  }
  if (node instanceof ElementAccessExpression || node instanceof PropertyAccessExpression) {
    const owner = known(node.expression, scope);
    return owner instanceof Map ? settled(owner.get(keyOf(node, scope) ?? "")) : undefined;
  }
  if (node instanceof TernaryExpression) {
    const condition = constantOf(node.condition, scope);
    return condition === undefined ? undefined : known(condition ? node.ifThen : node.ifElse, scope);
  }
  if (node instanceof UnaryPrefixExpression) {
    const operand = constantOf(node.operand, scope);
    return operand === undefined ? undefined : UNARY[operatorTokenToString(node.operator)]?.(Number(operand));
  }
  if (node instanceof BinaryExpression) return combined(node, scope);
  return node instanceof CallExpression ? returned(node, scope) : undefined;
}

export function keyOf(
  node: ElementAccessExpression | PropertyAccessExpression,
  scope: Scope,
): string | number | undefined {
  if (node instanceof PropertyAccessExpression) return node.property.text;
  const index = constantOf(node.elementExpression, scope);
  return index === undefined ? undefined : Number(index);
}

function combined(node: BinaryExpression, scope: Scope): Constant | undefined {
  const operator = operatorTokenToString(node.operator);
  const left = constantOf(node.left, scope);
  if (left === undefined) return undefined;
  if (operator === (left ? "||" : "&&")) return left;
  const right = constantOf(node.right, scope);
  if (right === undefined || operator === (left ? "&&" : "||")) return right;
  return BINARY[operator]?.(Number(left), Number(right));
}

/** The value of a function that only returns an expression, for constant arguments. */
function returned(call: CallExpression, scope: Scope): Constant | undefined {
  const callee = known(call.expression, scope);
  const values = call.args.map((argument) => constantOf(argument, scope));
  if (values.includes(undefined)) return undefined;
  if (callee === undefined) return BUILT_IN.get(call.expression.range.toString())?.(...values.map(Number));
  if (!(callee instanceof Declared && callee.declaration instanceof FunctionDeclaration)) return undefined;
  const { body, signature } = callee.declaration;
  const only = body instanceof BlockStatement && body.statements[0];
  const result = body instanceof ExpressionStatement ? body.expression : only instanceof ReturnStatement && only.value;
  const inner = new Scope(callee.scope);
  for (const [k, { name, type }] of signature.parameters.entries()) {
    const value = asType(values[k], type);
    if (value === undefined) return undefined;
    inner.names.set(name.text, value);
  }
  return result ? asType(known(result, inner), signature.returnType) : undefined;
}
