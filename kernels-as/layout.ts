// Where everything lies in the shared memory. The host reads these constants from the module's exports.
// DIM, DEGREE, TRACERS, RADIAL, GRAVITY and COOLING come from the build.
// Arrays of states are planar: all of one variable, then all of the next.

import { VARIABLES, WATCHED } from "./equations/variables";
import { power, SIDES } from "./grid";

export { SIDES, VARIABLES };

export const NODES: i32 = DEGREE + 1;
export const SUBCELLS: i32 = 2 * DEGREE + 1;
export const FACE_NODES: i32 = power(NODES, DIM - 1);
export const FACE_SUBCELLS: i32 = power(SUBCELLS, DIM - 1);
export const CELL_NODES: i32 = NODES * FACE_NODES;
export const CELL_SUBCELLS: i32 = SUBCELLS * FACE_SUBCELLS;
export const CHILDREN: i32 = 1 << DIM;
/** The children along one side. */
export const FACE_CHILDREN: i32 = CHILDREN >> 1;
/** What is kept for each axis has room for two, even in 1D: a checkpoint holds that many. */
export const AXIS_ROOM: i32 = max(DIM, 2);

export const NODE_PLANE: i32 = CELL_NODES * 8;
export const SUBCELL_PLANE: i32 = CELL_SUBCELLS * 8;
export const FACE_PLANE: i32 = FACE_NODES * 8;
export const SUBFACE_PLANE: i32 = FACE_SUBCELLS * 8;

// A slice is a cell's state at one time.
/** The address of its subcell averages if it is troubled, or 0. */
export const SLICE_SUBCELLS: i32 = 0;
/** The address of its polynomial. */
export const SLICE_NODES: i32 = 4;
/** The least and greatest density, pressure and log entropy, and then those of each tracer's fraction. */
export const SLICE_BOUNDS: i32 = 16;
export const BOUNDS: i32 = 2 * (WATCHED + 1);
export const SLICE_BYTES: i32 = SLICE_BOUNDS + BOUNDS * 8;
export const NODE_BYTES: i32 = (VARIABLES * NODE_PLANE + 15) & ~15;
export const SUBCELL_BYTES: i32 = VARIABLES * SUBCELL_PLANE;

// A trace is a side's state and flux, averaged over the step, with the momentum normal to the side first.
export const TRACE_STATE: i32 = 0;
export const TRACE_FLUX: i32 = VARIABLES * FACE_PLANE;
/** The face's numerical flux takes the state's place. */
export const TRACE_RIEMANN: i32 = TRACE_STATE;
export const TRACE_BYTES: i32 = 2 * VARIABLES * FACE_PLANE;
/** After a side's trace, the largest jump of each watched variable across that side. The first is −1 if it has no trace. */
export const SIDE_JUMPS: i32 = TRACE_BYTES;
export const SIDE_BYTES: i32 = SIDE_JUMPS + 8 * WATCHED;

// A link says what lies across a side.
export const LINK_KIND: i32 = 0;
/** FINER and COARSER: the coarse cell's seam. PRESCRIBED: the boundary points. */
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

