import { endianness } from "node:os";
import { PLANAR_VARIABLES, VELOCITY } from "../equations/state.js";
import { type Column, chunksOf, columnsOf, type Extras, forEachRow } from "./export-rows.js";
import { xmlText } from "./export-text.js";
import type { Field } from "./field.js";

// Each row of the solution becomes a VTK cell as large as its weight, which holds its node or is its subcell.
// So ParaView shows the stored values, jumps stay sharp, and its integrals are ours.

const ARRAYS = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array };
const VTK_LINE = 3;
const VTK_QUAD = 9;

/** Hands `put` the numbers of a range of cells. */
type Producer = (chunk: [number, number], put: (value: number) => void) => void;

function opening(type: string): string {
  const order = endianness() === "LE" ? "LittleEndian" : "BigEndian";
  return `<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="${type}" version="1.0" byte_order="${order}" header_type="UInt64">\n`;
}

/** An array of `count` tuples in base64, after its length in bytes. Base64 takes its bytes in threes. */
function* dataArray(
  field: Field,
  {
    name,
    type,
    count,
    components = 1,
  }: { name: string; type: keyof typeof ARRAYS; count: number; components?: number },
  produce: Producer,
): Generator<string> {
  yield `<DataArray type="${type}" Name="${xmlText(name)}" NumberOfComponents="${components}" format="binary">`;
  const bytes = count * components * ARRAYS[type].BYTES_PER_ELEMENT;
  let pending: Buffer = Buffer.from(BigUint64Array.of(BigInt(bytes)).buffer);
  for (const chunk of chunksOf(field)) {
    const values: number[] = [];
    produce(chunk, (value) => values.push(value));
    const all = Buffer.concat([pending, new Uint8Array(new ARRAYS[type](values).buffer)]);
    const whole = all.length - (all.length % 3);
    yield all.toString("base64", 0, whole);
    pending = all.subarray(whole);
  }
  yield `${pending.toString("base64")}</DataArray>\n`;
}

/** The lines between a cell's rows along an axis, its faces included, in widths from its centre. */
function edgesOf(field: Field, cell: number): number[] {
  const edges = [-0.5];
  for (const weight of field.points(cell).weights) edges.push(edges[edges.length - 1] + weight);
  return edges.with(-1, 0.5);
}

function* encodeMesh(field: Field, firstPoint: Float64Array): Generator<string> {
  const planar = field.dimension === 2;
  const [rows, corners] = [field.rho.length, planar ? 4 : 2];
  yield "<Points>\n";
  const points = { name: "points", type: "Float64", count: firstPoint[field.cellCount], components: 3 } as const;
  yield* dataArray(field, points, ([first, end], put) => {
    for (let cell = first; cell < end; cell++) {
      const edges = edgesOf(field, cell);
      for (const b of planar ? edges : [0]) {
        for (const a of edges) {
          put(field.position(cell, 0, a));
          put(planar ? field.position(cell, 1, b) : 0);
          put(0);
        }
      }
    }
  });
  yield "</Points>\n<Cells>\n";
  yield* dataArray(field, { name: "connectivity", type: "Int32", count: corners * rows }, (chunk, put) =>
    forEachRow(field, chunk, (_row, cell, a, b) => {
      const stride = field.points(cell).offsets.length + 1;
      const point = firstPoint[cell] + a + stride * b;
      put(point);
      put(point + 1);
      if (!planar) return;
      put(point + 1 + stride);
      put(point + stride);
    }),
  );
  yield* perRow(field, "offsets", "Int32", (row) => corners * (row + 1));
  yield* perRow(field, "types", "UInt8", () => (planar ? VTK_QUAD : VTK_LINE));
  yield "</Cells>\n";
}

function perRow(field: Field, name: string, type: keyof typeof ARRAYS, ...parts: Column[]): Generator<string> {
  return dataArray(field, { name, type, count: field.rho.length, components: parts.length }, (chunk, put) =>
    forEachRow(field, chunk, (row, cell, a, b) => {
      for (const part of parts) put(part(row, cell, a, b));
    }),
  );
}

/** A solution as an unstructured grid in VTK's XML format. */
export function* encodeVtu(field: Field, extras: Extras): Generator<string> {
  const firstPoint = new Float64Array(field.cellCount + 1);
  for (let cell = 0; cell < field.cellCount; cell++) {
    firstPoint[cell + 1] = firstPoint[cell] + (field.points(cell).offsets.length + 1) ** field.dimension;
  }
  // meshio refuses a file with an array of strings, so the name is its bytes, and a 0.
  const name = [...Buffer.from(field.problem.name.replaceAll("\0", "\uFFFD")), 0];
  yield `${opening("UnstructuredGrid")}<UnstructuredGrid>
<FieldData>
<DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${Number(field.time)}</DataArray>
<DataArray type="Float64" Name="gamma" NumberOfTuples="1" format="ascii">${Number(field.problem.gamma)}</DataArray>
<DataArray type="UInt8" Name="problem" NumberOfTuples="${name.length}" format="ascii">${name.join(" ")}</DataArray>
</FieldData>
<Piece NumberOfPoints="${firstPoint[field.cellCount]}" NumberOfCells="${field.rho.length}">\n`;
  yield* encodeMesh(field, firstPoint);
  yield `<CellData Scalars="rho" Vectors="velocity">\n`;
  const { t, x, y, weight, cell, level, troubled, ...values } = columnsOf(field, extras);
  for (const [label, column] of Object.entries(values)) yield* perRow(field, label, "Float64", column);
  const velocity = [0, 1, 2].map((axis) => values[PLANAR_VARIABLES[VELOCITY[axis]]] ?? (() => 0));
  yield* perRow(field, "velocity", "Float64", ...velocity);
  yield* perRow(field, "cell", "Int32", cell);
  yield* perRow(field, "level", "UInt8", level);
  yield* perRow(field, "troubled", "UInt8", troubled);
  yield "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
}

/** ParaView's index of a time series. Each `file` is relative to it. */
export function encodePvd(name: string, steps: { time: number; file: string }[]): string {
  const lines = steps.map(
    ({ time, file }) => `<DataSet timestep="${time}" part="0" name="${xmlText(name)}" file="${xmlText(file)}"/>\n`,
  );
  return `${opening("Collection")}<Collection>\n${lines.join("")}</Collection>\n</VTKFile>\n`;
}
