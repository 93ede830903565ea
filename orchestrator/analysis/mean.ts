import { toConserved, toPrimitive } from "../equations/gas.js";
import type { GasState } from "../equations/named.js";
import { namedIn, newPlanarState, PLANAR_LENGTH } from "../equations/state.js";
import { columnsOf, forEachRow } from "../results/export-rows.js";
import type { Field } from "../results/field.js";

/** The state whose mass, momentum and energy are the means over the domain. */
export function meanState(field: Field): GasState {
  const { gamma } = field.problem;
  const { weight } = columnsOf(field, {});
  const [state, totals] = [newPlanarState(), newPlanarState()];
  let volume = 0;
  forEachRow(field, [0, field.cellCount], (row, cell, a, b) => {
    const share = weight(row, cell, a, b);
    toConserved(field.stateIn(row, state), gamma, state);
    for (let k = 0; k < PLANAR_LENGTH; k++) totals[k] += share * state[k];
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
