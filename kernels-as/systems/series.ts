// What a system's Taylor series in time takes and gives.

import { Lane } from "../lanes";
import { State } from "./state";

/** Reads one entry of term j: a conserved variable, or a factor that the system has kept. */
export type Terms = (j: i32, entry: i32) => Lane;
/** Writes one factor of the term that is being found. */
export type Keep = (entry: i32, value: Lane) => void;

export interface Fluxes {
  /** The flux along each axis. */
  along: State[];
  /** rho u² for each component u of the velocity, which curved coordinates need. */
  ram: Lane[];
}
