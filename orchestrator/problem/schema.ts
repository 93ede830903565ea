// This entry point of zod loads in a fifth of the time of its main one, and every command waits for it.
import { z } from "zod/v3";
import { type Document, valueAt } from "./document.js";
import { type KeyPath, keyName, plainKey, SettingError } from "./keys.js";
import { LIMITS } from "./limits.js";
import { didYouMean, listWords, nearestWord, quote } from "./suggest.js";
import type { InitialFunction } from "./types.js";

/** The version of the problem file's format. */
export const PROBLEM_FORMAT = 1;
export const DEFAULT_GAMMA = 1.4;

/** Each schema's message is what a valid value is, to follow "must be". */
const expecting = (message: string) => ({ errorMap: () => ({ message }) });

const real = (expected = "a finite number") => z.number(expecting(expected)).finite();
const positive = real("a positive number").positive();
const whole = (least: number, most: number) =>
  real(`a whole number from ${least} to ${most}`).int().min(least).max(most);
const text = z.string(expecting("text in quotes"));
const file = z.string(expecting("the path of a file")).min(1);

const formula = expecting("a finite number, or an expression in quotes");
const value = z.union([z.number(formula).finite(), z.string(formula)], formula);
const condition = z.preprocess((given) => (typeof given === "boolean" ? Number(given) : given), value);

const interval = z
  .tuple([real(), real()], expecting("two numbers, as in [0, 1]"))
  .refine(([low, high]) => low < high && Number.isFinite(high - low), "two numbers with the lower one first");

/** One of `words` or their synonyms, in any case. */
function word<const Word extends string>(words: Word[], synonyms: Record<string, NoInfer<Word>> = {}) {
  const meanings = new Map(words.map((word) => [plainKey(word), word]));
  for (const [synonym, word] of Object.entries(synonyms)) meanings.set(plainKey(synonym), word);
  const expected = listWords(words.map(quote));
  return z.string(expecting(expected)).transform((given, context) => {
    const meaning = meanings.get(plainKey(given));
    if (meaning) return meaning;
    const advice = didYouMean(given, [...words, ...Object.keys(synonyms)]);
    context.addIssue({ code: "custom", message: expected, params: { advice } });
    return z.NEVER;
  });
}

/** What other codes call our keys. They are refused, with our word as the advice. */
const OTHER_NAMES = new Map(
  Object.entries({
    rho: ["density", "dens", "d"],
    u: ["velocity", "vx", "velx", "ux"],
    v: ["vy", "vely", "uy"],
    p: ["pressure", "pres"],
    t_end: ["tmax", "t_max", "tlim", "t_final", "end_time", "final_time", "time"],
    cells: ["nx", "ny", "n", "resolution"],
    degree: ["order"],
    levels: ["max_level"],
    slope: ["limiter"],
    flux: ["riemann", "solver"],
    cfl: ["courant"],
    kind: ["type"],
    where: ["region", "if", "when"],
    boundary: ["bc", "boundaries"],
    mesh: ["grid"],
    parameters: ["params", "constants"],
  }).flatMap(([ours, theirs]) => theirs.map((name) => [name, ours])),
);

function adviseOnKey(key: string, keys: string[]): string {
  const ours = OTHER_NAMES.get(key);
  const nearest = ours && keys.includes(ours) ? ours : nearestWord(key, keys);
  if (nearest) return `Did you mean ${quote(nearest)}?`;
  const home = homeOf(key);
  if (home) return `It belongs in [${home}].`;
  if (key in problemSchema.shape) return "It belongs at the top of the file, above the first table.";
  return `The keys here are ${listWords(keys, "and")}.`;
}

function table<Shape extends z.ZodRawShape>(shape: Shape) {
  const keys = Object.keys(shape).filter((key) => key !== "derived" && key !== "inflow");
  const errorMap: z.ZodErrorMap = (issue): { message: string } => ({
    message:
      issue.code === "unrecognized_keys" ? adviseOnKey(issue.keys[0], keys) : `a table of ${listWords(keys, "and")}`,
  });
  return z.strictObject(shape, { errorMap });
}

const state = { rho: value.optional(), u: value.optional(), v: value.optional(), p: value.optional() };

const boundaryKind = word(["outflow", "wall", "periodic", "inflow"], {
  transmissive: "outflow",
  open: "outflow",
  "zero-gradient": "outflow",
  extrapolate: "outflow",
  "non-reflecting": "outflow",
  reflecting: "wall",
  reflective: "wall",
  reflect: "wall",
  slip: "wall",
  "slip-wall": "wall",
  solid: "wall",
  symmetry: "wall",
  cyclic: "periodic",
  fixed: "inflow",
  dirichlet: "inflow",
  inlet: "inflow",
  outlet: "outflow",
});

const segment = z.preprocess(
  (given) => (typeof given === "string" ? { kind: given } : given),
  table({ where: condition.optional(), kind: boundaryKind.optional(), ...state }),
);

const side = z.union(
  [boundaryKind, z.array(segment).min(1, "at least one segment")],
  expecting('"outflow", "wall", "periodic", "inflow", a table of rho, u, v and p, or a list of segments'),
);

