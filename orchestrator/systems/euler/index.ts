import type { GasState, RiemannSolution } from "../riemann.js";
import { DENSITY, ENERGY, MOMENTUM, PRESSURE, speedSquared, VELOCITY } from "../state.js";
import { type DerivedField, System, type SystemSettings } from "../system.js";
import { checkGamma } from "./checks.js";
import { solveRiemann } from "./riemann.js";

/** The Euler equations of an ideal gas: p = (gamma − 1) (E − rho |v|² / 2). */
export class IdealGas extends System {
  static readonly key = "gamma";
  readonly name = "euler";
  readonly setting: string;
  readonly gamma: number;
  readonly constants: number[];
  override readonly fields: DerivedField[] = [
    {
      name: "internal-energy",
      label: "specific internal energy e",
      synonyms: ["e"],
      reads: ["rho", "p"],
      of: (state) => state[PRESSURE] / ((this.gamma - 1) * state[DENSITY]),
    },
    {
      name: "entropy",
      label: "entropy p / ρ^γ",
      reads: ["rho", "p"],
      of: (state) => state[PRESSURE] / state[DENSITY] ** this.gamma,
    },
  ];

  constructor(settings: SystemSettings) {
    super(settings, { hasEnergy: true });
    const { gamma } = settings;
    checkGamma(gamma);
    this.gamma = gamma;
    this.setting = `gamma = ${gamma}`;
    this.constants = [gamma, gamma - 1, 1 / (gamma - 1)];
  }

  toConserved(state: Float64Array, out: Float64Array): Float64Array {
    out[ENERGY] = state[PRESSURE] / (this.gamma - 1) + 0.5 * state[DENSITY] * speedSquared(state);
    return this.perVolume(state, out);
  }

  toPrimitive(conserved: Float64Array, out: Float64Array): Float64Array {
    out[PRESSURE] = (this.gamma - 1) * (conserved[ENERGY] - (0.5 * speedSquared(conserved)) / conserved[DENSITY]);
    return this.perMass(conserved, out);
  }

  /** p' = (gamma − 1) (E' − v · (rho v)' + |v|² rho' / 2). */
  toPrimitiveSlope(state: Float64Array, slopes: Float64Array, at: number): void {
    let work = 0;
    for (let axis = 0; axis < 3; axis++) work += state[VELOCITY[axis]] * slopes[at + MOMENTUM[axis]];
    const ofKinetic = work - 0.5 * speedSquared(state) * slopes[at + DENSITY];
    slopes[at + PRESSURE] = (this.gamma - 1) * (slopes[at + ENERGY] - ofKinetic);
    this.slopesPerMass(state, slopes, at);
  }

  soundSpeed(state: Float64Array): number {
    return Math.sqrt((this.gamma * state[PRESSURE]) / state[DENSITY]);
  }

  solveRiemann(left: GasState, right: GasState): RiemannSolution {
    return solveRiemann(left, right, this.gamma);
  }
}
