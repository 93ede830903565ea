import { forEachRow } from "../results/export-rows.js";
import type { Field } from "../results/field.js";
import type { GasState } from "../systems/riemann.js";
import { namedIn, newState } from "../systems/state.js";

/** The state whose mass, momentum and energy are the means over the domain. */
export function meanState(field: Field): GasState {
  const { system } = field;
  const [state, totals] = [newState(system), newState(system)];
  let volume = 0;
  forEachRow(field, [0, field.cellCount], (row, cell, a, b, c) => {
    const share = field.weight(cell, a, b, c);
    system.toConserved(field.stateIn(row, state), state);
    for (let k = 0; k < state.length; k++) totals[k] += share * state[k];
    volume += share;
  });
  const mean = totals.map((total) => total / volume);
  return namedIn(system.velocities.length, system.toPrimitive(mean, mean));
}
