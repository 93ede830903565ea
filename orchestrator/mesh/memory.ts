import { AXES } from "../axes.js";
import { InputError } from "../errors.js";
import type { Discretisation } from "../problem/types.js";
import { heapCapacity } from "../runtime/address-space.js";
import type { Layout } from "../runtime/kernels.js";
import { totalBytes } from "../runtime/machine.js";
import { describeBytes } from "./messages.js";

/** The share of WebAssembly's memory that the mesh may fill. The rest is for the troubled cells of the step under way. */
const MESH_SHARE = 7 / 8;
/** The share of the machine's memory, or of a job's, that the mesh may fill. The rest is for Node and for checkpoints. */
const MACHINE_SHARE = 0.8;
/** Each cell is also an object in JavaScript's heap, which has a limit of its own. */
export const MOST_LEAVES = 5_000_000;
/** A leaf's entries in its level's lists, with their room to grow. */
const LIST_BYTES = 64;

/** The bytes that a mesh may take: the least of what was asked, what WebAssembly allows and what the machine has. */
export function memoryLimitOf(asked: number = Infinity): number {
  return Math.min(asked, MESH_SHARE * heapCapacity(), MACHINE_SHARE * totalBytes());
}

export function leafBytes(layout: Layout): number {
  return layout.SLOT_BYTES + layout.BODY_BYTES + LIST_BYTES;
}

/** A lower bound on the leaves: those of the base mesh, or of the largest always-refined region. `cause` names which. */
function leastLeaves({ mesh, domain }: Discretisation): { leaves: number; cause: string } {
  const base = mesh.cells.reduce((product, count) => product * count);
  let least = { leaves: base, cause: `mesh.cells = ${mesh.cells.join(" x ")}` };
  for (const region of mesh.refine) {
    let leaves = base;
    for (const axis of AXES) {
      const whole = domain[axis];
      if (!whole) continue;
      const [low, high] = region[axis] ?? whole;
      leaves *=
        (2 ** region.level * Math.max(0, Math.min(high, whole[1]) - Math.max(low, whole[0]))) / (whole[1] - whole[0]);
    }
    if (leaves > least.leaves) least = { leaves, cause: `mesh.refine to level ${region.level}` };
  }
  return least;
}

/** The finest mesh of about the same shape that has at most this share of the cells, if any has. */
function fewerCells(cells: number[], share: number): number[] | undefined {
  const count = (along: number[]): number => along.reduce((product, factor) => product * factor);
  for (let scale = share ** (1 / cells.length); scale * Math.max(...cells) >= 1; scale *= 0.99) {
    const fewer = cells.map((along) => Math.max(1, Math.floor(scale * along)));
    if (count(fewer) <= share * count(cells)) return fewer;
  }
  return undefined;
}

/** The least bytes that the problem's mesh takes. Throws if it cannot fit. */
export function leastMeshBytes(problem: Discretisation, layout: Layout, limit: number): number {
  const { leaves, cause } = leastLeaves(problem);
  const bytes = leaves * leafBytes(layout);
  if (bytes <= limit && leaves <= MOST_LEAVES) return bytes;
  const fault =
    bytes > limit
      ? `needs ${describeBytes(bytes)} of memory, and the limit is ${describeBytes(limit)}`
      : `does not fit in memory: the limit is ${MOST_LEAVES} cells`;
  const advice = `Lower ${cause.startsWith("mesh.refine") ? "that level, " : ""}mesh.cells or scheme.degree`;
  const share = Math.min(limit / bytes, MOST_LEAVES / leaves);
  const fitting = fewerCells(problem.mesh.cells, share);
  const offer = fitting ? `: mesh.cells = ${fitting.join(" x ")} would fit` : "";
  throw new InputError(`${cause} at degree ${problem.scheme.degree} ${fault}. ${advice}${offer}.`);
}
