import { GEOMETRIES, radialPower } from "../axes.js";
import type { Discretisation } from "../problem/types.js";
import { systemOf } from "../systems/index.js";
import { DEFAULT_VARIANT } from "./variants.js";

/** The folder of kernels-as/systems/ that is built unless another is named. */
const DEFAULT_SYSTEM = "euler";

/** One WebAssembly module. Its loop bounds are constants, and a feature that it lacks costs nothing. */
export interface Build {
  variant: string;
  dimension: number;
  degree: number;
  system?: string;
  /** The number of tracers, and that of velocities across the domain's axes. */
  tracers?: number;
  transverse?: number;
  /** The power of the radius in a volume. */
  radial?: number;
  /** Each of these is 1 if the problem has it. */
  swirl?: number;
  gravity?: number;
  cooling?: number;
}

export function buildOf(problem: Discretisation, variant: string = DEFAULT_VARIANT): Build {
  const { name, dimension, velocities, tracers } = systemOf(problem);
  const radial = radialPower(problem.domain);
  return {
    variant,
    dimension,
    degree: problem.scheme.degree,
    system: name,
    tracers: tracers.length,
    transverse: velocities.length - dimension,
    radial,
    swirl: Number(radial > 0 && velocities.includes(2)),
    gravity: problem.gravity ? 1 : 0,
    cooling: problem.cooling ? 1 : 0,
  };
}

export function systemFolderOf(build: Build): string {
  return build.system ?? DEFAULT_SYSTEM;
}

/** The constants that every file of the kernels sees. */
export function constantsOf(build: Build): Record<string, number> {
  const { dimension, degree, tracers = 0, transverse = 0, radial = 0, swirl = 0, gravity = 0, cooling = 0 } = build;
  return {
    DIM: dimension,
    DEGREE: degree,
    TRACERS: tracers,
    VELOCITIES: dimension + transverse,
    RADIAL: radial,
    SWIRL: swirl,
    GRAVITY: gravity,
    COOLING: cooling,
  };
}

/** What sets it apart from the plain build, as words. */
export function featuresOf(build: Build): string[] {
  const { dimension, tracers, transverse, radial, swirl, gravity, cooling } = build;
  return [
    systemFolderOf(build) !== DEFAULT_SYSTEM && build.system,
    radial && GEOMETRIES[radial],
    transverse && `${dimension + transverse} velocities`,
    swirl && "swirl",
    tracers && (tracers === 1 ? "1 tracer" : `${tracers} tracers`),
    gravity && "gravity",
    cooling && "cooling",
  ].filter((word) => typeof word === "string");
}
