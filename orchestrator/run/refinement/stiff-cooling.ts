// A shock or a contact is a few subcells wide on every mesh. Where gas cools faster than it crosses those, it radiates
// in states that exist only in the scheme. That error does not shrink with the mesh, so differences between meshes
// cannot show it. It does depend on how the scheme smears a jump, so a run with another slope limiter shows it.

import type { CoolingPiece, Problem } from "../../problem/types.js";
import type { Field } from "../../results/field.js";
import { resolveProblem } from "../../setup/resolve.js";
import { rateAt } from "../../sources/cooling/pieces.js";
import { DENSITY, newState, PRESSURE } from "../../systems/state.js";

/** Whether the cooling time, p / (ρ² Λ), is anywhere shorter than the time that sound takes to cross the cell. */
export function isCoolingUnresolved(field: Field, pieces: CoolingPiece[]): boolean {
  const { system } = field;
  const state = newState(system);
  for (let cell = 0; cell < field.cellCount && pieces.length > 0; cell++) {
    const rows = field.points(cell).offsets.length ** field.dimension;
    for (let row = 0; row < rows; row++) {
      field.stateIn(field.firstRow[cell] + row, state);
      // Gas that has reached the floor is judged by how fast it got there.
      const temperature = Math.max(system.temperature(state), 2 * pieces[0].from);
      state[PRESSURE] = system.pressureAt(state[DENSITY], temperature);
      const rate = rateAt(pieces.findLast(({ from }) => from <= temperature) as CoolingPiece, temperature);
      const coolingTime = state[PRESSURE] / (state[DENSITY] ** 2 * rate);
      if (coolingTime < field.width(cell, 0) / system.signalSpeed(state, 0)) return true;
    }
  }
  return false;
}

/** The same problem with the slope limiter that is next in sharpness. */
export function withOtherLimiter(problem: Problem): Problem {
  return resolveProblem(problem, { slope: problem.scheme.slope === "mc" ? "minmod" : "mc" });
}
