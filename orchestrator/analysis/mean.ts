import type { GasState } from "../equations/named.js";
import { columnsOf, forEachRow } from "../results/export-rows.js";
import type { Field } from "../results/field.js";

/** The state whose mass, momentum and energy are the means over the domain. */
export function meanState(field: Field): GasState {
  const { gamma } = field.problem;
  const { weight } = columnsOf(field, {});
  let [volume, mass, momentumX, momentumY, energy] = [0, 0, 0, 0, 0];
  forEachRow(field, [0, field.cellCount], (row, cell, a, b) => {
    const share = weight(row, cell, a, b);
    const matter = share * field.rho[row];
    volume += share;
    mass += matter;
    momentumX += matter * field.u[row];
    momentumY += matter * field.v[row];
    energy += (share * field.p[row]) / (gamma - 1) + (matter * (field.u[row] ** 2 + field.v[row] ** 2)) / 2;
  });
  const [u, v] = [momentumX / mass, momentumY / mass];
  const p = ((gamma - 1) * (energy - (mass * (u * u + v * v)) / 2)) / volume;
  return { rho: mass / volume, u, ...(field.dimension === 2 && { v }), p };
}
