import { AXES, GEOMETRIES, SIDE_NAMES } from "../../axes.js";
import { DEFAULT_GAMMA } from "../../systems/index.js";
import { MOST_TRACERS, PLANAR_VARIABLES, VARIABLES, VELOCITY_NAMES } from "../../systems/state.js";
import { type KeyPath, keyName, plainKey, SettingError } from "../keys.js";
import { LIMITS } from "../limits.js";
import { listWords, nearestWord, quote } from "../suggest.js";
import type { InitialFunction } from "../types.js";
import { type Document, isTable, valueAt } from "./document.js";
import { MISNOMER } from "./misnomer.js";
import * as z from "./zod.js";

/** The version of the problem file's format. */
export const PROBLEM_FORMAT = 1;

// Each schema's message is what a valid value is, to follow "must be".

const real = (expected = "a finite number") => z.number(expected);
const positive = real("a positive number").check(z.gt(0));
const isWhole = z.refine<number>(Number.isInteger);
const whole = (least: number, most: number) =>
  real(`a whole number from ${least} to ${most}`).check(isWhole, z.gte(least), z.lte(most));
const text = z.string("text in quotes");
const file = z.string("the path of a file").check(z.minLength(1));

/** Applies `change` to a value, and checks the outcome against `schema`. */
const after = <Schema extends z.ZodMiniType>(change: (given: unknown) => unknown, schema: Schema) =>
  z.pipe(z.transform(change), schema);

const value = z.union([z.number(), z.string()], "a finite number, or an expression in quotes");
const condition = after((given) => (typeof given === "boolean" ? Number(given) : given), value);

const columnExpressions = z.record(
  z.string(),
  z.string('an expression in quotes, such as "10^logRho", or "column_3" for the third column'),
);

const columns = after(
  (given) => (typeof given === "string" ? given.trim().split(/\s*,\s*|\s+/) : given),
  z.union(
    [z.array(text).check(z.refine((names) => names.length >= 2, "a list of two names or more")), columnExpressions],
    'a list of names, as in ["x", "rho", "u", "p"], or a table of expressions, as in { x = "10^logR", rho = "d" }',
  ),
);

const TWO_COLUMNS = 'the columns of T and the function, by number from 1 or by heading, as in [1, 5] or ["T", "net"]';

const coolingColumns = z.union(
  [
    z
      .array(z.union([z.number(), z.string()], "a number from 1, or a heading"))
      .check(
        z.refine(
          (pair) =>
            pair.length === 2 && pair.every((one) => typeof one === "string" || (Number.isInteger(one) && one > 0)),
          TWO_COLUMNS,
        ),
      ),
    columnExpressions,
  ],
  TWO_COLUMNS,
);

const interval = z
  .tuple([real(), real()], "two numbers, as in [0, 1]")
  .check(z.refine(([low, high]) => low < high && Number.isFinite(high - low), "two numbers with the lower one first"));

/** One of `words` or their synonyms, in any case. */
function word<const Word extends string>(words: Word[], synonyms: Record<string, NoInfer<Word>> = {}) {
  const meanings = new Map(words.map((word) => [plainKey(word), word]));
  for (const [synonym, word] of Object.entries(synonyms)) meanings.set(plainKey(synonym), word);
  const expected = listWords(words.map(quote));
  const meaningOf = z.transform((given: string, { issues }) => {
    const meaning = meanings.get(plainKey(given));
    if (meaning) return meaning;
    const nearest = nearestWord(given, [...words, ...Object.keys(synonyms)]);
    const advice = nearest ? ` Did you mean ${quote(nearest === MISNOMER ? synonyms[nearest] : nearest)}?` : "";
    issues.push({ code: "custom", input: given, message: expected, params: { advice } });
    return z.NEVER;
  });
  return z.pipe(z.string(expected), meaningOf);
}

