// The host's side of the sources: each writes the coefficients that its folder in kernels-as/sources/ reads.

import type { Cell } from "../forest/forest.js";
import type { Geometry } from "../forest/geometry.js";
import type { Conditions, Discretisation } from "../problem/types.js";
import type { Engine } from "../runtime/engine.js";
import { writeCoolingTable } from "./cooling/kernel-table.js";
import { RadialCoefficients } from "./geometry/coefficients.js";
import { GravityCoefficients } from "./gravity/coefficients.js";

/** A source that has coefficients in each cell. */
export interface Source {
  /** Whether means over a cell need its coefficients, and not only steps. */
  readonly weighsMeans: boolean;
  /** Writes them to the body of a cell that has just been given a slot. */
  write(cell: Cell): void;
}

/** Writes the tables that all cells share, and returns the sources that have coefficients in each cell. */
export function sourcesOf(
  engine: Engine,
  geometry: Geometry,
  problem: Discretisation,
  conditions: Conditions,
): Source[] {
  const { potential, cooling } = conditions;
  if (cooling) writeCoolingTable(engine.heap, engine.layout, problem, cooling);
  return [
    ...(geometry.radial ? [new RadialCoefficients(engine, geometry, problem.scheme)] : []),
    ...(potential ? [new GravityCoefficients(engine, geometry, problem, potential)] : []),
  ];
}