// A slot is a leaf. It holds what neighbours read, so that slots lie close together; the bulk is in its body.
export const SLOT_CURRENT: i32 = 0;
export const SLOT_CANDIDATE: i32 = 4;
export const SLOT_STAGE: i32 = 8;
/** A byte a side: the limiter has replaced that flux since the last update. */
export const SLOT_REPLACED: i32 = 12;
export const SLOT_SPEEDS: i32 = (SLOT_REPLACED + SIDES + 7) & ~7;
export const SLOT_INDICATOR: i32 = SLOT_SPEEDS + 8 * AXIS_ROOM;
/** A bit for each side with finer neighbours. */
export const SLOT_SEAMS: i32 = SLOT_INDICATOR + 8;
export const SLOT_BODY: i32 = SLOT_SEAMS + 4;
/** The jumps that the cell held at the start of its step, as a sum of these bits. */
export const SLOT_HOLDS_JUMP: i32 = SLOT_BODY + 4;
export const A_JUMP: i32 = 1;
export const A_CONTACT: i32 = 2;
/** A contact with no strong jump in the cell or its neighbours. */
export const A_WEAK_CONTACT: i32 = 4;
/** The first tracer's. Each of the others has the next bit. */
export const AN_EDGE: i32 = 8;
/** Not 0 if the cell's gas is the same throughout: see predictor/uniform.ts. */
export const SLOT_UNIFORM: i32 = SLOT_HOLDS_JUMP + 4;
export const SLOT_LINKS: i32 = SLOT_UNIFORM + 4;
export const SLOT_SLICES: i32 = (SLOT_LINKS + SIDES * LINK_BYTES + 63) & ~63;
export const SLOT_BYTES: i32 = SLOT_SLICES + 2 * SLICE_BYTES;

// A body is the traces of each side, the two slices' polynomials, and what geometry and sources need.
export const BODY_NODES: i32 = SIDES * SIDE_BYTES;
/** A constant is written twice, so that one load fills a Lane. */
export const ENTRY: i32 = 16;
const IS_RADIAL: i32 = min(1, RADIAL);
/** Along the radius: the weight of each node and each subcell in an integral, and the area of each subface. */
export const BODY_NODE_VOLUMES: i32 = BODY_NODES + 2 * NODE_BYTES;
export const BODY_SUBCELL_VOLUMES: i32 = BODY_NODE_VOLUMES + IS_RADIAL * 8 * NODES;
export const BODY_AREAS: i32 = BODY_SUBCELL_VOLUMES + IS_RADIAL * 8 * SUBCELLS;
/** What LIFT is to a cartesian cell, for the low side and then the high one. */
export const BODY_LIFTS: i32 = BODY_AREAS + IS_RADIAL * 8 * (SUBCELLS + 1);
/** a / r at each node, times the least width. */
export const BODY_SPREADS: i32 = BODY_LIFTS + IS_RADIAL * 16 * NODES;
/** Rows of entries that give the constant by which projecting, fitting and merging a line would miss its total. */
export const BODY_PROJECT_SHIFT: i32 = BODY_SPREADS + IS_RADIAL * 8 * NODES;
export const BODY_FIT_SHIFT: i32 = BODY_PROJECT_SHIFT + IS_RADIAL * ENTRY * NODES;
export const BODY_MERGE_SHIFT: i32 = BODY_FIT_SHIFT + IS_RADIAL * ENTRY * SUBCELLS;
/** A plane for each axis: the acceleration at the nodes, times the least width. */
export const BODY_GRAVITY: i32 = BODY_MERGE_SHIFT + IS_RADIAL * ENTRY * 2 * NODES;
/** For each axis, the square of the speed that gas gains by falling from rest for a step. */
export const BODY_FALLS: i32 = BODY_GRAVITY + GRAVITY * DIM * NODE_PLANE;
/** A subcell's terrain is a plane for the pull along each axis (equations/gravity.ts), then one for a / 2r in its widths. */
export const BODY_TERRAIN: i32 = BODY_FALLS + GRAVITY * DIM * 8;
export const TERRAIN: i32 = GRAVITY * DIM + IS_RADIAL;
/** The mean of each variable that gravity gave in this step, and the mean energy that the cell has radiated. */
export const BODY_GAINS: i32 = BODY_TERRAIN + TERRAIN * SUBCELL_PLANE;
export const BODY_RADIATED: i32 = BODY_GAINS + GRAVITY * VARIABLES * 8;
/** Within a step, the share of its cooling that is still to come, and the most of its pressure that a point has kept. */
export const BODY_OWED: i32 = BODY_RADIATED + COOLING * 8;
export const BODY_KEPT: i32 = BODY_OWED + COOLING * 8;
export const BODY_BYTES: i32 = BODY_KEPT + COOLING * 8;

