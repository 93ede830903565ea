import { totalmem } from "node:os";
import type { Layout } from "../engine/kernels.js";
import { InputError } from "../errors.js";
import type { Discretisation } from "../problem/types.js";
import { describeBytes } from "./messages.js";

/** Of WebAssembly's 4 GiB, what the mesh may fill. The rest is for the troubled cells of a step that is under way. */
const MOST_BYTES = 3.5 * 2 ** 30;
/** A leaf's entries in its level's lists. */
const LIST_BYTES = 48;

/** The bytes that a mesh may take: the least of what was asked, what WebAssembly allows and what the machine has. */
export function memoryLimitOf(asked: number = MOST_BYTES): number {
  return Math.min(asked, MOST_BYTES, 0.8 * Math.min(totalmem(), process.constrainedMemory() || Infinity));
}

/** The bytes of the base mesh. Throws if they exceed the limit. */
export function baseMeshBytes({ mesh, scheme }: Discretisation, layout: Layout, limit: number): number {
  const bytes = mesh.cells.reduce((product, count) => product * count, layout.SLOT_BYTES + LIST_BYTES);
  // Each cell is also an object in JavaScript's heap, which has a limit of its own.
  const objects = bytes / (layout.SLOT_BYTES + LIST_BYTES);
  if (bytes <= limit && objects <= MOST_CELLS) return bytes;
  const need =
    bytes > limit
      ? `needs ${describeBytes(bytes)} of memory, and ${describeBytes(limit)} are available`
      : `is above the limit of ${MOST_CELLS} cells`;
  throw new InputError(
    `mesh.cells = ${mesh.cells.join(" x ")} at degree ${scheme.degree} ${need}. Lower mesh.cells or scheme.degree.`,
  );
}

const MOST_CELLS = 8_000_000;
