import type { GasState, RiemannSolution } from "../riemann.js";
import { DENSITY, PRESSURE } from "../state.js";
import { System, type SystemSettings } from "../system.js";
import { solveIsothermal } from "./riemann.js";

/** A gas at one temperature: p = rho c², with no equation for the energy. */
export class IsothermalGas extends System {
  static readonly key = "sound_speed";
  /** So that c² = gamma p / rho holds in expressions. */
  static readonly fixedGamma = 1;
  readonly name = "isothermal";
  readonly setting: string;
  readonly constants: number[];
  private readonly speed: number;
  private readonly squared: number;

  constructor(settings: SystemSettings & { sound_speed?: number }) {
    super(settings, { hasEnergy: false });
    this.speed = Number(settings.sound_speed);
    this.squared = this.speed * this.speed;
    this.setting = `sound_speed = ${this.speed}`;
    this.constants = [this.speed, this.squared];
  }

  override complete(state: Float64Array): Float64Array {
    state[PRESSURE] = state[DENSITY] * this.squared;
    return state;
  }

  /** The place of the energy holds 0. */
  toConserved(state: Float64Array, out: Float64Array): Float64Array {
    out[PRESSURE] = 0;
    return this.perVolume(state, out);
  }

  toPrimitive(conserved: Float64Array, out: Float64Array): Float64Array {
    return this.complete(this.perMass(conserved, out));
  }

  toPrimitiveSlope(state: Float64Array, slopes: Float64Array, at: number): void {
    slopes[at + PRESSURE] = slopes[at + DENSITY] * this.squared;
    this.slopesPerMass(state, slopes, at);
  }

  soundSpeed(): number {
    return this.speed;
  }

  solveRiemann(left: GasState, right: GasState): RiemannSolution {
    return solveIsothermal(left, right, this.speed);
  }
}
