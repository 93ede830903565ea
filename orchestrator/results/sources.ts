import { type Makeup, makeupOf, PLANAR_LENGTH, PLANAR_VARIABLES, VELOCITY } from "../equations/state.js";
import { InputError } from "../errors.js";
import { filePath } from "../problem/files.js";
import { locatorOf } from "../problem/keys.js";
import type { StateSource } from "../problem/state.js";
import type { Extent } from "../problem/term.js";
import type { InitialBlock, Problem } from "../problem/types.js";
import { Field } from "./field.js";
import { otherGamma } from "./solution.js";
import { isPlainTable, openTable } from "./tables.js";

interface Opened {
  dimension: number;
  at: StateSource;
  gamma?: number;
  warnings?: string[];
}

/** The faces of the subcells of each troubled cell that reaches into an extent, along x and y. */
function subcellFaces(field: Field, { low, high }: Extent): number[][] {
  const faces: number[][] = [[], []];
  const subcells = 2 * field.degree + 1;
  for (const cell of field.cellsIn(low, high)) {
    for (let k = 0; field.troubled[cell] && k <= subcells; k++) {
      for (const [axis, list] of faces.entries()) list.push(field.position(cell, axis, k / subcells - 0.5));
    }
  }
  return faces;
}

function openResult(path: string): Opened {
  const field = new Field(path);
  const { domain } = field.problem;
  const within = (position: number, [low, high]: [number, number]) =>
    position >= low - 1e-12 * (high - low) && position <= high + 1e-12 * (high - low);

  const at: StateSource = (x, y, _z, out) => {
    if (!within(x, domain.x) || (domain.y && !within(y, domain.y))) return false;
    field.at(x, y, out.fill(0).subarray(0, PLANAR_LENGTH));
    return true;
  };
  // In 1D it costs little to follow every step from subcell to subcell.
  if (domain.y) at.grain = (x, y) => field.width(field.locate(x, y), 0) / (2 * field.degree + 1);
  if (domain.y) at.steps = (extent) => subcellFaces(field, extent);
  return { dimension: field.dimension, gamma: field.problem.gamma, at };
}

function open({ columns }: InitialBlock, path: string, { dimension, tracers }: Makeup, place: () => string): Opened {
  if (isPlainTable(path)) return openTable(path, { vacuum: false, dimension, tracers, columns });
  if (columns) throw new InputError(`${place()}: ${path} is a result, which names its own columns. Remove "columns".`);
  return openResult(path);
}

/** Reads the file of each initial block that has one. In a 2D problem, a 1D file holds at every y. */
export function openSources(problem: Problem, warn?: (message: string) => void): (StateSource | undefined)[] {
  const blocks = Array.isArray(problem.initial) ? problem.initial : [];
  const makeup = makeupOf(problem);
  const { dimension } = makeup;
  const opened = new Map<string, Opened>();
  const warnings = new Set<string>();
  const sources = blocks.map((block, i) => {
    const { file, columns } = block;
    if (file === undefined) return undefined;
    const place = () => locatorOf(problem)(["initial", i, "file"]);
    const key = JSON.stringify([file, columns]);
    const source = opened.get(key) ?? open(block, filePath(file), makeup, place);
    opened.set(key, source);
    if (source.dimension > dimension)
      throw new InputError(`${place()}: ${file} is 2D, and this problem is 1D. Add y to [domain].`);
    // What the block gives itself is not taken from the file.
    if (VELOCITY.every((k) => block[PLANAR_VARIABLES[k]] === undefined))
      for (const warning of source.warnings ?? []) warnings.add(warning);
    const clash = block.p === undefined && otherGamma(file, source.gamma, "this problem", problem.gamma);
    if (clash) warnings.add(`${place()}: ${clash} Its pressure is kept, so its energy changes.`);
    return source.at;
  });
  for (const warning of warnings) warn?.(warning);
  return sources;
}
