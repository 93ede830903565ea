import { isTypeOmitted, NamedTypeNode, TypeDeclaration, type TypeNode } from "assemblyscript";
import { type Callee, Declared, type Scope } from "./names.js";

/** The built-in type behind a type's aliases. Null for an array, a record, a function, and a type that is inferred. */
export function plainType(type: TypeNode | null, scope: Scope): TypeNode | null {
  if (!(type instanceof NamedTypeNode) || isTypeOmitted(type) || type.name.identifier.text === "Array") return null;
  const found = scope.find(type.name.identifier.text);
  if (!(found instanceof Declared)) return type;
  return found.declaration instanceof TypeDeclaration ? plainType(found.declaration.type, found.scope) : null;
}

/**
 * Whether each call is replaced by the function's body: because it takes or gives what WebAssembly cannot pass, or
 * because its doc comment ends in `@inline`. TypeScript's tools reject a decorator on a function.
 */
export function mustExpand({ declaration: { signature, range, arrowKind }, scope }: Callee): boolean {
  const types = [signature.returnType, ...signature.parameters.map(({ type }) => type)];
  const comment = range.source.text.slice(Math.max(0, range.start - 80), range.start);
  if (arrowKind) return true;
  return types.some((type) => !plainType(type, scope)) || /@inline\s*\*\/\s*(export\s+)?$/.test(comment);
}
