// What radial geometry keeps in a cell's body. orchestrator/sources/geometry/ writes it.

import { LANE } from "../../lanes";
import { BODY_SOURCES, NODES, SUBCELL_PLANE, SUBCELLS } from "../../memory/layout";
import { VARIABLES } from "../../systems/state";
import { MOMENTUM } from "../../systems/variables";

export const IS_RADIAL: i32 = min(1, RADIAL);
/** The swirl is the last component of the velocity. */
export const SWIRLING: i32 = SWIRL ? MOMENTUM + VELOCITIES - 1 : -1;

/** A subcell's one coefficient is its geometric factor: a / r times half its width. */
export const GEOMETRIC_FACTOR: i32 = VARIABLES;
export const POINT_END: i32 = GEOMETRIC_FACTOR + IS_RADIAL;
export const BODY_GEOMETRIC_FACTORS: i32 = BODY_SOURCES;

/** Along the radius: the weight of each node and each subcell in an integral, and the area of each subface. */
export const BODY_NODE_VOLUMES: i32 = BODY_GEOMETRIC_FACTORS + IS_RADIAL * SUBCELL_PLANE;
export const BODY_SUBCELL_VOLUMES: i32 = BODY_NODE_VOLUMES + 8 * NODES;
export const BODY_AREAS: i32 = BODY_SUBCELL_VOLUMES + 8 * SUBCELLS;
/** What LIFT is to a cartesian cell, for the low side and then the high one. */
export const BODY_LIFTS: i32 = BODY_AREAS + 8 * (SUBCELLS + 1);
/** The matrices that project a line of nodes onto its subcells' true volumes, and that fit it to them: see `weighRow`. */
export const BODY_PROJECT: i32 = BODY_LIFTS + 16 * NODES;
export const BODY_FIT: i32 = BODY_PROJECT + 8 * SUBCELLS * NODES;
/** A row that gives the constant by which merging two lines would miss their total. */
export const BODY_MERGE_SHIFT: i32 = BODY_FIT + 8 * NODES * SUBCELLS;
/** With swirl, a second set of these tables follows, whose weights have one more factor of the radius. */
export const TABLE_BYTES: i32 = BODY_MERGE_SHIFT + 16 * NODES - BODY_NODE_VOLUMES;
/** a / r at each node, times the least width. */
export const BODY_NODAL_FACTORS: i32 = BODY_NODE_VOLUMES + (IS_RADIAL + SWIRL) * TABLE_BYTES;
/** With swirl, the Courant number times the cell's width over its mean radius. */
export const BODY_CURVATURE: i32 = BODY_NODAL_FACTORS + IS_RADIAL * 8 * NODES;
export const BODY_END: i32 = BODY_CURVATURE + SWIRL * 8;

/** The nodal factors of two cells, in the predictor's scratch. */
export const NODAL_FACTORS: i32 = 0;
export const SCRATCH_END: i32 = NODAL_FACTORS + IS_RADIAL * NODES * LANE;

/** The offset to the tables that weigh a variable. @inline */
export function tablesFor(variable: i32): i32 {
  return SWIRL && variable === SWIRLING ? TABLE_BYTES : 0;
}
