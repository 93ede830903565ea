// What cooling keeps in a cell's body, and its table, which orchestrator/sources/cooling/ writes.

import { SOURCE_SETTINGS } from "../../memory/tables";
import * as before from "../gravity/layout";

/** The mean energy that the cell has radiated in this step. */
export const BODY_RADIATED: i32 = before.BODY_END;
/** Within a step, the share of its cooling that is still to come. */
export const BODY_OWED: i32 = BODY_RADIATED + COOLING * 8;
/** The greatest share of its pressure that any point kept in the first part. */
export const BODY_KEPT: i32 = BODY_OWED + COOLING * 8;
export const BODY_END: i32 = BODY_KEPT + COOLING * 8;

/** The address of a list of the law's pieces, one for each bin of the high word of p / rho. */
export const COOLING_BINS: i32 = SOURCE_SETTINGS;
export const COOLING_FIRST_BIN: i32 = COOLING_BINS + 4;
export const COOLING_BIN_SHIFT: i32 = COOLING_FIRST_BIN + 4;
export const COOLING_LAST_BIN: i32 = COOLING_BIN_SHIFT + 4;

// A piece has the θ_from, K and b of law.ts.
export const PIECE_FROM: i32 = 0;
export const PIECE_RATE: i32 = 8;
export const PIECE_POWER: i32 = 16;
/** The exposure that takes gas from the next piece down to this one's start. */
export const PIECE_CROSSING: i32 = 24;
export const PIECE_BYTES: i32 = 32;
