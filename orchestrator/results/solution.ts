import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { RecordBatch, Schema, Table } from "apache-arrow";
import { AXES } from "../equations/axes.js";
import { toPrimitive } from "../equations/gas.js";
import {
  indicesIn,
  namedOf,
  newPlanarState,
  PLANAR_LENGTH,
  PLANAR_VARIABLES,
  unpack,
  variablesIn,
} from "../equations/state.js";
import { InputError } from "../errors.js";
import { Geometry } from "../forest/geometry.js";
import type { Problem } from "../problem/types.js";
import type { LeafState } from "../stepping/types.js";
import { type Arrow, arrowForFiles, arrowForUsers, batchOf, schemaOf, setBit, tableForFiles } from "./arrow.js";
import { ArrowFile, encodeArrowFile } from "./arrow-file.js";
import { CHECKPOINT_FILE } from "./checkpoint.js";
import { causeOf, type WriteOptions, writeWhole } from "./files.js";
import { checkFormat, metadataOf, storedIn } from "./format.js";
import { pointsOf } from "./points.js";

/** A row per node, or per subcell of a troubled cell. The schema's metadata holds the problem. */
export type Solution = Table;

export const FINAL_FILE = "final.arrow";

export type Leaf = Omit<LeafState, "bounds">;

/** Batches double from the first size to the second, so a small solution stays cheap. */
const BATCH_ROWS = [1 << 12, 1 << 16];

type ColumnType = "Float64" | "Uint32" | "Uint8" | "Bool";

function columnsOf({ domain }: Problem): [string, ColumnType][] {
  const dimension = domain.y ? 2 : 1;
  const reals = [...AXES.slice(0, dimension), "weight", ...variablesIn(dimension)];
  return [
    ["t", "Float64"],
    ["cell", "Uint32"],
    ["level", "Uint8"],
    ...reals.map((name): [string, ColumnType] => [name, "Float64"]),
    ["troubled", "Bool"],
  ];
}

function solutionSchema(arrow: Arrow, problem: Problem): Schema {
  const columns = Object.fromEntries(columnsOf(problem).map(([name, type]) => [name, new arrow[type]()]));
  return schemaOf(arrow, columns, metadataOf("solution", { problem }));
}

function allocate(rows: number) {
  const reals = () => new Float64Array(rows);
  const labels = { cell: new Uint32Array(rows), level: new Uint8Array(rows), troubled: new Uint8Array(rows / 8) };
  return { t: reals(), x: reals(), y: reals(), weight: reals(), ...labels, variables: PLANAR_VARIABLES.map(reals) };
}

function* batchesOf(
  arrow: Arrow,
  schema: Schema,
  problem: Problem,
  time: number,
  leaves: Iterable<Leaf>,
): Generator<RecordBatch> {
  const geometry = new Geometry(problem);
  const planar = geometry.dimension === 2;
  const points = pointsOf(problem.scheme.degree);
  const indices = indicesIn(geometry.dimension);
  const [conserved, state] = [newPlanarState(), newPlanarState()];
  let columns = allocate(BATCH_ROWS[0]);
  let row = 0;
  let cell = 0;

  const finish = (): RecordBatch => {
    columns.t.fill(time);
    const { variables, ...others } = columns;
    return batchOf(arrow, schema, row, { ...others, ...namedOf(variables) });
  };

  const append = ({ level, i, j, troubled, values }: Leaf): void => {
    const { offsets, weights } = points[Number(troubled)];
    const volume = geometry.volume(level);
    let at = 0;
    for (let b = 0; b < (planar ? offsets.length : 1); b++) {
      for (let a = 0; a < offsets.length; a++, row++) {
        toPrimitive(unpack(values, at, indices, conserved), problem.gamma, state);
        at += indices.length;
        for (let k = 0; k < PLANAR_LENGTH; k++) columns.variables[k][row] = state[k];
        columns.x[row] = geometry.position(0, level, i, offsets[a]);
        columns.y[row] = geometry.position(1, level, j, offsets[b]);
        columns.weight[row] = volume * (planar ? weights[a] * weights[b] : weights[a]);
        columns.cell[row] = cell;
        columns.level[row] = level;
        if (troubled) setBit(columns.troubled, row);
      }
    }
    cell++;
  };

  const mostRows = points[1].offsets.length ** geometry.dimension;
  for (const leaf of leaves) {
    if (row + mostRows > columns.t.length) {
      yield finish();
      columns = allocate(Math.min(2 * columns.t.length, BATCH_ROWS[1]));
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
  if (!problem?.domain?.x || !problem.mesh?.cells || !problem.scheme?.degree) {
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

/** Says so if a result was made with another gamma than the flow that it is to serve. */
export function otherGamma(name: string, gamma: number | undefined, other: string, wanted: number): string | undefined {
  if (gamma === undefined || Math.abs(gamma / wanted - 1) < 1e-12) return undefined;
  return `${name} was made with gamma = ${gamma}, and ${other} has gamma = ${wanted}.`;
}