/** What other codes call our keys. They are refused, with our word as the advice. */
const OTHER_NAMES = new Map(
  Object.entries({
    rho: ["density", "dens", "d"],
    u: ["velocity", "vx", "velx", "ux"],
    v: ["vy", "vely", "uy"],
    w: ["vz", "velz", "uz"],
    tracers: ["scalars", "species"],
    geometry: ["coordinates", "coord"],
    potential: ["phi"],
    function: ["lambda", "rate"],
    every: ["dt", "interval"],
    p: ["pressure", "pres"],
    T: ["t", "temperature", "temp"],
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
  if (key === "geometry") return "It belongs in [domain].";
  if (TOP_KEYS.includes(key)) return "It belongs at the top of the file, above the first table.";
  return `The keys here are ${listWords(keys, "and")}.`;
}

function table<Shape extends z.core.$ZodLooseShape>(shape: Shape) {
  const keys = Object.keys(shape).filter((key) => !["derived", "inflow", "coldest"].includes(key));
  const error = (issue: z.core.$ZodRawIssue): string =>
    issue.code === "unrecognized_keys" ? adviseOnKey(issue.keys[0], keys) : `a table of ${listWords(keys, "and")}`;
  // To zod, a date would be an empty table.
  return after((given) => (isTable(given) ? given : null), z.strictObject(shape, { error }));
}

/** Keys that may each hold the same kind of value. */
function anyOf<Key extends string, Entry extends z.ZodMiniType>(keys: readonly Key[], entry: Entry) {
  const optional = z.optional(entry);
  return Object.fromEntries(keys.map((key) => [key, optional])) as Record<Key, typeof optional>;
}

const named = <Entry extends z.ZodMiniType>(entry: Entry, expected = "a table") =>
  z.record(z.string(), entry, expected);

const state = {
  ...anyOf([...VARIABLES, "T"], value),
  tracers: z.optional(named(value, "a table of fractions, as in { cloud = 1 }")),
};

const boundaryKind = word(["outflow", "wall", "periodic", "inflow", "axis"], {
  transmissive: "outflow",
  open: "outflow",
  "zero-gradient": "outflow",
  extrapolate: "outflow",
  [MISNOMER]: "outflow",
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

const segment = after(
  (given) => (typeof given === "string" ? { kind: given } : given),
  table({ where: z.optional(condition), kind: z.optional(boundaryKind), ...state }),
);

const side = z.union(
  [boundaryKind, z.array(segment).check(z.minLength(1, "at least one segment"))],
  `"outflow", "wall", "periodic", "inflow", "axis", a table of ${listWords(PLANAR_VARIABLES, "and")}, or a list of segments`,
);

const block = table({ where: z.optional(condition), file: z.optional(file), columns: z.optional(columns), ...state });

const initial = z.union(
  [
    z.array(block).check(z.minLength(1, "at least one block")),
    z.literal("function"),
    z.custom<InitialFunction>((given) => typeof given === "function"),
  ],
  "one or more [[initial]] blocks, with rho and p",
);

const region = table({ ...anyOf(AXES, interval), level: z.optional(whole(0, LIMITS.levels)) });

const mesh = table({
  cells: z.array(
    real("a whole number of 1 or more").check(isWhole, z.gte(1)),
    "a number of cells, or [NX, NY] in 2D, or [NX, NY, NZ] in 3D",
  ),
  levels: z.prefault(whole(0, LIMITS.levels), 0),
  tolerance: z.optional(positive),
  adapt: z.prefault(z.boolean("true or false"), true),
  refine: z.prefault(z.array(region, "[[mesh.refine]] blocks"), []),
});

const scheme = table({
  degree: z.prefault(whole(1, 9), 4),
  flux: z.prefault(word(["rusanov", "hllc"], { llf: "rusanov", "local-lax-friedrichs": "rusanov" }), "hllc"),
  slope: z.prefault(
    word(["minmod", "mc", "thinc"], { "monotonized-central": "mc", "monotonised-central": "mc" }),
    "thinc",
  ),
  detector: z.prefault(word(["shock-aware", "strict", "positivity"]), "shock-aware"),
  cfl: z.prefault(positive, 0.9),
  sweeps: z.optional(whole(1, 10)),
});

const profile = z.array(z.array(real(), "a place and a state"), "a list of rows").check(z.minLength(1));

const geometry = word([...GEOMETRIES], { planar: "cartesian", axisymmetric: "cylindrical" });

const tracers = z
  .array(z.string("a name in quotes"), 'a list of names, as in ["cloud"]')
  .check(z.refine((names) => names.length <= MOST_TRACERS, `a list of at most ${MOST_TRACERS} names`));

const notNegative = real("a number of 0 or more").check(z.gte(0));

const cooling = table({
  function: z.optional(value),
  file: z.optional(file),
  columns: z.optional(coolingColumns),
  log: z.optional(z.boolean("true or false")),
  scale: z.optional(notNegative),
  floor: z.optional(notNegative),
  table: z.optional(z.array(z.tuple([real(), real()], "T and the function"), "two rows or more").check(z.minLength(2))),
  coldest: z.optional(positive),
});

const history = table({
  every: z.optional(positive),
  integrals: z.optional(named(value, 'a table of expressions, as in { kinetic = "rho * u^2 / 2" }')),
  probes: z.optional(
    named(z.array(real(), "a point, as in [0.1, 0.5]"), "a table of points, as in { gauge = [0.1, 0.5] }"),
  ),
});

const problemSchema = table({
  format: z.prefault(whole(1, PROBLEM_FORMAT), PROBLEM_FORMAT),
  name: after((given = "problem") => (typeof given === "number" ? String(given) : given), text),
  description: z.optional(text),
  gamma: z.prefault(real("a number above 1").check(z.gt(1)), DEFAULT_GAMMA),
  sound_speed: z.optional(positive),
  gas_constant: z.optional(positive),
  velocities: z.optional(z.array(word([...VELOCITY_NAMES]), 'a list of names, as in ["u", "w"]')),
  tracers: z.optional(tracers),
  t_end: real("a time of 0 or more").check(z.gte(0)),
  parameters: z.prefault(named(real()), {}),
  definitions: z.optional(named(value)),
  domain: table({ geometry: z.optional(geometry), x: interval, y: z.optional(interval), z: z.optional(interval) }),
  boundary: table({ left: side, right: side, ...anyOf(["bottom", "top", "back", "front"] as const, side) }),
  initial,
  gravity: z.optional(table({ potential: value })),
  cooling: z.optional(cooling),
  history: z.optional(history),
  mesh,
  scheme: z.prefault(scheme, {}),
  solution: z.optional(
    table({
      exact: z.optional(word(["riemann"])),
      file: z.optional(file),
      columns: z.optional(columns),
      time: z.optional(real().check(z.gte(0))),
      radial: z.optional(z.array(real(), "a point, as in [0, 0]")),
      ...state,
    }),
  ),
  presets: z.optional(named(named(z.unknown()))),
  inflow: z.optional(table(anyOf(SIDE_NAMES, profile))),
});

export type Validated = z.infer<typeof problemSchema>;

export const TOP_KEYS: string[] = Object.keys(problemSchema.def.out.shape);

/** The table that a key belongs in. */
export function homeOf(key: string): string | undefined {
  return Object.entries({ scheme, mesh }).find(([, { def }]) => Object.hasOwn(def.out.shape, key))?.[0];
}

type Issue = z.core.$ZodIssue;

function show(given: unknown): string {
  if (typeof given === "string") return quote(given);
  if (Array.isArray(given)) return given.length > 4 ? "a longer list" : `[${given.map(show).join(", ")}]`;
  if (given instanceof Date) return "a date";
  return typeof given === "object" && given !== null ? "a table" : String(given).slice(0, 80);
}

/** Where a value fits no option of a union, gives the faults of the option that it was evidently meant to be. */
function particulars(issue: Issue): Issue[] {
  if (issue.code !== "invalid_union") return [issue];
  const inner = issue.errors
    .flat()
    .filter((fault) => fault.path.length > 0 || (fault.code === "custom" && fault.params?.advice !== undefined));
  if (inner.length === 0) return [issue];
  return inner.flatMap((fault) => particulars({ ...fault, path: [...issue.path, ...fault.path] }));
}

function explain(issue: Issue, document: Document): SettingError {
  const [path, message] = [issue.path as KeyPath, issue.message];
  if (issue.code === "unrecognized_keys") {
    const [key] = issue.keys;
    const names = path.filter((name) => typeof name === "string").join(".");
    const place = path.length ? ` in ${typeof path.at(-1) === "number" ? `[[${names}]]` : `[${names}]`}` : "";
    const isTracer = Array.isArray(document.tracers) && document.tracers.some((name) => plainKey(String(name)) === key);
    const advice = isTracer ? `A tracer's fraction is written as tracers = { ${key} = 1 }.` : message;
    return new SettingError([...path, key], `unknown key ${quote(key)}${place}. ${advice}`);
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
  // An unknown key is reported first, since a misspelling also makes the right key seem to be missing.
  throw explain(issues.find((issue) => issue.code === "unrecognized_keys") ?? issues[0], document);
}
