import { endianness } from "node:os";
import { AXES, radialPower } from "../axes.js";
import { type Column, chunksOf, columnsOf, type Extras, forEachRow } from "../results/export-rows.js";
import { xmlText } from "../results/export-text.js";
import type { Field } from "../results/field.js";
import { VARIABLES, VELOCITY } from "../systems/state.js";

// Each row of the solution becomes a VTK cell: a subcell as it is, and a node as a box around it whose volume is the
// node's quadrature weight. So ParaView shows the stored values, jumps stay sharp, and its integrals equal the solver's.
// VTK has no radial geometries, so for those the true volumes are written as one more array.

const ARRAYS = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array };
const WHOLE_NUMBERS = new Map(Object.entries({ cell: "Int32", level: "UInt8", troubled: "UInt8" } as const));
/** VTK's line, quadrilateral and hexahedron. */
const CELL_TYPES = [3, 9, 12];
/** A hexahedron's corners in VTK's order. A line has the first two, and a quadrilateral the first four. */
const CORNERS = [0, 1].flatMap((c) => [
  [0, 0, c],
  [1, 0, c],
  [1, 1, c],
  [0, 1, c],
]);

/** Calls `put` with each number that belongs to a range of cells. */
type Producer = (chunk: [number, number], put: (value: number) => void) => void;

function opening(type: string): string {
  const order = endianness() === "LE" ? "LittleEndian" : "BigEndian";
  return `<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="${type}" version="1.0" byte_order="${order}" header_type="UInt64">\n`;
}

/** An array of `count` tuples in base64, after its length in bytes. Base64 encodes three bytes at a time, so a chunk's last bytes may wait for the next. */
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

/** The edges of a cell's VTK cells along an axis, in cell widths from its centre. */
function edgesOf(field: Field, cell: number): number[] {
  const edges = [-0.5];
  for (const weight of field.points(cell).weights) edges.push(edges[edges.length - 1] + weight);
  return edges.with(-1, 0.5);
}

function* encodeMesh(field: Field, firstPoint: Float64Array): Generator<string> {
  const { dimension } = field;
  const corners = CORNERS.slice(0, 2 ** dimension);
  yield "<Points>\n";
  const points = { name: "points", type: "Float64", count: firstPoint[field.cellCount], components: 3 } as const;
  yield* dataArray(field, points, ([first, end], put) => {
    for (let cell = first; cell < end; cell++) {
      const edges = edgesOf(field, cell);
      const [xs, ys, zs] = AXES.map((_, axis) =>
        axis < dimension ? edges.map((edge) => field.position(cell, axis, edge)) : [0],
      );
      for (const z of zs) {
        for (const y of ys) {
          for (const x of xs) {
            put(x);
            put(y);
            put(z);
          }
        }
      }
    }
  });
  yield "</Points>\n<Cells>\n";
  yield* dataArray(
    field,
    { name: "connectivity", type: "Int32", count: corners.length * field.rho.length },
    (chunk, put) =>
      forEachRow(field, chunk, (_row, cell, a, b, c) => {
        const stride = field.points(cell).offsets.length + 1;
        for (const corner of corners)
          put(firstPoint[cell] + a + corner[0] + stride * (b + corner[1] + stride * (c + corner[2])));
      }),
  );
  yield* perRow(field, "offsets", "Int32", (row) => corners.length * (row + 1));
  yield* perRow(field, "types", "UInt8", () => CELL_TYPES[dimension - 1]);
  yield "</Cells>\n";
}

function perRow(field: Field, name: string, type: keyof typeof ARRAYS, ...parts: Column[]): Generator<string> {
  return dataArray(field, { name, type, count: field.rho.length, components: parts.length }, (chunk, put) =>
    forEachRow(field, chunk, (row, cell, a, b, c) => {
      for (const part of parts) put(part(row, cell, a, b, c));
    }),
  );
}

/** A solution as an unstructured grid in VTK's XML format. */
export function* encodeVtu(field: Field, extras: Extras): Generator<string> {
  const firstPoint = new Float64Array(field.cellCount + 1);
  for (let cell = 0; cell < field.cellCount; cell++) {
    firstPoint[cell + 1] = firstPoint[cell] + (field.points(cell).offsets.length + 1) ** field.dimension;
  }
  // meshio refuses a file with an array of strings, so the name is written as its UTF-8 bytes and a closing 0.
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
  const columns = columnsOf(field, extras);
  const omitted = ["t", ...AXES.slice(0, field.dimension), ...(radialPower(field.problem.domain) ? [] : ["weight"])];
  for (const [label, column] of columns) {
    if (!omitted.includes(label)) yield* perRow(field, label, WHOLE_NUMBERS.get(label) ?? "Float64", column);
  }
  const velocity = VELOCITY.map(
    (k, axis) => (field.system.velocities.includes(axis) && columns.get(VARIABLES[k])) || (() => 0),
  );
  if (!columns.has("velocity")) yield* perRow(field, "velocity", "Float64", ...velocity);
  yield "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
}

/** ParaView's index of a time series. Each `file` is relative to it. */
export function encodePvd(name: string, steps: { time: number; file: string }[]): string {
  const lines = steps.map(
    ({ time, file }) => `<DataSet timestep="${time}" part="0" name="${xmlText(name)}" file="${xmlText(file)}"/>\n`,
  );
  return `${opening("Collection")}<Collection>\n${lines.join("")}</Collection>\n</VTKFile>\n`;
}
