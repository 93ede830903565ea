// What a run's cells share: its settings, the step that is being taken, the kernels' reports, and the operators.

import { SYSTEM_CONSTANTS_END } from "../systems/constants";
import { VARIABLES } from "../systems/state";
import { AXIS_ROOM, NODES, SUBCELLS } from "./layout";

/** Each number of a table is written twice, so that one load fills a Lane. */
export const ENTRY: i32 = 16;

// The run's settings.
export const SWEEPS: i32 = SYSTEM_CONSTANTS_END;
/** Whether faces take the system's own Riemann solver, and not Rusanov's flux. */
export const USE_UPWIND_SOLVER: i32 = SWEEPS + 4;
export const SLOPE: i32 = USE_UPWIND_SOLVER + 4;
export const DETECTOR: i32 = SLOPE + 4;
/** Whether the time step is within the subcell scheme's limit. If not, restoring positivity would only hide an instability. */
export const MAY_RESTORE_POSITIVITY: i32 = DETECTOR + 4;
/** Whether cells that hold a jump are flagged before each step. */
export const FINDS_JUMPS: i32 = MAY_RESTORE_POSITIVITY + 4;
/** Whether the run has had hypersonic gas, as of the start of the base step: see transfer/cold.ts. */
export const HYPERSONIC: i32 = FINDS_JUMPS + 4;
/** The rest of this cache line is for the sources. */
export const SOURCE_SETTINGS: i32 = HYPERSONIC + 4;
export const MINMOD: i32 = 0;
export const MC: i32 = 1;
export const THINC: i32 = 2;
export const POSITIVITY: i32 = 0;
export const SHOCK_AWARE: i32 = 1;
export const STRICT: i32 = 2;

// The step that is being taken.
/** dt over the width along each axis. */
export const STEP_COURANT: i32 = SWEEPS + 64;
/** dt times the area of a side across each axis. */
export const STEP_AREA: i32 = STEP_COURANT + 8 * AXIS_ROOM;
export const STEP_DT: i32 = STEP_AREA + 8 * AXIS_ROOM;
/** The product of a cell's widths. */
export const STEP_VOLUME: i32 = STEP_DT + 8;
/** Where the step starts and ends, as fractions of the coarser level's step. */
export const STEP_FROM: i32 = STEP_VOLUME + 8;
export const STEP_TO: i32 = STEP_FROM + 8;
/** How many of the level's cells are troubled at its start. */
export const STEP_TROUBLED: i32 = STEP_TO + 8;

// What the kernels report. A queue is a count, then the address of its slots.
export const FAILED_QUEUE: i32 = STEP_COURANT + 128;
export const STALE_QUEUE: i32 = FAILED_QUEUE + 8;
export const FLAGGED_QUEUE: i32 = STALE_QUEUE + 8;
/** Not 0 once the limiter has left a cell unphysical. */
export const UNPHYSICAL: i32 = FLAGGED_QUEUE + 8;
/** Not 0 once any point has been hypersonic. */
export const SEEN_HYPERSONIC: i32 = UNPHYSICAL + 4;
/** The greatest sum of one cell's wave speeds over the axes, and then the greatest single one. Each is times its axis's aspect. */
export const MAX_SPEEDS: i32 = UNPHYSICAL + 8;
/** The conservation budget: what has left the domain, less what sources gave, as a conserved state, and then its rounding errors. */
export const BUDGET_TOTALS: i32 = (MAX_SPEEDS + 16 + 63) & ~63;
export const BUDGET_ERRORS: i32 = BUDGET_TOTALS + 8 * VARIABLES;
/** For each side of the domain, the mass that has passed its outflow parts, its subsonic inlets and its supersonic ones. */
export const INTAKES: i32 = BUDGET_ERRORS + 8 * VARIABLES;
/** For each of the three, the mass that the side's states would have carried in, the mass that entered, and the mass that left. */
export const INTAKE_BYTES: i32 = 24;
export const THROUGH_OUTFLOW: i32 = 0;
export const THROUGH_SUBSONIC: i32 = 1;
export const THROUGH_SUPERSONIC: i32 = 2;
export const INTAKES_PER_SIDE: i32 = 3;
export const INTAKES_END: i32 = INTAKES + 2 * DIM * INTAKES_PER_SIDE * INTAKE_BYTES;

/** An entry for each tracer: the greatest fraction that it has in the run's data. Its tolerances are shares of that. */
export const TRACER_SCALES: i32 = (INTAKES_END + 63) & ~63;
/** The sets of tracers whose sum is bounded: how many there are, and then each. See limiter/subcell/fractions.ts. */
export const TRACER_SET_COUNT: i32 = TRACER_SCALES + TRACERS * ENTRY;
export const TRACER_SETS: i32 = TRACER_SET_COUNT + ENTRY;
/** Three bit masks of tracers: its members, those whose edges it may change, and those that are limited together with it. */
export const SET_MEMBERS: i32 = 0;
export const SET_ADJUSTED: i32 = 4;
export const SET_LINKED: i32 = 8;
/** Not 0 if the sum is 1. Otherwise it is at most 1. */
export const SET_IS_WHOLE: i32 = 12;
export const SET_BYTES: i32 = 16;

// Operators, as tables of entries.
/** How far a subcell average, a trace or a corner can lie outside the range of the nodal values, in units of that range. */
export const OVERSHOOT: i32 = TRACER_SETS + ((1 << TRACERS) - 1) * SET_BYTES;
/** The same for subcell averages alone. */
export const SUBCELL_OVERSHOOT: i32 = OVERSHOOT + ENTRY;
/** A cell's least width over its width along each axis. */
export const ASPECTS: i32 = SUBCELL_OVERSHOOT + ENTRY;
export const POSITIONS: i32 = ASPECTS + DIM * ENTRY;
export const WEIGHTS: i32 = POSITIONS + NODES * ENTRY;
export const BOUNDARY_WEIGHTS: i32 = WEIGHTS + NODES * ENTRY;
/** Each basis function at the low side, over its weight. */
export const LIFT: i32 = BOUNDARY_WEIGHTS + NODES * ENTRY;
/** Two rows, which give the outermost subcell average and the one next to it. */
export const EDGE: i32 = LIFT + NODES * ENTRY;
/** The outermost subcell average less the trace. */
export const EDGE_LESS_TRACE: i32 = EDGE + 2 * NODES * ENTRY;
/** Two rows, which give the Legendre coefficients of degree N and N − 1. */
export const TOP_MODES: i32 = EDGE_LESS_TRACE + NODES * ENTRY;
/** From a cell's nodes to those of its lower half, and the projection back. */
export const HALVE: i32 = TOP_MODES + 2 * NODES * ENTRY;
export const MERGE: i32 = HALVE + NODES * NODES * ENTRY;
/** From rates to changes at the time nodes, by the space–time weak form. */
export const TIME_INTEGRAL: i32 = MERGE + NODES * NODES * ENTRY;

// Folded operators: see operators/folded.ts.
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
