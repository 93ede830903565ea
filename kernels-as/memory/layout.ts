// Where a cell's data lie in the shared memory. The host reads these constants from the module's exports.
// Arrays of states are planar: all of one variable, then all of the next.

import { power, SIDES } from "../grid";
import { VARIABLES, WATCHED } from "../systems/state";

export const NODES: i32 = DEGREE + 1;
export const SUBCELLS: i32 = 2 * DEGREE + 1;
export const FACE_NODES: i32 = power(NODES, DIM - 1);
export const FACE_SUBCELLS: i32 = power(SUBCELLS, DIM - 1);
export const CELL_NODES: i32 = NODES * FACE_NODES;
export const CELL_SUBCELLS: i32 = SUBCELLS * FACE_SUBCELLS;
export const CHILDREN: i32 = 1 << DIM;
/** The children along one side. */
export const FACE_CHILDREN: i32 = CHILDREN >> 1;
/** Arrays by axis have two entries even in 1D, because checkpoints store them so. */
export const AXIS_ROOM: i32 = max(DIM, 2);

export const NODE_PLANE: i32 = CELL_NODES * 8;
export const SUBCELL_PLANE: i32 = CELL_SUBCELLS * 8;
export const FACE_PLANE: i32 = FACE_NODES * 8;
export const SUBFACE_PLANE: i32 = FACE_SUBCELLS * 8;

// A time level is a cell's state at the start of a step, or its candidate for the end.
/** The address of its subcell averages if it is troubled, or 0. */
export const TIME_LEVEL_SUBCELLS: i32 = 0;
/** The address of its polynomial. */
export const TIME_LEVEL_NODES: i32 = 4;
/** If its gas is cold, the square of the speed of the motion within it, and otherwise 0: see transfer/cold.ts. */
export const TIME_LEVEL_MOTION: i32 = 8;
/** The least and the greatest value of each watched variable and of the entropy: see `boundsPlace`. */
export const TIME_LEVEL_BOUNDS: i32 = 16;
export const BOUNDS: i32 = 2 * (WATCHED + 1);
export const TIME_LEVEL_BYTES: i32 = TIME_LEVEL_BOUNDS + BOUNDS * 8;
export const NODE_BYTES: i32 = (VARIABLES * NODE_PLANE + 15) & ~15;
export const SUBCELL_BYTES: i32 = VARIABLES * SUBCELL_PLANE;

// A trace is a side's state and flux, averaged over the step, with the momentum normal to the side first.
export const TRACE_STATE: i32 = 0;
export const TRACE_FLUX: i32 = VARIABLES * FACE_PLANE;
/** The face's numerical flux takes the state's place. */
export const TRACE_RIEMANN: i32 = TRACE_STATE;
export const TRACE_BYTES: i32 = 2 * VARIABLES * FACE_PLANE;
/** After the trace comes the largest jump of each watched variable across the side. The first is −1 if the side needs no Riemann solver. */
export const SIDE_JUMPS: i32 = TRACE_BYTES;
export const SIDE_BYTES: i32 = SIDE_JUMPS + 8 * WATCHED;

// A link says what lies across a side.
export const LINK_KIND: i32 = 0;
/** FINER and COARSER: the coarse cell's mortar. PRESCRIBED: the boundary points. */
export const LINK_BLOCK: i32 = 4;
/** FINER has FACE_CHILDREN of them, one after another. */
export const LINK_NEIGHBOUR: i32 = 8;
/** COARSER: which part of the neighbour's side this cell covers. */
export const LINK_PART: i32 = 12;
export const LINK_BYTES: i32 = LINK_NEIGHBOUR + 4 * max(2, FACE_CHILDREN);

export const SAME: i32 = 0;
export const FINER: i32 = 1;
export const COARSER: i32 = 2;
export const OUTFLOW: i32 = 3;
export const WALL: i32 = 4;
export const PRESCRIBED: i32 = 5;

