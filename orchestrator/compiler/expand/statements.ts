// Expands statements. Every local gets a name of its own, so blocks that are decided when compiling are laid out flat.

import {
  BinaryExpression,
  BlockStatement,
  BreakStatement,
  CallExpression,
  ContinueStatement,
  EmptyStatement,
  Expression,
  ExpressionStatement,
  ForStatement,
  type FunctionDeclaration,
  IfStatement,
  Node,
  operatorTokenToString,
  ReturnStatement,
  type Statement,
  type TypeNode,
  VariableStatement,
  WhileStatement,
} from "assemblyscript";
import { constantOf } from "./constants.js";
import type { Expander } from "./expressions.js";
import { changed, FLAGS, refusal, type Value } from "./names.js";
import { plainType } from "./types.js";

interface Context {
  returnType: TypeNode;
  /** The nearest loop is unrolled. */
  unrolled: boolean;
}

/** A jump out of an unrolled loop's turn or of an expanded body. It is taken here, and leaves no code. */
interface Jump {
  by: Statement;
  result?: Value;
}

export function expandBody(expander: Expander, { body, signature }: FunctionDeclaration): Value | undefined {
  if (body instanceof ExpressionStatement) {
    return constantOf(body.expression, expander.scope) ?? expander.optional(body.expression);
  }
  return expand(expander, body as Statement, { returnType: signature.returnType, unrolled: false })?.result;
}

function expand(expander: Expander, node: Statement, context: Context): Jump | undefined {
  if (node instanceof BlockStatement) {
    const inner = expander.nested();
    for (const statement of node.statements) {
      const jump = expand(inner, statement, context);
      if (jump) return jump;
      // What follows a jump that is decided when compiling is never compiled.
      if ([ReturnStatement, BreakStatement, ContinueStatement].some((kind) => inner.code.at(-1) instanceof kind)) break;
    }
  } else if (node instanceof VariableStatement) declare(expander, node);
  else if (node instanceof ExpressionStatement) {
    const value = expander.optional(node.expression);
    if (value instanceof Expression) expander.code.push(Node.createExpressionStatement(value));
  } else if (node instanceof IfStatement) return branch(expander, node, context);
  else if (node instanceof ForStatement) {
    const { condition } = node;
    const end = condition instanceof BinaryExpression && condition.right;
    if (end instanceof CallExpression && textOf(end.expression) === "unrolled")
      return unroll(expander, node, end, context);
    rotate(expander.nested(), node, context);
  } else if (node instanceof WhileStatement) {
    rotate(expander, Node.createForStatement(null, node.condition, null, node.body, node.range), context);
  } else if (node instanceof ReturnStatement) {
    const { value } = node;
    if (expander.depth === 0) expander.code.push(changed(node, { value: value && expander.expression(value) }));
    else
      return {
        by: node,
        result: value ? expander.bound(value, "result", context.returnType, expander.scope) : undefined,
      };
  } else if (node instanceof BreakStatement || node instanceof ContinueStatement) {
    if (context.unrolled) return { by: node };
    expander.code.push(node);
  } else if (!(node instanceof EmptyStatement)) throw refusal(node, "kernels cannot use this kind of statement.");
  return undefined;
}

function textOf(node: Node | null): string {
  return node?.range.toString().replace(/\s/g, "") ?? "";
}

function declare(expander: Expander, { declarations }: VariableStatement): void {
  const { scope } = expander;
  for (const declaration of declarations) {
    const { name, type, initializer, flags } = declaration;
    if (!initializer) throw refusal(declaration, "a local needs a first value.");
    const value = declaration.is(FLAGS.Const)
      ? expander.bound(initializer, name.text, type, scope, flags)
      : expander.local(expander.expression(initializer), declaration, name.text, plainType(type, scope));
    scope.names.set(name.text, value);
  }
}

/** A block that may or may not run. */
function block(expander: Expander, node: Statement, context: Context): BlockStatement {
  const inner = expander.nested([]);
  const jump = expand(inner, node, context);
  if (jump) {
    const target = jump.by instanceof ReturnStatement ? "an expanded function" : "an unrolled loop";
    throw refusal(jump.by, `a jump out of ${target} must be decided when compiling.`);
  }
  return Node.createBlockStatement(inner.code, node.range);
}

function branch(expander: Expander, node: IfStatement, context: Context): Jump | undefined {
  const decided = constantOf(node.condition, expander.scope);
  if (decided !== undefined) {
    const taken = decided ? node.ifTrue : node.ifFalse;
    return taken ? expand(expander.nested(), taken, context) : undefined;
  }
  const condition = expander.expression(node.condition);
  const ifTrue = block(expander, node.ifTrue, context);
  expander.code.push(
    changed(node, { condition, ifTrue, ifFalse: node.ifFalse && block(expander, node.ifFalse, context) }),
  );
  return undefined;
}

function unroll(expander: Expander, loop: ForStatement, end: CallExpression, context: Context): Jump | undefined {
  const { left, operator } = loop.condition as BinaryExpression;
  const index = textOf(left);
  const [start, second] = loop.initializer instanceof VariableStatement ? loop.initializer.declarations : [];
  const counts = operatorTokenToString(operator) === "<" && textOf(loop.incrementor) === `${index}++`;
  if (!counts || second || start?.name.text !== index || !start.initializer || end.args.length !== 1) {
    throw refusal(loop, "write an unrolled loop as for (let i = first; i < unrolled(end); i++).");
  }
  const [first, last] = [start.initializer, end.args[0]].map((bound) => constantOf(bound, expander.scope));
  if (first === undefined || last === undefined) {
    throw refusal(loop, "the bounds of an unrolled loop must be known when compiling.");
  }
  for (let turn = Number(first); turn < Number(last); turn++) {
    const inner = expander.nested();
    inner.scope.names.set(index, turn);
    const jump = expand(inner, loop.body, { ...context, unrolled: true });
    if (jump?.by instanceof ReturnStatement) return jump;
    if (jump?.by instanceof BreakStatement) break;
  }
  return undefined;
}

/**
 * Moves a loop's test to its end. V8 hoists invariants only from code that runs before every exit of a loop:
 * with the test first, it rebuilds each constant and redoes each invariant division on every turn.
 */
function rotate(expander: Expander, loop: ForStatement, context: Context): void {
  const { range } = loop;
  if (loop.initializer) expand(expander, loop.initializer, context);
  if (loop.condition && constantOf(loop.condition, expander.scope) === false) return;
  const test = loop.condition ? expander.alone(loop.condition) : Node.createTrueExpression(range);
  const again = loop.incrementor ? Node.createCommaExpression([expander.alone(loop.incrementor), test], range) : test;
  const turns = Node.createDoStatement(block(expander, loop.body, { ...context, unrolled: false }), again, range);
  expander.code.push(Node.createIfStatement(test, turns, null, range));
}
