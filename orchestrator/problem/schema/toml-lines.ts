// smol-toml is quick, but reports no positions. The build joins this file and its parser into dist/toml-lines.cjs.

import { type AST, ParseError, parseTOML } from "toml-eslint-parser";
import { type KeyPath, plainKey } from "../keys.js";
import { LIMITS } from "../limits.js";

/** A lone table and the first of a list of tables are one thing to a problem, so a zero index is left out. */
const lookupName = (path: KeyPath) =>
  path
    .filter((key) => key !== 0)
    .map((key) => plainKey(String(key)))
    .join(".");

/** Finds the line of a key or list entry of a document, or of the nearest table around it. */
export function indexLines(text: string): (path: KeyPath) => number | undefined {
  const lines = new Map<string, number>();

  function visit(node: AST.TOMLTable | AST.TOMLKeyValue | AST.TOMLContentNode, outer: KeyPath): void {
    const keys = node.type === "TOMLKeyValue" ? node.key.keys.map((key) => ("name" in key ? key.name : key.value)) : [];
    const path = node.type === "TOMLTable" ? node.resolvedKey : [...outer, ...keys];
    for (let n = Math.min(path.length, LIMITS.keyDepth); n > 0; n--) {
      const name = lookupName(path.slice(0, n));
      if (!lines.has(name)) lines.set(name, node.loc.start.line);
    }
    if (path.length > LIMITS.keyDepth) return;
    if (node.type === "TOMLKeyValue") visit(node.value, path);
    else if (node.type === "TOMLArray") for (const [i, entry] of node.elements.entries()) visit(entry, [...path, i]);
    else if (node.type !== "TOMLValue") for (const entry of node.body) visit(entry, path);
  }

  try {
    for (const node of parseTOML(text, { tomlVersion: "1.1" }).body[0].body) visit(node, []);
  } catch (error) {
    // Should the two parsers disagree, the message about the real fault goes without its line.
    if (!(error instanceof ParseError || error instanceof RangeError)) throw error;
  }
  const lineOf = (path: KeyPath): number | undefined =>
    path.length ? (lines.get(lookupName(path)) ?? lineOf(path.slice(0, -1))) : undefined;
  return lineOf;
}
