import { AXES, radialPower } from "../axes.js";
import { InputError } from "../errors.js";
import { type StateSource, toFraction } from "../problem/conditions/state.js";
import type { Extent } from "../problem/expression/term.js";
import { filePath } from "../problem/files.js";
import { locatorOf } from "../problem/keys.js";
import { listWords, quote } from "../problem/suggest.js";
import type { InitialBlock, Problem } from "../problem/types.js";
import { systemOf } from "../systems/index.js";
import { FIRST_TRACER, newState, VARIABLES, VELOCITY } from "../systems/state.js";
import type { System } from "../systems/system.js";
import { Field } from "./field.js";
import { otherGamma, otherGeometry } from "./solution.js";
import { isPlainTable, openTable } from "./tables.js";

interface Opened {
  dimension: number;
  at: StateSource;
  /** That of a result. */
  problem?: Problem;
  /** Those of a table. */
  warnings?: string[];
  variables?: string[];
  passedOver?: string[];
}

/** The faces of the subcells of each troubled cell that reaches into an extent, along each axis. */
function subcellFaces(field: Field, { low, high }: Extent): number[][] {
  const faces: number[][] = Array.from({ length: field.dimension }, () => []);
  const subcells = 2 * field.degree + 1;
  for (const cell of field.cellsIn(low, high)) {
    for (let k = 0; field.troubled[cell] && k <= subcells; k++) {
      for (const [axis, list] of faces.entries()) list.push(field.position(cell, axis, k / subcells - 0.5));
    }
  }
  return faces;
}

/** Tracers go by name. */
function openResult(path: string, { names }: System): Opened {
  const field = new Field(path);
  const { domain } = field.problem;
  const within = (position: number, span?: [number, number]) =>
    !span || Math.max(span[0] - position, position - span[1]) <= 1e-12 * (span[1] - span[0]);
  const state = newState(field.system);
  const origins = names.map((name) => field.system.names.indexOf(name));

  const at: StateSource = (x, y, z, out) => {
    if (!within(x, domain.x) || !within(y, domain.y) || !within(z, domain.z)) return false;
    field.stateAt(x, y, z, state);
    for (let k = 0; k < FIRST_TRACER; k++) out[k] = state[k];
    for (let k = FIRST_TRACER; k < out.length; k++) out[k] = origins[k] < 0 ? 0 : toFraction(state[origins[k]]);
    return true;
  };
  // In 1D it costs little to follow every step from subcell to subcell.
  if (domain.y) at.grain = (x, y, z) => field.width(field.locate(x, y, z), 0) / (2 * field.degree + 1);
  if (domain.y) at.steps = (extent) => subcellFaces(field, extent);
  return { dimension: field.dimension, problem: field.problem, at };
}

function open({ columns }: InitialBlock, path: string, system: System, place: () => string): Opened {
  const { dimension, tracers } = system;
  if (isPlainTable(path)) return openTable(path, { vacuum: false, dimension, tracers, columns });
  if (columns) throw new InputError(`${place()}: ${path} is a result, which names its own columns. Remove "columns".`);
  return openResult(path, system);
}

/** What a block loses or changes of the earlier problem whose result it reads. */
function differences({ file = "", p }: InitialBlock, earlier: Problem, problem: Problem): string[] {
  const clash = p === undefined && otherGamma(file, earlier.gamma, "this problem", problem.gamma);
  const reshaped = otherGeometry(file, earlier.domain, "this problem", problem.domain);
  const lost = (earlier.tracers ?? []).filter((name) => !problem.tracers?.includes(name));
  return [
    clash && `${clash} Its pressure is kept, so its energy changes.`,
    reshaped && `${reshaped} Its states keep their x, so their mass changes.`,
    lost.length > 0 &&
      `${file} has tracers that this problem does not declare. These are passed over: ${listWords(lost.map(quote), "and")}.`,
  ].filter((message) => typeof message === "string");
}

/** A tracer's column under another name would be lost without a word. */
function unreadTracers(
  block: InitialBlock,
  { variables = [], passedOver = [] }: Opened,
  { tracers }: System,
): string[] {
  const absent = tracers.filter((name) => !variables.includes(name) && block.tracers?.[name] === undefined);
  if (absent.length === 0 || passedOver.length === 0) return [];
  const [names, others] = [absent, passedOver.slice(0, 12)].map((list) => listWords(list.map(quote), "and"));
  return [`${block.file} has no column for ${names}, which it gives as 0. These are passed over: ${others}.`];
}

/** Reads the file of each initial block that has one. A file holds all along the axes that it lacks. */
export function openSources(problem: Problem, warn?: (message: string) => void): (StateSource | undefined)[] {
  const blocks = Array.isArray(problem.initial) ? problem.initial : [];
  const system = systemOf(problem);
  const { dimension } = system;
  const opened = new Map<string, Opened>();
  const warnings = new Set<string>();
  const sources = blocks.map((block, i) => {
    const { file, columns } = block;
    if (file === undefined) return undefined;
    const place = () => locatorOf(problem)(["initial", i, "file"]);
    const key = JSON.stringify([file, columns]);
    const source = opened.get(key) ?? open(block, filePath(file), system, place);
    opened.set(key, source);
    if (source.dimension > dimension) {
      const axes = listWords(AXES.slice(dimension, source.dimension), "and");
      const mustBeFlat = radialPower(problem.domain) + source.dimension > 3;
      const advice = `Add ${axes} to [domain]${mustBeFlat ? ", and change its geometry" : ""}.`;
      throw new InputError(`${place()}: ${file} is ${source.dimension}D, and this problem is ${dimension}D. ${advice}`);
    }
    // What the block gives itself is not taken from the file.
    if (VELOCITY.every((k) => block[VARIABLES[k]] === undefined))
      for (const warning of source.warnings ?? []) warnings.add(warning);
    const messages = source.problem
      ? differences(block, source.problem, problem)
      : unreadTracers(block, source, system);
    for (const message of messages) warnings.add(`${place()}: ${message}`);
    return source.at;
  });
  for (const warning of warnings) warn?.(warning);
  return sources;
}
