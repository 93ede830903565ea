// What the host knows of a system of equations. kernels-as/systems/ holds the same knowledge for the kernels.

import { type AxisName, type Dimension, dimensionOf } from "../axes.js";
import { contrast, reflect, scalesOf, variation } from "./euler/gas.js";
import { DENSITY, FIRST_TRACER, PRESSURE, VARIABLES, VELOCITY } from "./state.js";

/** The keys of a problem that choose its system and that system's variables. */
export interface SystemSettings {
  domain: Partial<Record<AxisName, unknown>>;
  tracers?: readonly string[];
  gamma?: number;
}

/** A state is primitive unless it is called conserved. No method allocates, and `out` may be the state itself. */
export abstract class System {
  /** Its folder in kernels-as/systems/. */
  abstract readonly name: string;
  readonly dimension: Dimension;
  /** The axes along which the gas may move: the domain's own, and then any across them. */
  readonly velocities: number[];
  readonly tracers: readonly string[];
  /** The length of a state. */
  readonly length: number;
  /** The name of each entry of a state, those of absent velocities included. */
  readonly names: readonly string[];
  /** The entries of a state that are evolved, in the order in which the kernels and checkpoints pack them. */
  readonly indices: number[];
  /** The names of those entries. */
  readonly variables: string[];

  constructor({ domain, tracers = [] }: SystemSettings) {
    this.dimension = dimensionOf(domain);
    this.velocities = [0, 1, 2].slice(0, this.dimension);
    this.tracers = tracers;
    this.names = [...VARIABLES, ...tracers];
    this.length = this.names.length;
    const momenta = this.velocities.map((axis) => VELOCITY[axis]);
    this.indices = [DENSITY, ...momenta, PRESSURE, ...tracers.map((_, k) => FIRST_TRACER + k)];
    this.variables = this.indices.map((k) => this.names[k]);
  }

  /** The numbers that its kernels read, in the order of their `constant(k)`. */
  abstract readonly constants: number[];
  abstract toConserved(state: Float64Array, out: Float64Array): Float64Array;
  abstract toPrimitive(conserved: Float64Array, out: Float64Array): Float64Array;
  /** The speed of the fastest wave along an axis, relative to the gas. */
  abstract signalSpeed(state: Float64Array, axis: number): number;

  /** The same speed, relative to the mesh. */
  fastestWave(state: Float64Array, axis: number): number {
    return Math.abs(state[VELOCITY[axis]]) + this.signalSpeed(state, axis);
  }

  /** Whether a primitive variable is a quantity per unit mass, so that its mean is weighted by mass. */
  isPerMass(variable: number): boolean {
    return variable !== DENSITY && variable !== PRESSURE;
  }

  /** Makes a state, primitive or conserved, its mirror image in a wall across `axis`. */
  reflect(state: Float64Array, axis: number): void {
    reflect(state, axis);
  }

  /** The size against which a change of each variable is judged. */
  scalesOf(state: Float64Array, out: Float64Array): Float64Array {
    return scalesOf(state, out);
  }

  /** The largest relative difference between two states, from 0 to 1, in any units and any frame. */
  contrast(a: Float64Array, b: Float64Array): number {
    return contrast(a, b);
  }

  /** As `contrast`, but velocities count against the flow's own speed too, so that cold smooth flow varies little. */
  variation(a: Float64Array, b: Float64Array): number {
    return variation(a, b);
  }
}
