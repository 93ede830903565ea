// What gravity keeps in a cell's body. orchestrator/sources/gravity/ writes the coefficients.

import { NODE_PLANE, SUBCELL_PLANE } from "../../memory/layout";
import { PLANE } from "../../memory/slots";
import { VARIABLES } from "../../systems/state";
import * as before from "../geometry/layout";

/** A subcell has a coefficient for each axis: the drop of the potential from its centre to its high side, g times half its width. */
export const DROP: i32 = before.POINT_END;
export const POINT_END: i32 = DROP + GRAVITY * DIM;
export const BODY_DROPS: i32 = before.BODY_END;

/** A plane for each axis: the acceleration at the nodes, times the least width. */
export const BODY_ACCELERATIONS: i32 = BODY_DROPS + GRAVITY * DIM * SUBCELL_PLANE;
/** For each axis, the Courant number times the cell's width times the greatest acceleration. */
export const BODY_FALLS: i32 = BODY_ACCELERATIONS + GRAVITY * DIM * NODE_PLANE;
/** The mean of each variable that gravity gave in this step. */
export const BODY_GAINS: i32 = BODY_FALLS + GRAVITY * DIM * 8;
export const BODY_END: i32 = BODY_GAINS + GRAVITY * VARIABLES * 8;

/** The accelerations of two cells, in the predictor's scratch. */
export const ACCELERATIONS: i32 = before.SCRATCH_END;
export const SCRATCH_END: i32 = ACCELERATIONS + GRAVITY * DIM * PLANE;
