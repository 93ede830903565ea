import { readLeaves } from "../mesh/leaves.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Conditions } from "../problem/types.js";
import { writeTracerSets } from "../runtime/tables.js";
import { type Composition, SumRanges, setsOf } from "../sampling/composition.js";
import { includeSides } from "../sampling/tracers.js";
import { DENSITY } from "../systems/state.js";

/** Tells the kernels which sums of tracers to keep: those that hold on the sides, and are `known` or hold in the mesh. */
export function keepSums(
  mesh: Mesh,
  conditions: Conditions,
  scales: number[],
  known?: Composition["sums"],
): Composition | undefined {
  if (scales.length === 0) return undefined;
  const { heap, layout } = mesh.engine;
  const sums = new SumRanges(scales.length, known);
  for (const { values } of known ? [] : readLeaves(mesh)) {
    for (let at = 0; at < values.length; at += layout.VARIABLES)
      sums.include(values, at + layout.VARIABLES - scales.length, values[at + DENSITY]);
  }
  includeSides(mesh.problem, conditions, sums);
  const composition = { scales, sums: { low: sums.low, high: sums.high } };
  writeTracerSets(heap, layout, setsOf(composition));
  return composition;
}
