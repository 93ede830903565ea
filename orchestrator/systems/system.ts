// What the host knows of a system of equations. kernels-as/systems/ holds the same knowledge for the kernels.

import { type AxisName, type Dimension, dimensionOf } from "../axes.js";
import type { GasState, RiemannSolution } from "./riemann.js";
import { DENSITY, MOMENTUM, PRESSURE, speedSquared, VARIABLES, VELOCITY, VELOCITY_NAMES } from "./state.js";

/** The keys of a problem that every system reads. */
export interface SystemSettings {
  domain: Partial<Record<AxisName, unknown>>;
  velocities?: readonly string[];
  tracers?: readonly string[];
  /** Each tracer's greatest fraction in the data, which a solver adds to its problem. They are 1 when absent. */
  tracerScales?: readonly number[];
  gas_constant?: number;
  gamma: number;
}

/** A system's class, and the key of a problem that asks for it. */
export interface SystemKind {
  readonly key: string;
  /** The value of gamma, where the system leaves no choice of it. */
  readonly fixedGamma?: number;
  new (settings: SystemSettings): System;
}

/** A function of the state that users can plot or sample by name. */
export interface DerivedField {
  name: string;
  /** For an axis or a colour bar. */
  label: string;
  synonyms?: string[];
  /** The variables that it depends on. */
  reads: string[];
  of(state: Float64Array): number;
}

interface Evolved {
  /** Without an equation for the energy, the pressure follows from the other variables. */
  hasEnergy: boolean;
  /** Further variables, which lie between the gas's and the tracers. */
  own?: readonly string[];
}

/** A state is primitive unless it is called conserved. No conversion allocates, and `out` may be the state itself. */
export abstract class System {
  /** Its folder in kernels-as/systems/. */
  abstract readonly name: string;
  /** The setting that defines it, for messages: "gamma = 1.4". */
  abstract readonly setting: string;
  /** The numbers that its kernels read, in the order of their `constant(k)`. The first is the value of `setting`. */
  abstract readonly constants: number[];
  /** The derived fields that it has beyond those of every system. */
  readonly fields: DerivedField[] = [];

  readonly dimension: Dimension;
  /** The axes along which the gas may move, in rising order: the domain's own, and then any across them. */
  readonly velocities: number[];
  readonly tracers: readonly string[];
  /** The fraction against which a change of each tracer is judged. */
  readonly tracerScales: readonly number[];
  readonly hasEnergy: boolean;
  /** The name of each entry of a state, those of absent velocities included. */
  readonly names: readonly string[];
  /** The length of a state. */
  readonly length: number;
  /** The tracers fill a state from this entry on. */
  readonly firstTracer: number;
  /** The entries of a state that are evolved, in the order in which the kernels and checkpoints pack them. */
  readonly indices: number[];
  /** The names of those entries. */
  readonly variables: string[];
  /** The entries that results show: those that are evolved, and always the pressure. */
  readonly columnIndices: number[];
  /** The names of those entries. */
  readonly columns: string[];
  /** The entries that a whole state must give. The others are 0 unless given. */
  readonly required: number[];
  private readonly gasConstant: number;

  constructor(settings: SystemSettings, { hasEnergy, own = [] }: Evolved) {
    const { domain, velocities = [], tracers = [], gas_constant = 1 } = settings;
    this.dimension = dimensionOf(domain);
    this.velocities = [0, 1, 2].filter((axis) => axis < this.dimension || velocities.includes(VELOCITY_NAMES[axis]));
    this.tracers = tracers;
    this.tracerScales = tracers.map((_, k) => settings.tracerScales?.[k] || 1);
    this.hasEnergy = hasEnergy;
    this.names = [...VARIABLES, ...own, ...tracers];
    this.length = this.names.length;
    this.firstTracer = this.length - tracers.length;
    const further = [...this.names.keys()].slice(VARIABLES.length);
    this.columnIndices = [DENSITY, ...this.velocities.map((axis) => VELOCITY[axis]), PRESSURE, ...further];
    this.columns = this.columnIndices.map((k) => this.names[k]);
    this.indices = this.columnIndices.filter((k) => hasEnergy || k !== PRESSURE);
    this.variables = this.indices.map((k) => this.names[k]);
    this.required = hasEnergy ? [DENSITY, PRESSURE] : [DENSITY];
    this.gasConstant = gas_constant;
  }

  abstract toConserved(state: Float64Array, out: Float64Array): Float64Array;
  abstract toPrimitive(conserved: Float64Array, out: Float64Array): Float64Array;
  /** Turns the derivative of a conserved state, from `slopes[at]` on, into that of the primitive `state`. */
  abstract toPrimitiveSlope(state: Float64Array, slopes: Float64Array, at: number): void;
  abstract soundSpeed(state: Float64Array): number;
  /** The exact solution for two states that meet at a plane. `u` crosses the plane and `v` runs along it. */
  abstract solveRiemann(left: GasState, right: GasState): RiemannSolution;

  /** Fills in the primitive variables that are not evolved, from those that are. */
  complete(state: Float64Array): Float64Array {
    return state;
  }

  /** The speed of the fastest wave along an axis, relative to the gas. */
  signalSpeed(state: Float64Array, _axis: number): number {
    return this.soundSpeed(state);
  }

