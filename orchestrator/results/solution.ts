import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { RecordBatch, Schema, Table } from "apache-arrow";
import { AXES, radialPower } from "../axes.js";
import { InputError } from "../errors.js";
import { Geometry } from "../forest/geometry.js";
import type { LeafState } from "../mesh/leaves.js";
import type { Domain, Problem } from "../problem/types.js";
import { systemOf } from "../systems/index.js";
import { newState, unpack } from "../systems/state.js";
import { type Arrow, arrowForFiles, arrowForUsers, batchOf, schemaOf, setBit, tableForFiles } from "./arrow.js";
import { ArrowFile, encodeArrowFile } from "./arrow-file.js";
import { CHECKPOINT_FILE } from "./checkpoint.js";
import { causeOf, type WriteOptions, writeWhole } from "./files.js";
import { checkFormat, metadataOf, storedIn } from "./format.js";
import { pointsOf, radialFactor } from "./points.js";

/** A row per node, or per subcell of a troubled cell. The schema's metadata holds the problem. */
export type Solution = Table;

export const FINAL_FILE = "final.arrow";

export type Leaf = Omit<LeafState, "bounds">;

/** Batches double from the first size to the second, so a small solution stays cheap. */
const BATCH_ROWS = [1 << 12, 1 << 16];

type ColumnType = "Float64" | "Uint32" | "Uint8" | "Bool";

/** The columns of real numbers that differ from row to row. */
function realsOf(problem: Problem): string[] {
  const { dimension, columns } = systemOf(problem);
  return [...AXES.slice(0, dimension), "weight", ...columns];
}

function columnsOf(problem: Problem): [string, ColumnType][] {
  return [
    ["t", "Float64"],
    ["cell", "Uint32"],
    ["level", "Uint8"],
    ...realsOf(problem).map((name): [string, ColumnType] => [name, "Float64"]),
    ["troubled", "Bool"],
  ];
}

function solutionSchema(arrow: Arrow, problem: Problem): Schema {
  const columns = Object.fromEntries(columnsOf(problem).map(([name, type]) => [name, new arrow[type]()]));
  return schemaOf(arrow, columns, metadataOf("solution", { problem }));
}

function allocate(rows: number, names: string[]) {
  const labels = {
    cell: new Uint32Array(rows),
    level: new Uint8Array(rows),
    troubled: new Uint8Array(Math.ceil(rows / 8)),
  };
  return { t: new Float64Array(rows), ...labels, reals: names.map(() => new Float64Array(rows)) };
}

function* batchesOf(
  arrow: Arrow,
  schema: Schema,
  problem: Problem,
  time: number,
  leaves: Iterable<Leaf>,
): Generator<RecordBatch> {
  const geometry = new Geometry(problem);
  const system = systemOf(problem);
  const { dimension, indices, columnIndices } = system;
  const power = radialPower(problem.domain);
  const points = pointsOf(problem.scheme.degree);
  const mostRows = points[1].offsets.length ** dimension;
  const names = realsOf(problem);
  const [conserved, state] = [newState(system), newState(system)];
  let columns = allocate(Math.max(BATCH_ROWS[0], mostRows), names);
  let row = 0;
  let cell = 0;

  const finish = (): RecordBatch => {
    columns.t.fill(time);
    const { reals, ...others } = columns;
    return batchOf(arrow, schema, row, { ...others, ...Object.fromEntries(names.map((name, k) => [name, reals[k]])) });
  };

  const append = ({ level, i, j, k, troubled, values }: Leaf): void => {
    const { offsets, weights } = points[Number(troubled)];
    const { reals } = columns;
    const volume = geometry.volume(level);
    const subcell = troubled ? geometry.width(0, level) / offsets.length : 0;
    let at = 0;
    for (let c = 0; c < (dimension > 2 ? offsets.length : 1); c++) {
      for (let b = 0; b < (dimension > 1 ? offsets.length : 1); b++) {
        const across = (dimension > 1 ? weights[b] : 1) * (dimension > 2 ? weights[c] : 1);
        for (let a = 0; a < offsets.length; a++, row++, at += indices.length) {
          system.toPrimitive(unpack(values, at, indices, conserved), state);
          for (let m = 0; m < columnIndices.length; m++) reals[dimension + 1 + m][row] = state[columnIndices[m]];
          reals[0][row] = geometry.position(0, level, i, offsets[a]);
          if (dimension > 1) reals[1][row] = geometry.position(1, level, j, offsets[b]);
          if (dimension > 2) reals[2][row] = geometry.position(2, level, k, offsets[c]);
          reals[dimension][row] = volume * (weights[a] * across) * radialFactor(power, reals[0][row], subcell);
          columns.cell[row] = cell;
          columns.level[row] = level;
          if (troubled) setBit(columns.troubled, row);
        }
      }
    }
    cell++;
  };

  for (const leaf of leaves) {
    if (row + mostRows > columns.t.length) {
      yield finish();
      columns = allocate(Math.min(2 * columns.t.length, BATCH_ROWS[1]), names);
      row = 0;
    }
    append(leaf);
  }
  yield finish();
}

