import type { Data, RecordBatch, Schema } from "apache-arrow";
import type { LeafState } from "../mesh/leaves.js";
import type { Problem } from "../problem/types.js";
import type { SolverState } from "../stepping/types.js";
import { arrowForFiles, batchOf, columnOf, schemaOf, setBit, vectorOf } from "./arrow.js";
import { ArrowFile, encodeArrowFile } from "./arrow-file.js";
import { type WriteOptions, writeWhole } from "./files.js";
import { checkFormat, metadataOf, storedIn } from "./format.js";

export const CHECKPOINT_FILE = "checkpoint.arrow";

/** Snapshots at the given times, or `count` in every `span` of time. */
export type SnapshotPlan = { times: number[] } | { count: number; span: number };

/** What a run carries from one invocation to the next, besides the solver. */
export interface RunRecord {
  kernel: string;
  wallSeconds: number;
  checkpointEvery: number;
  snapshotPlan: SnapshotPlan;
  /** The time of each snapshot so far. */
  snapshots: number[];
}

export interface Checkpoint {
  problem: Problem;
  solver: SolverState;
  run: RunRecord;
  leaves: Iterable<LeafState>;
}

const BATCH_LEAVES = 1 << 11;
/** A batch must hold the largest leaf: a troubled one of degree 6 in 3D with eight tracers has 28,561 values. */
const BATCH_VALUES = 1 << 15;

function checkpointSchema({ problem, solver, run }: Checkpoint): Schema {
  const arrow = arrowForFiles();
  const real = new arrow.Float64();
  const reals = new arrow.List(new arrow.Field("item", real, false));
  const columns = {
    level: new arrow.Uint8(),
    i: real,
    j: real,
    ...(problem.domain.z && { k: real }),
    troubled: new arrow.Bool(),
  };
  return schemaOf(
    arrow,
    { ...columns, values: reals, bounds: reals },
    metadataOf("checkpoint", { problem, solver, run }),
  );
}

/** A column with a list of numbers in each row. */
class Lists {
  private readonly offsets = new Int32Array(BATCH_LEAVES + 1);
  private readonly numbers: Float64Array;

  constructor(capacity: number) {
    this.numbers = new Float64Array(capacity);
  }

  fits(row: number, list: Float64Array): boolean {
    return this.offsets[row] + list.length <= this.numbers.length;
  }

  set(row: number, list: Float64Array): void {
    this.numbers.set(list, this.offsets[row]);
    this.offsets[row + 1] = this.offsets[row] + list.length;
  }

  column(length: number): Data {
    const arrow = arrowForFiles();
    const child = columnOf(arrow, new arrow.Float64(), this.offsets[length], this.numbers);
    const type = new arrow.List(new arrow.Field("item", child.type, false));
    return arrow.makeData({ type, length, nullCount: 0, valueOffsets: this.offsets.subarray(0, length + 1), child });
  }
}

/** The batches share their arrays: each must be encoded before the next is asked for. */
function* batchesOf(schema: Schema, leaves: Iterable<LeafState>): Generator<RecordBatch> {
  const [level, troubled] = [new Uint8Array(BATCH_LEAVES), new Uint8Array(BATCH_LEAVES / 8)];
  const [i, j, k] = [0, 1, 2].map(() => new Float64Array(BATCH_LEAVES));
  const [values, bounds] = [new Lists(BATCH_VALUES), new Lists(BATCH_VALUES)];
  let row = 0;
  const finish = (): RecordBatch => {
    const lists = { values: values.column(row), bounds: bounds.column(row) };
    return batchOf(arrowForFiles(), schema, row, { level, i, j, k, troubled, ...lists });
  };
  for (const leaf of leaves) {
    if (row === BATCH_LEAVES || !values.fits(row, leaf.values) || !bounds.fits(row, leaf.bounds)) {
      yield finish();
      troubled.fill(0);
      row = 0;
    }
    level[row] = leaf.level;
    i[row] = leaf.i;
    j[row] = leaf.j;
    k[row] = leaf.k;
    if (leaf.troubled) setBit(troubled, row);
    values.set(row, leaf.values);
    bounds.set(row++, leaf.bounds);
  }
  yield finish();
}

/** Writes a row per leaf, whole or not at all, with a checksum, and never holds more than a batch. */
export function writeCheckpoint(path: string, checkpoint: Checkpoint, options?: WriteOptions): Promise<void> {
  const schema = checkpointSchema(checkpoint);
  return writeWhole(path, encodeArrowFile(schema, batchesOf(schema, checkpoint.leaves), { sealed: true }), options);
}

function* leavesIn(file: ArrowFile): Generator<LeafState> {
  for (const batch of file.batches()) {
    const [level, i, j] = ["level", "i", "j"].map((name) => vectorOf(batch, name).toArray());
    const k = batch.getChild("k")?.toArray();
    const troubled = vectorOf(batch, "troubled");
    const [values, bounds] = ["values", "bounds"].map((name) => {
      const [{ valueOffsets, children }] = vectorOf(batch, name).data;
      return (row: number): Float64Array => children[0].values.subarray(valueOffsets[row], valueOffsets[row + 1]);
    });
    for (let row = 0; row < batch.numRows; row++) {
      const place = { level: level[row], i: i[row], j: j[row], k: k?.[row] ?? 0 };
      yield { ...place, troubled: troubled.get(row), values: values(row), bounds: bounds(row) };
    }
  }
}

/** Hands `read` a checkpoint that has matched its checksum. Its leaves stream from the file until `read` is done. */
export async function withCheckpoint<T>(path: string, read: (checkpoint: Checkpoint) => T | Promise<T>): Promise<T> {
  const file = new ArrowFile(path);
  try {
    checkFormat(path, file.schema, "checkpoint");
    if (!file.sealed) throw file.damaged("its checksum is missing");
    const stored = <Entry>(key: string) => storedIn<Entry>(path, file.schema, key);
    return await read({
      problem: stored("problem"),
      solver: stored("solver"),
      run: stored("run"),
      leaves: leavesIn(file),
    });
  } finally {
    file.close();
  }
}
