import { AXES } from "../axes.js";
import { InputError } from "../errors.js";
import { Geometry } from "../forest/geometry.js";
import type { Problem } from "../problem/types.js";
import { systemOf } from "../systems/index.js";
import { vectorOf } from "./arrow.js";
import { CellIndex, type Cells } from "./cell-index.js";
import type { SolutionSource } from "./solution.js";

/**
 * A solution in compact form. Positions and weights follow from the cells, so a row costs 8 bytes for each variable.
 */
export interface FieldData extends Cells {
  problem: Problem;
  time: number;
  geometry: Geometry;
  index: CellIndex;
  troubled: Uint8Array;
  firstRow: Uint32Array;
  /** For each variable that the problem has, its value in each row. */
  columns: Float64Array[];
}

export function readFieldData({ name, problem, rowCount, batches }: SolutionSource): FieldData {
  const geometry = new Geometry(problem);
  const { dimension, columns: variables } = systemOf(problem);
  const { degree } = problem.scheme;
  const rowsOfCell = [(degree + 1) ** dimension, (2 * degree + 1) ** dimension];
  const mostCells = Math.ceil(rowCount / rowsOfCell[0]);
  const [level, troubled] = [new Uint8Array(mostCells), new Uint8Array(mostCells)];
  const indices = AXES.map(() => new Float64Array(mostCells));
  const firstRow = new Uint32Array(mostCells + 1);
  const columns = variables.map(() => new Float64Array(rowCount));
  const corner = AXES.map((name) => problem.domain[name]?.[0] ?? 0);
  const incomplete = () =>
    new InputError(`${name} is not a whole solution: its rows must cover the domain, each cell's rows together.`);

  let time = Number.NaN;
  let rows = 0;
  let cells = 0;
  for (const batch of batches) {
    if (batch.numRows === 0) continue;
    if (rows + batch.numRows > rowCount) throw incomplete();
    time = vectorOf(batch, "t").get(0);
    for (const [k, column] of variables.entries()) {
      const vector = vectorOf(batch, column);
      const read = vector.toArray();
      if (vector.nullCount > 0 || read.length < batch.numRows)
        throw new InputError(`${name} is damaged: ${column} lacks values.`);
      columns[k].set(read, rows);
    }
    const [numbers, levels] = ["cell", "level"].map((column) => vectorOf(batch, column).toArray());
    const positions = AXES.slice(0, dimension).map((column) => vectorOf(batch, column).toArray());
    const flags = vectorOf(batch, "troubled");
    for (; firstRow[cells] < rows + batch.numRows; cells++) {
      const row = firstRow[cells] - rows;
      level[cells] = levels[row];
      troubled[cells] = flags.get(row) ? 1 : 0;
      for (let axis = 0; axis < dimension; axis++) {
        indices[axis][cells] = Math.floor((positions[axis][row] - corner[axis]) / geometry.width(axis, levels[row]));
      }
      const count = rowsOfCell[troubled[cells]];
      if (numbers[Math.min(row + count, batch.numRows) - 1] !== numbers[row]) throw incomplete();
      firstRow[cells + 1] = firstRow[cells] + count;
    }
    rows += batch.numRows;
  }

  const leaves = { level: level.subarray(0, cells), indices: indices.map((along) => along.subarray(0, cells)) };
  const index = firstRow[cells] === rowCount && rows === rowCount ? CellIndex.over(geometry, leaves) : undefined;
  if (!index) throw incomplete();
  return {
    problem,
    time,
    geometry,
    index,
    ...leaves,
    troubled: troubled.subarray(0, cells),
    firstRow: firstRow.subarray(0, cells + 1),
    columns,
  };
}
