import { System, type SystemSettings } from "../system.js";
import { soundSpeed, toConserved, toPrimitive } from "./gas.js";
import { DEFAULT_GAMMA } from "./named.js";

/** The Euler equations of an ideal gas: p = (gamma − 1) (E − rho |v|² / 2). */
export class IdealGas extends System {
  readonly name = "euler";
  readonly gamma: number;
  readonly constants: number[];

  constructor(settings: SystemSettings) {
    super(settings);
    this.gamma = settings.gamma ?? DEFAULT_GAMMA;
    this.constants = [this.gamma, this.gamma - 1, 1 / (this.gamma - 1)];
  }

  toConserved(state: Float64Array, out: Float64Array): Float64Array {
    return toConserved(state, this.gamma, out);
  }

  toPrimitive(conserved: Float64Array, out: Float64Array): Float64Array {
    return toPrimitive(conserved, this.gamma, out);
  }

  signalSpeed(state: Float64Array): number {
    return soundSpeed(state, this.gamma);
  }
}
