// NumPy's .npz format is a ZIP archive with a .npy file for each array. A .npy file is a short header, which gives the
// type and shape as a Python literal, and then the numbers, with the last index running fastest.

import { endianness } from "node:os";
import { InputError } from "../errors.js";
import { batchesIn, columnsIn, type Rows } from "./rows.js";

/** A plain ZIP archive ends at 4 GiB. This leaves room for the headers. */
const MOST_BYTES = 4.29e9;

/** An archive holds one column after another. We compute as many together as fit in this memory. */
const GROUP_BYTES = 1 << 28;

interface NamedArray {
  name: string;
  shape: number[];
  parts: Iterable<Float64Array<ArrayBuffer>>;
}

/** Version 1.0 of the header, padded with spaces to a multiple of 64 bytes. */
function npyHeader(shape: number[]): Uint8Array<ArrayBuffer> {
  const start = "\x93NUMPY\x01\x00";
  const type = endianness() === "LE" ? "<f8" : ">f8";
  const text = `${start}..{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(", ")},)}`;
  const header = Buffer.from(`${text.padEnd(64 * Math.ceil((text.length + 1) / 64) - 1)}\n`, "latin1");
  header.writeUInt16LE(header.length - start.length - 2, start.length);
  return header;
}

/** On a grid, a coordinate is a 1D array along its axis, and every other column has the shape (nz, ny, nx). */
function* arraysOf(rows: Rows, groupBytes: number): Generator<NamedArray> {
  const { names, count, grid = [] } = rows;
  let stride = 1;
  for (const [axis, length] of grid.entries()) {
    const coordinates = Float64Array.from({ length }, (_, k) => rows.at(k * stride)[axis]);
    yield { name: names[axis], shape: [length], parts: [coordinates] };
    stride *= length;
  }
  const shape = grid.length > 0 ? grid.toReversed() : [count];
  const together = Math.floor(groupBytes / (8 * count));
  const left = [...names.keys()].slice(grid.length);
  function* inBatches(number: number) {
    for (const [part] of batchesIn(rows, [number])) yield part;
  }
  while (left.length > 0) {
    const numbers = left.splice(0, Math.max(1, together));
    const held = together > 1 ? columnsIn(rows, numbers) : undefined;
    for (const [k, number] of numbers.entries()) {
      yield { name: names[number], shape, parts: held ? [held[k]] : inBatches(number) };
    }
  }
}

/** The bytes of an uncompressed .npz file, in pieces. */
export async function* encodeNpz(rows: Rows, groupBytes = GROUP_BYTES): AsyncGenerator<Uint8Array> {
  const { names, count, grid = [] } = rows;
  const bytes = 8 * (count * (names.length - grid.length) + grid.reduce((sum, length) => sum + length, 0));
  if (bytes > MOST_BYTES) {
    throw new InputError(
      `the sample takes ${(bytes / 1e9).toFixed(1)} GB, and the limit for a .npz file is ${MOST_BYTES / 1e9} GB. ` +
        "Ask for fewer points, or end --out in .arrow.",
    );
  }
  const { Zip, ZipPassThrough } = await import("fflate");
  const pieces: Uint8Array[] = [];
  const archive = new Zip((error, piece) => {
    if (error) throw error;
    pieces.push(piece);
  });
  for (const { name, shape, parts } of arraysOf(rows, groupBytes)) {
    // A fixed date gives the same sample the same bytes.
    const entry = Object.assign(new ZipPassThrough(`${name}.npy`), { mtime: new Date(2000, 0, 1) });
    archive.add(entry);
    entry.push(npyHeader(shape));
    for (const part of parts) {
      entry.push(new Uint8Array(part.buffer));
      yield* pieces.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  archive.end();
  yield* pieces;
}