// A slot's stage within a step.
export const PREDICTED: i32 = 0;
export const UPDATED: i32 = 1;
export const PASSED: i32 = 2;
/** It passed, and then a troubled neighbour replaced one of its fluxes. */
export const STALE: i32 = 3;
export const FAILED: i32 = 4;
/** Between steps. */
export const IDLE: i32 = 5;

// A seam belongs to a side with finer neighbours. For each part of the side it sums their fluxes, at the nodes
// and, from troubled cells, at the subcells. After the sums come the traces of each of the predictor's time terms.
export const SEAM_SUBCELL_SUM: i32 = VARIABLES * FACE_PLANE;
export const SEAM_HALF: i32 = SEAM_SUBCELL_SUM + VARIABLES * SUBFACE_PLANE;
export const SEAM_TERMS: i32 = FACE_CHILDREN * SEAM_HALF;

// A prescribed side has a point at each face node for each of BOUNDARY_TIMES, and then one at each subcell.
export const BOUNDARY_TIMES: i32 = (NODES + 1) >> 1;
/** After a primitive state: OUTFLOW, WALL or PRESCRIBED. */
export const POINT_KIND: i32 = 8 * VARIABLES;
/** The share of its area and time over which a second state lies outside, and that state: see corrector/inlets.ts. */
export const POINT_SHARE: i32 = POINT_KIND + 8;
export const POINT_ENTERING: i32 = POINT_SHARE + 8;
export const POINT_BYTES: i32 = POINT_ENTERING + 8 * VARIABLES;
export const BOUNDARY_BYTES: i32 = (BOUNDARY_TIMES * FACE_NODES + FACE_SUBCELLS) * POINT_BYTES;

// The run's settings. The first KiB stays unused, which lets the compiler fold offsets into loads.
export const SWEEPS: i32 = 1024;
export const USE_HLLC: i32 = 1028;
export const SLOPE: i32 = 1032;
export const DETECTOR: i32 = 1036;
/** Whether the time step is within the subcell scheme's limit. If not, remedies would only hide an instability. */
export const MAY_REMEDY: i32 = 1040;
/** Whether cells that hold a jump are sought before each step. */
export const FINDS_JUMPS: i32 = 1044;
/** The address of a list of pieces of the cooling law, one for each bin of the high word of p / rho. */
export const COOLING_BINS: i32 = 1048;
export const COOLING_FIRST_BIN: i32 = 1052;
export const COOLING_BIN_SHIFT: i32 = 1056;
export const COOLING_LAST_BIN: i32 = 1060;
// A piece: see equations/cooling.ts.
export const PIECE_FROM: i32 = 0;
export const PIECE_RATE: i32 = 8;
export const PIECE_POWER: i32 = 16;
/** The exposure that takes gas from the next piece down to its start. */
export const PIECE_CROSSING: i32 = 24;
export const PIECE_BYTES: i32 = 32;
export const MINMOD: i32 = 0;
export const MC: i32 = 1;
export const THINC: i32 = 2;
export const POSITIVITY: i32 = 0;
export const SHOCK_AWARE: i32 = 1;
export const STRICT: i32 = 2;

// The step in hand.
/** dt over the width along each axis. */
export const STEP_COURANT: i32 = 1088;
/** dt times the area of a side across each axis. */
export const STEP_AREA: i32 = STEP_COURANT + 8 * AXIS_ROOM;
export const STEP_DT: i32 = STEP_AREA + 8 * AXIS_ROOM;
/** The product of a cell's widths. */
export const STEP_VOLUME: i32 = STEP_DT + 8;
/** Where the step starts and ends, as fractions of the coarser level's step. */
export const STEP_FROM: i32 = STEP_VOLUME + 8;
export const STEP_TO: i32 = STEP_FROM + 8;
/** How many of the level's cells start it troubled. */
export const STEP_TROUBLED: i32 = STEP_TO + 8;