// Each leaf has a slot. It holds only what neighbours read, so that many slots fit in the cache. The bulk is in its body.
export const SLOT_CURRENT: i32 = 0;
export const SLOT_CANDIDATE: i32 = 4;
export const SLOT_STAGE: i32 = 8;
/** A byte for each side, set if the limiter has replaced that side's flux since the last update. */
export const SLOT_REPLACED: i32 = 12;
export const SLOT_SPEEDS: i32 = (SLOT_REPLACED + SIDES + 7) & ~7;
export const SLOT_INDICATOR: i32 = SLOT_SPEEDS + 8 * AXIS_ROOM;
/** A bit for each side with finer neighbours. */
export const SLOT_MORTARS: i32 = SLOT_INDICATOR + 8;
export const SLOT_BODY: i32 = SLOT_MORTARS + 4;
/** The kinds of jump that were found in the cell before its step, as a sum of the following bits. */
export const SLOT_HOLDS_JUMP: i32 = SLOT_BODY + 4;
export const A_JUMP: i32 = 1;
/** A contact that is sharp enough to be steepened. */
export const A_CONTACT: i32 = 2;
/** An edge of the first tracer. Each further tracer has the next bit. */
export const AN_EDGE: i32 = 4;
/** Not 0 if the cell's gas is the same throughout: see dg/predictor/uniform.ts. */
export const SLOT_UNIFORM: i32 = SLOT_HOLDS_JUMP + 4;
/** With A_CONTACT, the range of the mass per volume over the cell and its peers. */
export const SLOT_CONTACT_RISE: i32 = SLOT_UNIFORM + 4;
export const SLOT_LINKS: i32 = SLOT_CONTACT_RISE + 8;
export const SLOT_TIME_LEVELS: i32 = (SLOT_LINKS + SIDES * LINK_BYTES + 63) & ~63;
export const SLOT_BYTES: i32 = SLOT_TIME_LEVELS + 2 * TIME_LEVEL_BYTES;

// A body holds the traces of each side, the two time levels' polynomials, and what the sources need.
export const BODY_NODES: i32 = SIDES * SIDE_BYTES;
/** The sources' own bytes start here: see sources/index.ts. */
export const BODY_SOURCES: i32 = BODY_NODES + 2 * NODE_BYTES;

// A slot's stage within a step.
export const PREDICTED: i32 = 0;
export const UPDATED: i32 = 1;
export const PASSED: i32 = 2;
/** It passed, and then a troubled neighbour replaced one of its fluxes. */
export const STALE: i32 = 3;
export const FAILED: i32 = 4;
/** Between steps. */
export const IDLE: i32 = 5;

// A mortar belongs to a side with finer neighbours. It starts with their flux registers: for each part of the side, the
// sum of their fluxes at the nodes and, from troubled cells, at the subcells. Then come the traces of each of the coarse
// predictor's terms in time.
export const MORTAR_SUBCELL_SUM: i32 = VARIABLES * FACE_PLANE;
export const MORTAR_PART: i32 = MORTAR_SUBCELL_SUM + VARIABLES * SUBFACE_PLANE;
export const MORTAR_TERMS: i32 = FACE_CHILDREN * MORTAR_PART;

// A prescribed side has a point at each face node for each of BOUNDARY_TIMES, and then one at each subcell.
export const BOUNDARY_TIMES: i32 = (NODES + 1) >> 1;
/** A point starts with a primitive state. Its kind is OUTFLOW, WALL or PRESCRIBED. */
export const POINT_KIND: i32 = 8 * VARIABLES;
/** Not 0 if the second state enters faster than its own waves. */
export const POINT_SUPERSONIC: i32 = POINT_KIND + 4;
/** The share of the point's area and time over which a second state lies outside, and then that state: see boundary/inlets.ts. */
export const POINT_SHARE: i32 = POINT_KIND + 8;
export const POINT_ENTERING: i32 = POINT_SHARE + 8;
export const POINT_BYTES: i32 = POINT_ENTERING + 8 * VARIABLES;
export const BOUNDARY_BYTES: i32 = (BOUNDARY_TIMES * FACE_NODES + FACE_SUBCELLS) * POINT_BYTES;
