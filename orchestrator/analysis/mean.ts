import { forEachRow } from "../results/export-rows.js";
import type { Field } from "../results/field.js";
import { toConserved, toPrimitive } from "../systems/euler/gas.js";
import type { GasState } from "../systems/euler/named.js";
import { namedIn, newState } from "../systems/state.js";

/** The state whose mass, momentum and energy are the means over the domain. */
export function meanState(field: Field): GasState {
  const { gamma } = field.problem;
  const [state, totals] = [newState(field.system), newState(field.system)];
  let volume = 0;
  forEachRow(field, [0, field.cellCount], (row, cell, a, b, c) => {
    const share = field.weight(cell, a, b, c);
    toConserved(field.stateIn(row, state), gamma, state);
    for (let k = 0; k < state.length; k++) totals[k] += share * state[k];
    volume += share;
  });
  return namedIn(
    field.dimension,
    toPrimitive(
      totals.map((total) => total / volume),
      gamma,
      state,
    ),
  );
}