// What the kernels report. A queue is a count, then the address of its slots.
export const FAILED_QUEUE: i32 = 1216;
export const STALE_QUEUE: i32 = 1224;
export const HELD_QUEUE: i32 = 1232;
/** Not 0 once the limiter has left a cell unphysical. */
export const UNPHYSICAL: i32 = 1240;
/** The greatest that any cell has, of the sum of its wave speeds over the axes and then of any one, each times its aspect. */
export const MAX_SPEEDS: i32 = 1248;
/** What has left the domain, less what sources gave, as a conserved state, and then its rounding errors. */
export const OUTFLOW_TOTALS: i32 = (MAX_SPEEDS + 16 + 63) & ~63;
export const OUTFLOW_ERRORS: i32 = OUTFLOW_TOTALS + 8 * VARIABLES;

// Constants and operators. Each number is an ENTRY.
export const GAMMA: i32 = (OUTFLOW_ERRORS + 8 * VARIABLES + 63) & ~63;
export const GAMMA_LESS_ONE: i32 = GAMMA + ENTRY;
/** 1 / (gamma - 1). */
export const ENERGY_PER_PRESSURE: i32 = GAMMA_LESS_ONE + ENTRY;
/** A density that is next to nothing in this run. */
export const VACUUM: i32 = ENERGY_PER_PRESSURE + ENTRY;
/** How far a subcell average, a trace or a corner can lie outside the range of the nodal values, in units of that range. */
export const OVERSHOOT: i32 = VACUUM + ENTRY;
/** The same of a subcell average alone. */
export const SUBCELL_OVERSHOOT: i32 = OVERSHOOT + ENTRY;
/** A cell's least width over its width along each axis. */
export const ASPECTS: i32 = SUBCELL_OVERSHOOT + ENTRY;
export const POSITIONS: i32 = ASPECTS + DIM * ENTRY;
export const WEIGHTS: i32 = POSITIONS + NODES * ENTRY;
export const BOUNDARY_WEIGHTS: i32 = WEIGHTS + NODES * ENTRY;
/** Each basis function at the low side, over its weight. */
export const LIFT: i32 = BOUNDARY_WEIGHTS + NODES * ENTRY;
/** Two rows: the outermost subcell average and the next. */
export const EDGE: i32 = LIFT + NODES * ENTRY;
/** The outermost subcell average less the trace. */
export const EDGE_LESS_TRACE: i32 = EDGE + 2 * NODES * ENTRY;
/** Two rows: the top Legendre coefficient and the next. */
export const TOP_MODES: i32 = EDGE_LESS_TRACE + NODES * ENTRY;
/** From a cell's nodes to those of its lower half, and the projection back. */
export const HALVE: i32 = TOP_MODES + 2 * NODES * ENTRY;
export const MERGE: i32 = HALVE + NODES * NODES * ENTRY;
/** From rates to changes at the time nodes, by the space–time weak form. */
export const TIME_INTEGRAL: i32 = MERGE + NODES * NODES * ENTRY;

// Folded operators: see transfer/folded.ts.
export const DERIVATIVE_BYTES: i32 = NODES * NODES * ENTRY;
/** One for each axis, all in units of the least width. */
export const DERIVATIVE: i32 = TIME_INTEGRAL + NODES * NODES * ENTRY;
export const WEAK_DERIVATIVE_BYTES: i32 = NODES * (NODES + 2) * ENTRY;
/** The derivative in weak form, from the flux at the low side, at the nodes and at the high side. */
export const WEAK_DERIVATIVE: i32 = DERIVATIVE + AXIS_ROOM * DERIVATIVE_BYTES;
export const EXTRAPOLATE: i32 = WEAK_DERIVATIVE + AXIS_ROOM * WEAK_DERIVATIVE_BYTES;
export const PROJECT: i32 = EXTRAPOLATE + NODES * ENTRY;
export const FIT: i32 = PROJECT + NODES * NODES * ENTRY;
export const TABLES_END: i32 = FIT + NODES * SUBCELLS * ENTRY;
