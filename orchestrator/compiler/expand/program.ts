// An AssemblyScript transform that gives the kernels arrays and records in locals, arrow functions, unrolled loops and
// inlining with constant arguments. docs/kernels.md has the rules. All that the entry reaches is written into the entry.

import {
  type DeclarationStatement,
  FunctionDeclaration,
  type IdentifierExpression,
  LIBRARY_PREFIX,
  Node,
  type Parser,
  type Source,
  type Statement,
  VariableDeclaration,
} from "assemblyscript";
import { isConstant, settled } from "./constants.js";
import { Expander, literal, type Program } from "./expressions.js";
import { changed, Declared, FLAGS, link, refusal, Scope } from "./names.js";
import { expandBody } from "./statements.js";
import { mustExpand, plainType } from "./types.js";

class FlatProgram implements Program {
  readonly statements: Statement[] = [];
  readonly expandBody = expandBody;
  private readonly written = new Set<Declared>();
  private locals = 0;

  newName(stem: string): string {
    return `${stem}$${this.locals++}`;
  }

  /** It holds the file's path, so names of different files stay apart, and profiles show where a function is. */
  nameOf(declared: Declared): IdentifierExpression {
    const { name } = declared.declaration;
    const unique = changed(name, { text: `${name.range.source.internalPath}/${name.text}` });
    if (!this.written.has(declared)) {
      this.written.add(declared);
      this.statements.push(this.write(declared, { name: unique, flags: declared.declaration.flags & ~FLAGS.Export }));
    }
    return unique;
  }

  private write(declared: Declared, head: Partial<DeclarationStatement>): Statement {
    const { declaration, scope } = declared;
    const expander = new Expander(this, new Scope(scope));
    if (declaration instanceof VariableDeclaration && declaration.initializer) {
      const value = settled(declared);
      const initializer = isConstant(value) ? literal(value, declaration) : expander.alone(declaration.initializer);
      const variable = changed(declaration, { ...head, initializer, type: plainType(declaration.type, scope) });
      return Node.createVariableStatement(null, [variable], declaration.range);
    }
    if (!(declaration instanceof FunctionDeclaration) || mustExpand(new Declared(declaration, scope))) {
      throw refusal(declaration, `"${declaration.name.text}" has no value of its own at run time.`);
    }
    const parameters = declaration.signature.parameters.map((parameter) => {
      if (parameter.initializer) throw refusal(parameter, "kernels cannot use default arguments.");
      const name = changed(parameter.name, { text: this.newName(parameter.name.text) });
      expander.scope.names.set(parameter.name.text, name);
      return changed(parameter, { name, type: plainType(parameter.type, scope) ?? undefined });
    });
    const returnType = plainType(declaration.signature.returnType, scope) ?? undefined;
    expandBody(expander, declaration);
    return changed(declaration, {
      ...head,
      signature: changed(declaration.signature, { parameters, returnType }),
      body: Node.createBlockStatement(expander.code, declaration.range),
    });
  }
}

/** `constants` are the integers of the build. */
export function expansion(constants: Record<string, number>): { afterParse(parser: Parser): void } {
  return {
    afterParse(parser) {
      const sources = parser.sources.filter((source) => !source.internalPath.startsWith(LIBRARY_PREFIX));
      const entry = sources[0] as Source;
      const build = new Scope();
      for (const [name, value] of Object.entries(constants)) build.names.set(name, value);
      const program = new FlatProgram();
      const members = [...link(entry, sources, build).exports].map(([name, value]) =>
        Node.createExportMember(
          program.nameOf(value as Declared),
          Node.createIdentifierExpression(name, entry.range),
          entry.range,
        ),
      );
      for (const source of sources) source.statements = [];
      entry.statements = [...program.statements, Node.createExportStatement(members, null, false, entry.range)];
    },
  };
}
