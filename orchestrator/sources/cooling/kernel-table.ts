// The cooling law as kernels-as/sources/cooling/law.ts reads it, in θ = p / rho.

import type { CoolingPiece, Discretisation } from "../../problem/types.js";
import type { Heap } from "../../runtime/heap.js";
import type { Layout } from "../../runtime/kernels.js";

const MOST_BINS = 4096;
/** Gas stops this far above the floor, so that the round-off of its energy leaves it there or above. */
const ABOVE_FLOOR = 1 + 1e-12;

const bits = new DataView(new ArrayBuffer(8));

function highWord(value: number): number {
  bits.setFloat64(0, value);
  return bits.getInt32(0);
}

export function writeCoolingTable(heap: Heap, layout: Layout, problem: Discretisation, law: CoolingPiece[]): void {
  const { gamma, gas_constant = 1 } = problem;
  const pieces = [
    { from: 0, rate: 0, power: 0 },
    ...law.map(({ from, rate, power }) => {
      const theta = from * gas_constant * ABOVE_FLOOR;
      return { from: theta, rate: ((gamma - 1) * rate) / theta, power: rate > 0 ? power - 1 : 0 };
    }),
    { from: Infinity, rate: 0, power: 0 },
  ];
  const table = heap.pool(pieces.length * layout.PIECE_BYTES).take();
  const addressOf = (k: number): number => table + k * layout.PIECE_BYTES;
  for (const [k, { from, rate, power }] of pieces.entries()) {
    const height = Math.log((pieces[k + 1]?.from ?? Infinity) / from);
    const crossing = rate === 0 ? Infinity : (power === 0 ? height : -Math.expm1(-power * height) / power) / rate;
    const fields = { PIECE_FROM: from, PIECE_RATE: rate, PIECE_POWER: power, PIECE_CROSSING: crossing };
    for (const [name, value] of Object.entries(fields)) {
      heap.f64[(addressOf(k) + layout[name as keyof typeof fields]) >>> 3] = value;
    }
  }

  // Each bin names the last piece that starts below all of it. The first bin lies below the floor.
  const [floor, top] = [1, law.length].map((k) => highWord(pieces[k].from));
  const shift = Math.ceil(Math.log2(1 + (top - floor) / MOST_BINS));
  const first = floor - (1 << shift);
  const last = ((top - first) >> shift) + 1;
  const bins = heap.pool(4 * (last + 1)).take();
  for (let bin = 0, k = 0; bin <= last; bin++) {
    while (k < law.length && highWord(pieces[k + 1].from) < first + (bin << shift)) k++;
    heap.i32[(bins >>> 2) + bin] = addressOf(k);
  }
  heap.i32[layout.COOLING_BINS >> 2] = bins;
  heap.i32[layout.COOLING_FIRST_BIN >> 2] = first;
  heap.i32[layout.COOLING_BIN_SHIFT >> 2] = shift;
  heap.i32[layout.COOLING_LAST_BIN >> 2] = last;
}
