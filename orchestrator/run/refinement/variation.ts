// How far from uniform a solution is.

import { forEachRow } from "../../results/export-rows.js";
import type { Field } from "../../results/field.js";
import { DENSITY, newState } from "../../systems/state.js";
import type { FinishedRun } from "./types.js";

/** The means by volume of what `change` makes of the primitive state. */
export function meansOf(field: Field, change: (state: Float64Array) => void = () => {}): Float64Array {
  const [state, sums] = [newState(field.system), newState(field.system)];
  let volume = 0;
  forEachRow(field, [0, field.cellCount], (row, cell, a, b, c) => {
    const weight = field.weight(cell, a, b, c);
    change(field.stateIn(row, state.fill(0)));
    for (let k = 0; k < state.length; k++) sums[k] += weight * state[k];
    volume += weight;
  });
  return sums.map((sum) => sum / volume);
}

export const meanDensity = (field: Field): number => meansOf(field)[DENSITY];

/** Each variable's mean deviation from its mean, over the system's scale for it. A tracer's scale is its own mean. */
export function variationsOf(field: Field): NonNullable<FinishedRun["variations"]> {
  const { system } = field;
  const means = meansOf(field);
  const scales = system.scalesOf(means, newState(system));
  const deviations = meansOf(field, (state) => {
    for (let k = 0; k < state.length; k++) state[k] = Math.abs(state[k] - means[k]);
  });
  return system.indices.map((k) => [
    system.names[k],
    deviations[k] && deviations[k] / Math.abs(k < system.firstTracer ? scales[k] : means[k]),
  ]);
}