/** The solution that these leaves hold. Each leaf is read before the next is asked for. */
export function solutionTable(
  problem: Problem,
  time: number,
  leaves: Iterable<Leaf>,
  arrow: Arrow = arrowForFiles(),
): Solution {
  const schema = solutionSchema(arrow, problem);
  return new arrow.Table(schema, [...batchesOf(arrow, schema, problem, time, leaves)]);
}

/** Writes the same table to a file, without ever holding more than a batch of it. */
export function writeLeaves(
  path: string,
  problem: Problem,
  time: number,
  leaves: Iterable<Leaf>,
  options?: WriteOptions,
): Promise<void> {
  const arrow = arrowForFiles();
  const schema = solutionSchema(arrow, problem);
  return writeWhole(path, encodeArrowFile(schema, batchesOf(arrow, schema, problem, time, leaves)), options);
}

/** Saves a solution as an Arrow file, whole or not at all. */
export async function writeSolution(path: string, solution: Solution): Promise<void> {
  problemIn("the table", solution.schema);
  const own = await tableForFiles(solution);
  await writeWhole(path, encodeArrowFile(own.schema, own.batches));
}

/** The problem in a solution's schema. Refuses any other schema. */
function problemIn(source: string, schema: Schema): Problem {
  checkFormat(source, schema, "solution");
  const problem = storedIn<Problem>(source, schema, "problem");
  if (!problem?.domain?.x || !problem.mesh?.cells || !problem.scheme?.degree || !problem.gamma) {
    throw new InputError(`${source} is damaged: the problem in its metadata is incomplete.`);
  }
  for (const [name, type] of columnsOf(problem)) {
    if (String(schema.fields.find((field) => field.name === name)?.type) !== type) {
      const columns = schema.fields.map((field) => `${field.name} (${field.type})`).join(", ");
      throw new InputError(`${source} has no column ${name} of type ${type}. It has ${columns}.`);
    }
  }
  return problem;
}

/** A solution that can be read a batch at a time. */
export interface SolutionSource {
  /** What to call it in a message. */
  name: string;
  schema: Schema;
  problem: Problem;
  rowCount: number;
  batches: Iterable<RecordBatch>;
}

/** The path of a folder's final solution. Without one, says what the folder does hold. */
function finalIn(folder: string): string {
  const path = join(folder, FINAL_FILE);
  if (existsSync(path)) return path;
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => name.endsWith(".arrow"));
  } catch (error) {
    throw new InputError(`cannot read ${folder}: ${causeOf(error)}.`);
  }
  const listed = names.length > 4 ? [...names.slice(0, 2), "...", ...names.slice(-1)] : names;
  const held = names.length > 0 ? `It holds ${listed.join(", ")}.` : "It holds no Arrow file.";
  const advice = names.includes(CHECKPOINT_FILE) ? ' Its run is unfinished: "aderdg resume" continues it.' : "";
  throw new InputError(`${folder} has no ${FINAL_FILE}. ${held}${advice}`);
}

/** Hands `read` a table, an Arrow file or a result folder's final solution, once it is known to be a solution. */
export function withSolution<T>(solution: Solution | string, read: (source: SolutionSource) => T, arrow?: Arrow): T {
  if (typeof solution !== "string") {
    if (!solution?.schema) throw new InputError("expected a solution: an Arrow table, or the path of a result.");
    const { schema, numRows, batches } = solution;
    return read({ name: "the table", schema, problem: problemIn("the table", schema), rowCount: numRows, batches });
  }
  const name = isFolder(solution) ? finalIn(solution) : solution;
  const file = new ArrowFile(name);
  try {
    const { schema } = file;
    const problem = problemIn(name, schema);
    return read({ name, schema, problem, rowCount: file.countRows(), batches: file.batches(arrow) });
  } finally {
    file.close();
  }
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Reads a solution from an Arrow file, or the final one from a result folder. */
export async function readSolution(path: string): Promise<Solution> {
  const arrow = await arrowForUsers();
  return withSolution(path, ({ batches }) => new arrow.Table([...batches]), arrow);
}

/** The resolved problem that a solution came from. */
export function problemOf(solution: Solution | string): Problem {
  return withSolution(solution, ({ problem }) => problem);
}

/** Says so if a result was made with another gas than the flow that it is to serve. */
export function otherGas(name: string, made: Problem | undefined, other: string, wanted: Problem): string | undefined {
  if (!made) return undefined;
  const [theirs, ours] = [systemOf(made), systemOf(wanted)];
  if (theirs.name === ours.name && Math.abs(theirs.constants[0] / ours.constants[0] - 1) < 1e-12) return undefined;
  return `${name} was made with ${theirs.setting}, and ${other} has ${ours.setting}.`;
}

/** Says so if a result has another geometry than the flow that it is to serve. */
export function otherGeometry(
  name: string,
  domain: Domain | undefined,
  other: string,
  wanted: Domain,
): string | undefined {
  if (!domain || radialPower(domain) === radialPower(wanted)) return undefined;
  return `${name} is ${domain.geometry ?? "cartesian"}, and ${other} is ${wanted.geometry ?? "cartesian"}.`;
}