  /** The same speed, relative to the mesh. */
  fastestWave(state: Float64Array, axis: number): number {
    return Math.abs(state[VELOCITY[axis]]) + this.signalSpeed(state, axis);
  }

  /** T = p / (rho gas_constant). */
  temperature(state: Float64Array): number {
    return state[PRESSURE] / (state[DENSITY] * this.gasConstant);
  }

  /** p = rho gas_constant T. */
  pressureAt(density: number, temperature: number): number {
    return density * this.gasConstant * temperature;
  }

  /** Whether a primitive variable is a quantity per unit mass, so that its mean is weighted by mass. */
  isPerMass(variable: number): boolean {
    return variable < VARIABLES.length ? variable !== DENSITY && variable !== PRESSURE : variable >= this.firstTracer;
  }

  /** The entry that makes a state unphysical, or -1. It does not judge the tracers. */
  unphysicalVariable(state: Float64Array): number {
    if (!(state[DENSITY] > 0 && state[DENSITY] < Infinity)) return DENSITY;
    for (let axis = 0; axis < 3; axis++) if (!Number.isFinite(state[VELOCITY[axis]] ?? 0)) return VELOCITY[axis];
    for (let k = VARIABLES.length; k < this.firstTracer; k++) if (!Number.isFinite(state[k])) return k;
    return state[PRESSURE] > 0 && state[PRESSURE] < Infinity ? -1 : PRESSURE;
  }

  /** Makes a state, primitive or conserved, its mirror image in a wall across `axis`. */
  reflect(state: Float64Array, axis: number): void {
    state[VELOCITY[axis]] *= -1;
  }

  /** The size against which a change of each variable is judged. */
  scalesOf(state: Float64Array, out: Float64Array): Float64Array {
    const speed = Math.sqrt(speedSquared(state)) + Math.sqrt(state[PRESSURE] / state[DENSITY]);
    out.set(state);
    for (let axis = 0; axis < 3; axis++) out[VELOCITY[axis]] = speed;
    for (let k = this.firstTracer; k < out.length; k++) out[k] = this.tracerScales[k - this.firstTracer];
    return out;
  }

  /**
   * The largest relative difference between two states, from 0 to 1, in any units and any frame.
   * A difference of velocity counts against the thermal speed, sqrt(p / rho), plus `speed`.
   */
  contrast(a: Float64Array, b: Float64Array, speed = 0): number {
    const density = Math.abs(a[DENSITY] - b[DENSITY]) / Math.max(a[DENSITY], b[DENSITY]);
    const pressure = Math.abs(a[PRESSURE] - b[PRESSURE]) / Math.max(a[PRESSURE], b[PRESSURE]);
    let slip = 0;
    for (let axis = 0; axis < 3; axis++) slip = Math.max(slip, Math.abs(a[VELOCITY[axis]] - b[VELOCITY[axis]]));
    const most = Math.max(density, pressure, this.tracerContrast(a, b));
    if (slip === 0) return most;
    const thermal = Math.sqrt(Math.max(a[PRESSURE] / a[DENSITY], b[PRESSURE] / b[DENSITY]));
    return Math.max(most, slip / (slip + thermal + speed));
  }

  /** The largest difference of a tracer between two states, over its scale. It is at most 1. */
  tracerContrast(a: ArrayLike<number>, b: ArrayLike<number>): number {
    const { firstTracer, tracerScales } = this;
    let most = 0;
    for (let k = firstTracer; k < a.length; k++)
      most = Math.max(most, Math.abs(a[k] - b[k]) / tracerScales[k - firstTracer]);
    return Math.min(1, most);
  }

  /** As `contrast`, but velocities count against the flow's own speed too, so that cold smooth flow varies little. */
  variation(a: Float64Array, b: Float64Array): number {
    return this.contrast(a, b, Math.sqrt(Math.max(speedSquared(a), speedSquared(b))));
  }

  /** The part of `toConserved` that all systems share: velocities and tracers are multiplied by the density. */
  protected perVolume(state: Float64Array, out: Float64Array): Float64Array {
    const rho = state[DENSITY];
    out[DENSITY] = rho;
    for (let axis = 0; axis < 3; axis++) out[MOMENTUM[axis]] = rho * state[VELOCITY[axis]];
    for (let k = this.firstTracer; k < state.length; k++) out[k] = rho * state[k];
    return out;
  }

  /** Its inverse. */
  protected perMass(conserved: Float64Array, out: Float64Array): Float64Array {
    const rho = conserved[DENSITY];
    out[DENSITY] = rho;
    for (let axis = 0; axis < 3; axis++) out[VELOCITY[axis]] = conserved[MOMENTUM[axis]] / rho;
    for (let k = this.firstTracer; k < conserved.length; k++) out[k] = conserved[k] / rho;
    return out;
  }

  /** The same for derivatives: q' = ((rho q)' − q rho') / rho. */
  protected slopesPerMass(state: Float64Array, slopes: Float64Array, at: number): void {
    const ofDensity = slopes[at + DENSITY];
    for (let k = 0; k < state.length; k++) {
      if (this.isPerMass(k)) slopes[at + k] = (slopes[at + k] - state[k] * ofDensity) / state[DENSITY];
    }
  }
}
