// What each name in the kernels' source stands for while it is being expanded.

import {
  DeclarationStatement,
  ExportStatement,
  type Expression,
  type FunctionDeclaration,
  ImportStatement,
  type Node,
  type Source,
  VariableStatement,
} from "assemblyscript";

/** The typings declare these flags as a `const enum`, which a module cannot import by name. */
export const FLAGS: Record<"Export" | "Const" | "Let", number> = (await import("assemblyscript" as string)).CommonFlags;

/** An i32 or a bool that is known when compiling. */
export type Constant = number | boolean;

/** An array or a record whose members are locals, or the exports of a file that is imported as a whole. */
export type Registers = Map<string | number, Value>;

/** An arrow function, or a declaration at the top of a file, with the names that it can see. */
export class Declared<Declaration extends DeclarationStatement = DeclarationStatement> {
  constructor(
    readonly declaration: Declaration,
    readonly scope: Scope,
  ) {}
}

export type Callee = Declared<FunctionDeclaration>;
export type Value = Constant | Expression | Registers | Declared;

export function refusal({ range }: Node, message: string): Error {
  return new Error(`${range.source.normalizedPath}:${range.source.lineAt(range.start)}: ${message}`);
}

/** A node with some fields replaced. It keeps its place in the source, where the compiler reports its faults. */
export function changed<T extends Node>(node: T, fields: Partial<T>): T {
  return Object.assign(Object.create(Object.getPrototypeOf(node)), node, fields);
}

export class Scope {
  readonly names = new Map<string, Value>();

  constructor(private readonly outer?: Scope) {}

  find(name: string): Value | undefined {
    return this.names.get(name) ?? this.outer?.find(name);
  }
}

/** A file's own and imported names, and those of them that it exports. */
export class File extends Scope {
  readonly exports = new Map<string, Value>();
}

function declarationsIn(statement: Node): DeclarationStatement[] {
  if (statement instanceof VariableStatement) return statement.declarations;
  if (statement instanceof DeclarationStatement) return [statement];
  throw refusal(statement, "only declarations may stand at the top of a file.");
}

/** Follows the imports from `entry`. `build` holds the names that every file sees. */
export function link(entry: Source, sources: Source[], build: Scope): File {
  const files = new Map<Source, File | undefined>();

  function importedBy(statement: ImportStatement | ExportStatement): File {
    const paths = [statement.internalPath, `${statement.internalPath}/index`];
    const source = sources.find(({ internalPath }) => paths.includes(internalPath)) as Source;
    const file = files.has(source) ? files.get(source) : read(source);
    if (!file) throw refusal(statement, "this import closes a circle.");
    return file;
  }

  function take(names: Map<string, Value>, name: Node & { text: string }): Value {
    const value = names.get(name.text);
    if (value === undefined) throw refusal(name, `that file has no "${name.text}".`);
    return value;
  }

  function read(source: Source): File {
    files.set(source, undefined);
    const file = new File(build);
    for (const statement of source.statements) {
      if (statement instanceof ImportStatement) {
        if (statement.namespaceName) file.names.set(statement.namespaceName.text, importedBy(statement).exports);
        for (const { name, foreignName } of statement.declarations ?? []) {
          file.names.set(name.text, take(importedBy(statement).exports, foreignName));
        }
      } else if (statement instanceof ExportStatement) {
        const from = statement.path ? importedBy(statement).exports : file.names;
        if (!statement.members)
          for (const [name, value] of from) file.exports.set(name, file.exports.get(name) ?? value);
        for (const { localName, exportedName } of statement.members ?? []) {
          file.exports.set(exportedName.text, take(from, localName));
        }
      } else {
        for (const declaration of declarationsIn(statement)) {
          const declared = new Declared(declaration, file);
          file.names.set(declaration.name.text, declared);
          if (declaration.is(FLAGS.Export)) file.exports.set(declaration.name.text, declared);
        }
      }
    }
    files.set(source, file);
    return file;
  }

  return read(entry);
}
