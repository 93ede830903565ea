import { radialPower } from "../axes.js";
import type { Discretisation } from "../problem/types.js";
import { DEFAULT_VARIANT } from "./variants.js";

/** One WebAssembly module. Its loop bounds are constants, and what it lacks costs nothing. */
export interface Build {
  variant: string;
  dimension: number;
  degree: number;
  /** How many. */
  tracers?: number;
  /** The power of the radius in a volume. */
  radial?: number;
  gravity?: number;
  cooling?: number;
}

export function buildOf(problem: Discretisation, variant: string = DEFAULT_VARIANT): Build {
  return {
    variant,
    dimension: problem.mesh.cells.length,
    degree: problem.scheme.degree,
    tracers: problem.tracers?.length ?? 0,
    radial: radialPower(problem.domain),
    gravity: problem.gravity ? 1 : 0,
    cooling: problem.cooling ? 1 : 0,
  };
}

/** What it has besides the plain gas, as words. */
export function featuresOf({ tracers, radial, gravity, cooling }: Build): string[] {
  return [
    radial && (radial === 1 ? "cylindrical" : "spherical"),
    tracers && (tracers === 1 ? "1 tracer" : `${tracers} tracers`),
    gravity && "gravity",
    cooling && "cooling",
  ].filter((word) => typeof word === "string");
}