const initial = z.union(
  [
    z.array(table({ where: condition.optional(), file: file.optional(), ...state })).min(1, "at least one block"),
    z.literal("function"),
    z.custom<InitialFunction>((given) => typeof given === "function"),
  ],
  expecting("one or more [[initial]] blocks, with rho and p"),
);

const region = table({ x: interval.optional(), y: interval.optional(), level: whole(0, LIMITS.levels).optional() });

const mesh = table({
  cells: z.array(real("a whole number of 1 or more").int().min(1), expecting("a number of cells, or [NX, NY] in 2D")),
  levels: whole(0, LIMITS.levels).default(0),
  tolerance: positive.optional(),
  adapt: z.boolean(expecting("true or false")).default(true),
  refine: z.array(region, expecting("[[mesh.refine]] blocks")).default([]),
});

const scheme = table({
  degree: whole(1, 9).default(4),
  flux: word(["rusanov", "hllc"], { llf: "rusanov", "local-lax-friedrichs": "rusanov" }).default("rusanov"),
  slope: word(["minmod", "mc"], { "monotonized-central": "mc", "monotonised-central": "mc" }).default("minmod"),
  detector: word(["shock-aware", "strict", "positivity"]).default("shock-aware"),
  cfl: positive.default(0.9),
  sweeps: whole(1, 10).optional(),
});

const named = <Entry extends z.ZodTypeAny>(entry: Entry) => z.record(entry, expecting("a table"));

const problemSchema = table({
  format: whole(1, PROBLEM_FORMAT).default(PROBLEM_FORMAT),
  name: z.preprocess((given) => (typeof given === "number" ? String(given) : given), text).default("problem"),
  description: text.optional(),
  gamma: real("a number above 1").gt(1).default(DEFAULT_GAMMA),
  t_end: real("a time of 0 or more").nonnegative(),
  parameters: named(real()).default({}),
  definitions: named(value).optional(),
  domain: table({ x: interval, y: interval.optional() }),
  boundary: table({ left: side, right: side, bottom: side.optional(), top: side.optional() }),
  initial,
  mesh,
  scheme: scheme.default({}),
  solution: table({
    exact: word(["riemann"]).optional(),
    file: file.optional(),
    time: real().nonnegative().optional(),
    ...state,
  }).optional(),
  presets: named(named(z.unknown())).optional(),
  inflow: z.record(z.enum(["left", "right", "bottom", "top"]), z.array(z.array(real()).length(5)).min(1)).optional(),
});

export type Validated = z.infer<typeof problemSchema>;

export const TOP_KEYS = Object.keys(problemSchema.shape);

/** The table that a key belongs in. */
export function homeOf(key: string): string | undefined {
  return Object.entries({ scheme, mesh }).find(([, { shape }]) => Object.hasOwn(shape, key))?.[0];
}

function show(given: unknown): string {
  if (typeof given === "string") return quote(given);
  if (Array.isArray(given)) return given.length > 4 ? "a longer list" : `[${given.map(show).join(", ")}]`;
  if (given instanceof Date) return "a date";
  return typeof given === "object" && given !== null ? "a table" : String(given).slice(0, 80);
}

/** In place of a failed choice, the faults of the option that the value was meant to be. */
function particulars(issue: z.ZodIssue): z.ZodIssue[] {
  if (issue.code !== "invalid_union") return [issue];
  const isParticular = (inner: z.ZodIssue) =>
    inner.path.length > issue.path.length || (inner.code === "custom" && inner.params?.advice !== undefined);
  const inner = issue.unionErrors.flatMap((error) => error.issues).filter(isParticular);
  return inner.length ? inner.flatMap(particulars) : [issue];
}

function explain(issue: z.ZodIssue, document: Document): SettingError {
  const { path, message } = issue;
  if (issue.code === "unrecognized_keys") {
    const [key] = issue.keys;
    const names = path.filter((name) => typeof name === "string").join(".");
    const place = path.length ? ` in ${typeof path.at(-1) === "number" ? `[[${names}]]` : `[${names}]`}` : "";
    return new SettingError([...path, key], `unknown key ${quote(key)}${place}. ${message}`);
  }
  // A bare word in a list of segments stands for its `kind`.
  const parent: KeyPath = path.slice(0, -1);
  const given = valueAt(document, typeof valueAt(document, parent) === "string" ? parent : path);
  const name = keyName(parent.at(-1) === "cells" ? parent : path);
  if (given === undefined) return new SettingError(path, `${name} is missing. It must be ${message}.`);
  const advice = (issue.code === "custom" && issue.params?.advice) || "";
  return new SettingError(path, `${name} must be ${message}, not ${show(given)}.${advice}`);
}

/** Checks each key and value on its own, and fills in the defaults that depend on nothing else. */
export function validate(document: Document): Validated {
  const result = problemSchema.safeParse(document);
  if (result.success) return result.data;
  const issues = result.error.issues.flatMap(particulars);
  // A misspelt key is the cause of the missing one.
  throw explain(issues.find((issue) => issue.code === "unrecognized_keys") ?? issues[0], document);
}
