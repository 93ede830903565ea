// A command's meaning depends on the defaults and on the built-in problems, and those change between releases. This
// file tells whether a stored case came from the same request as today's.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { dirname, parse } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../errors.js";
import { packagePath } from "../paths.js";
import { type Document, dimensionOf, isTable, normalise } from "../problem/schema/document.js";
import { readToml } from "../problem/schema/toml.js";
import type { Overrides, Problem, ProblemInput } from "../problem/types.js";
import { builtIn, findBuiltIn } from "../setup/load.js";
import { resolveProblem } from "../setup/resolve.js";
import { problemDifference } from "./folder.js";
import type { Case } from "./types.js";

/** A built-in name, the path of a problem file, or an object with a file's keys. */
export type Source = ProblemInput | string;

/** A case as the user asked for it, with no default filled in. */
export interface Request {
  source: Source;
  overrides: Overrides;
}

/**
 * A hash that identifies a request. It includes the resolved paths of the input `files`, since a relative path is
 * ambiguous.
 */
export function digestOf({ source, overrides }: Request, files: string[]): string {
  const words = typeof source === "string" ? (findBuiltIn(source) ?? readFileSync(source, "utf8")) : source;
  return createHash("sha256")
    .update(JSON.stringify([words, overrides, files]))
    .digest("hex")
    .slice(0, 16);
}

let firstProblems: Document[] | undefined;

/** A built-in problem's file as it was in 0.1. */
function firstBuiltIn(name: string): Document | undefined {
  firstProblems ??= readFileSync(packagePath("benchmarks", "problems", "as-of-0.1.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return firstProblems.find((problem) => problem.name === name);
}

function withFirstDefaults(document: Document, overrides?: Overrides): Problem {
  const scheme = { flux: "rusanov", slope: "minmod", detector: "shock-aware", ...(document.scheme as object) };
  const mesh = { tolerance: dimensionOf(document) === 1 ? 0.01 : 0.05, ...(document.mesh as object) };
  return resolveProblem({ ...document, scheme, mesh } as unknown as ProblemInput, overrides);
}

/**
 * Merges two documents key by key. It takes the value of `same` where `a` and `b` agree, and that of `other` elsewhere.
 */
function choose(a: unknown, b: unknown, same: unknown, other: unknown): unknown {
  if (!(isTable(a) && isTable(b) && isTable(same) && isTable(other))) return isDeepStrictEqual(a, b) ? same : other;
  const keys = Object.keys({ ...same, ...other });
  return Object.fromEntries(keys.map((key) => [key, choose(a[key], b[key], same[key], other[key])]));
}

/**
 * What `builtIn` or `loadProblem` may have returned in 0.1, where it now returns `problem`. A resolved problem does not
 * say which of its settings were defaults, or which preset it took, so there are several answers.
 */
function rewind(problem: Problem): Document[] {
  const { flux: _flux, slope: _slope, detector: _detector, ...scheme } = problem.scheme;
  const { tolerance: _tolerance, ...mesh } = problem.mesh;
  const bare = { ...problem, scheme, mesh };
  const pairs = [[resolveProblem(bare), withFirstDefaults(bare)]];
  const first = firstBuiltIn(problem.name);
  for (const preset of first ? [undefined, ...Object.keys(first.presets ?? {})] : []) {
    pairs.push([builtIn(problem.name, { preset }), withFirstDefaults(first as Document, { preset })]);
  }
  return pairs.map(([now, then]) => choose(problem, now, then, problem) as Document);
}

function firstDocuments(source: Source): Document[] {
  if (typeof source !== "string") {
    return "derived" in source ? rewind(source as Problem) : [normalise(source, ".") as Document];
  }
  const name = findBuiltIn(source);
  if (name) return [firstBuiltIn(name) ?? []].flat();
  return [{ name: parse(source).name, ...(normalise(readToml(source).data, dirname(source)) as Document) }];
}

/** The problems that 0.1 may have made of a request: none if it asks for something that came later. */
function firstMeanings({ source, overrides }: Request): Problem[] {
  try {
    return firstDocuments(source).map((document) => withFirstDefaults(document, overrides));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/**
 * The problem that a request stands for in a folder that already holds the case `stored`. If the stored case came from
 * the same request, it is the stored problem, though defaults may have changed. `today` is what the request resolves to
 * now. A case from 0.1 has no digest, so the request is resolved with the defaults of 0.1 and compared.
 */
export function meaningFor(stored: Case, request: Request, today: Pick<Case, "problem" | "request">): Problem {
  if (!problemDifference(stored.problem, today.problem)) return today.problem;
  if (stored.request !== undefined) return stored.request === today.request ? stored.problem : today.problem;
  const meanings = firstMeanings(request).map(
    (then) => choose(stored.problem, today.problem, today.problem, then) as Problem,
  );
  const isSame = meanings.some((meaning) => !problemDifference(stored.problem, meaning));
  // A refusal should name what the user changed, not a default.
  return isSame ? stored.problem : (meanings[0] ?? today.problem);
}
