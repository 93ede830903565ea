// Where everything lies in the shared memory. The host reads these constants from the module's exports.
// DIM and DEGREE come from the build. Arrays of states are planar: all of one variable, then all of the next.

import { HOST_VARIABLES, VARIABLES } from "./equations/variables";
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
/** The least and greatest density, pressure and log entropy. */
export const SLICE_BOUNDS: i32 = 16;
export const BOUNDS: i32 = 6;
export const SLICE_BYTES: i32 = SLICE_BOUNDS + BOUNDS * 8;
export const NODE_BYTES: i32 = (VARIABLES * NODE_PLANE + 15) & ~15;
export const SUBCELL_BYTES: i32 = VARIABLES * SUBCELL_PLANE;

// A trace is a side's state and flux, averaged over the step, with the momentum normal to the side first.
export const TRACE_STATE: i32 = 0;
export const TRACE_FLUX: i32 = VARIABLES * FACE_PLANE;
/** The face's numerical flux takes the state's place. */
export const TRACE_RIEMANN: i32 = TRACE_STATE;
export const TRACE_BYTES: i32 = 2 * VARIABLES * FACE_PLANE;
/** After a side's trace, the largest jumps of density and of pressure across that side. The first is −1 if it has no trace. */
export const SIDE_JUMPS: i32 = TRACE_BYTES;
export const SIDE_BYTES: i32 = SIDE_JUMPS + 16;

// A link says what lies across a side.
export const LINK_KIND: i32 = 0;
export const LINK_NEIGHBOUR: i32 = 4;
/** FINER: the second neighbour. COARSER: which half of the neighbour's side this cell covers. */
export const LINK_SECOND: i32 = 8;
/** FINER and COARSER: the coarse cell's seam. PRESCRIBED: the boundary points. */
export const LINK_BLOCK: i32 = 12;
export const LINK_BYTES: i32 = 16;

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
/** What the cell held at the start of its step: 0, or one of these two. */
export const SLOT_HOLDS_JUMP: i32 = SLOT_BODY + 4;
export const A_JUMP: i32 = 1;
export const A_CONTACT: i32 = 2;
export const SLOT_LINKS: i32 = SLOT_HOLDS_JUMP + 4;
export const SLOT_SLICES: i32 = (SLOT_LINKS + SIDES * LINK_BYTES + 63) & ~63;
export const SLOT_BYTES: i32 = SLOT_SLICES + 2 * SLICE_BYTES;

// A body is the traces of each side, then the two slices' polynomials.
export const BODY_NODES: i32 = SIDES * SIDE_BYTES;
export const BODY_BYTES: i32 = BODY_NODES + 2 * NODE_BYTES;

// A slot's stage within a step.
export const PREDICTED: i32 = 0;
export const UPDATED: i32 = 1;
export const PASSED: i32 = 2;
/** It passed, and then a troubled neighbour replaced one of its fluxes. */
export const STALE: i32 = 3;
export const FAILED: i32 = 4;
/** Between steps. */
export const IDLE: i32 = 5;

// A seam belongs to a side with finer neighbours. For each half of the side it sums their fluxes, at the nodes
// and, from troubled cells, at the subcells. After the sums come the traces of each of the predictor's time terms.
export const SEAM_SUBCELL_SUM: i32 = VARIABLES * FACE_PLANE;
export const SEAM_HALF: i32 = SEAM_SUBCELL_SUM + VARIABLES * SUBFACE_PLANE;
export const SEAM_TERMS: i32 = FACE_CHILDREN * SEAM_HALF;

// A prescribed side has a point at each face node for each of BOUNDARY_TIMES, and then one at each subcell.
export const BOUNDARY_TIMES: i32 = (NODES + 1) >> 1;
/** After the host's primitive state: OUTFLOW, WALL or PRESCRIBED. */
export const POINT_KIND: i32 = 8 * HOST_VARIABLES;
/** The share of its area and time over which a second state lies outside, and that state: see corrector/inlets.ts. */
export const POINT_SHARE: i32 = POINT_KIND + 8;
export const POINT_ENTERING: i32 = POINT_SHARE + 8;
export const POINT_BYTES: i32 = POINT_ENTERING + 8 * HOST_VARIABLES;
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
/** Where the step starts and ends, as fractions of the coarser level's step. */
export const STEP_FROM: i32 = STEP_AREA + 8 * AXIS_ROOM;
export const STEP_TO: i32 = STEP_FROM + 8;
/** How many of the level's cells start it troubled. */
export const STEP_TROUBLED: i32 = STEP_TO + 8;

// What the kernels report. A queue is a count, then the address of its slots.
export const FAILED_QUEUE: i32 = 1152;
export const STALE_QUEUE: i32 = 1160;
export const HELD_QUEUE: i32 = 1168;
/** Not 0 once the limiter has left a cell unphysical. */
export const UNPHYSICAL: i32 = 1176;
export const MAX_SPEEDS: i32 = 1184;
/** What has left the domain, as one of the host's conserved states, and then its rounding errors. */
export const OUTFLOW_TOTALS: i32 = (MAX_SPEEDS + 8 * AXIS_ROOM + 63) & ~63;
export const OUTFLOW_ERRORS: i32 = OUTFLOW_TOTALS + 8 * HOST_VARIABLES;

// Constants and operators. The host writes each number twice, so that one load fills a Lane.
export const ENTRY: i32 = 16;
export const GAMMA: i32 = (OUTFLOW_ERRORS + 8 * HOST_VARIABLES + 63) & ~63;
export const GAMMA_LESS_ONE: i32 = GAMMA + ENTRY;
/** 1 / (gamma - 1). */
export const ENERGY_PER_PRESSURE: i32 = GAMMA_LESS_ONE + ENTRY;
/** A density that is next to nothing in this run. */
export const VACUUM: i32 = ENERGY_PER_PRESSURE + ENTRY;
/** How far a subcell average, a trace or a corner can lie outside the range of the nodal values, in units of that range. */
export const OVERSHOOT: i32 = VACUUM + ENTRY;
export const POSITIONS: i32 = OVERSHOOT + ENTRY;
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
