// One Riemann problem for each face node, on the time-averaged traces: the mean of the two averaged fluxes,
// plus the dissipation that the Riemann solver gives the two averaged states.

import { fold, repeat } from "../../grid";
import {
  add,
  both,
  choose,
  equal,
  greatest,
  half,
  LANE,
  Lane,
  Mask,
  magnitude,
  mul,
  mulAdd,
  scatter,
  splat,
  sub,
} from "../../lanes";
import { FACE_NODES, FACE_PLANE, SIDE_JUMPS, TRACE_FLUX, TRACE_RIEMANN, TRACE_STATE } from "../../memory/layout";
import { eachDue, hasTrace, item, scratch } from "../../memory/slots";
import { USE_UPWIND_SOLVER } from "../../memory/tables";
import * as sources from "../../sources";
import * as system from "../../systems";
import { centralFlux, rusanov } from "../../systems/rusanov";
import {
  eachVariable,
  gatherState,
  loadState,
  STATE_BYTES,
  State,
  scatterState,
  storeState,
  VARIABLES,
  WATCHED,
  watched,
} from "../../systems/state";
import { MASS } from "../../systems/variables";
import { isHypersonic } from "../../transfer/cold";
import { RESTING_DAMPING } from "../../tuning";

/** A face in the list is the address of its low trace, then of its high trace. */
export function solveFaces(faces: usize, count: i32): void {
  const low = (face: usize) => item(face, 0);
  const high = (face: usize) => item(face, 1);
  eachDue(
    count,
    (index) => faces + 8 * index,
    (face) => hasTrace(item(face, 0)) && hasTrace(item(face, 1)),
    (a, b) => solveFace(low(a), low(b), high(a), high(b)),
  );
}

// What the upwind solver keeps of each face node between its stages: both primitive states, the mean of their fluxes,
// whether they are equal, and what the last stage left.
const MEAN_FLUX: i32 = 2 * STATE_BYTES;
const NO_JUMP: i32 = 3 * STATE_BYTES;
const STAGE: i32 = NO_JUMP + LANE;
const LAST_STAGE: i32 = system.RIEMANN_STAGES - 1;
const POINT: i32 = STAGE + system.stageLength(LAST_STAGE - 1) * LANE;
export const SOLVE_SCRATCH: i32 = FACE_NODES * POINT;

/** Reads a part of the low (0) or high (1) trace at a node. */
type Traces = (side: i32, node: i32, part: i32) => State;
type Write = (node: i32, numerical: State) => void;

/** Writes the numerical flux and the jumps to both sides. An unphysical trace gives NaN, which fails both cells. */
export function solveFace(lowA: usize, lowB: usize, highA: usize, highB: usize): void {
  const a = [lowA, highA];
  const b = [lowB, highB];
  const read = (side: i32, node: i32, part: i32) =>
    gatherState(a[side] + 8 * node + part, b[side] + 8 * node + part, FACE_PLANE);
  const write = (node: i32, numerical: State) => {
    for (let side = 0; side < unrolled(2); side++) {
      scatterState(a[side] + 8 * node + TRACE_RIEMANN, b[side] + 8 * node + TRACE_RIEMANN, FACE_PLANE, numerical);
    }
  };
  const jumps = registers(WATCHED, () => splat(0));
  if (load<i32>(USE_UPWIND_SOLVER)) solveUpwind(read, write, jumps);
  else solveByRusanov(read, write, jumps);
  for (let side = 0; side < unrolled(2); side++) {
    for (let k = 0; k < unrolled(WATCHED); k++)
      scatter(a[side] + SIDE_JUMPS + 8 * k, b[side] + SIDE_JUMPS + 8 * k, jumps[k]);
  }
}

/** Visits each node's two states, conserved and primitive, and raises `jumps` to the differences between them. */
function eachNode(read: Traces, jumps: Lane[], visit: (node: i32, q: State[], w: State[]) => void): void {
  // An error of cold gas's total energy can make a trace's heat negative. Only the dissipation needs it, so its size will do.
  const sign = splat(isHypersonic() ? -1 : 1);
  repeat(FACE_NODES, (node) => {
    const q = registers(2, (side) => read(side, node, TRACE_STATE));
    const w = registers(2, (side) => system.primitive(q[side]));
    for (let side = 0; side < unrolled(2 * i32(system.HAS_ENERGY)); side++) {
      const own = w[side][system.PRESSURE_VARIABLE];
      w[side][system.PRESSURE_VARIABLE] = greatest(own, mul(sign, own));
    }
    for (let k = 0; k < unrolled(WATCHED); k++) {
      jumps[k] = greatest(jumps[k], magnitude(sub(w[1][watched(k)], w[0][watched(k)])));
    }
    visit(node, q, w);
  });
}

function solveByRusanov(read: Traces, write: Write, jumps: Lane[]): void {
  eachNode(read, jumps, (node, q, w) => {
    const speed = fasterKeepingNaN(system.fastestWaves(w[0])[0], system.fastestWaves(w[1])[0]);
    write(node, centralFlux(q[0], q[1], read(0, node, TRACE_FLUX), read(1, node, TRACE_FLUX), speed));
  });
}

function fasterKeepingNaN(a: Lane, b: Lane): Lane {
  return half(add(add(a, b), magnitude(sub(a, b))));
}

/** The dissipation is the upwind flux less the mean flux. Equal states get none, not even round-off. */
function solveUpwind(read: Traces, write: Write, jumps: Lane[]): void {
  const points = scratch;
  const runStage = (stage: i32, node: i32, w: State[]) =>
    system.riemannStage(stage, w[0], w[1], (k) => load<Lane>(points + node * POINT, STAGE + k * LANE));
  const keepStage = (stage: i32, node: i32, values: Lane[]) => {
    for (let k = 0; k < unrolled(system.stageLength(stage)); k++)
      store<Lane>(points + node * POINT, values[k], STAGE + k * LANE);
  };
  const statesAt = (node: i32) => registers(2, (side) => loadState(points + node * POINT, side * STATE_BYTES, LANE));

  eachNode(read, jumps, (node, q, w) => {
    const point = points + node * POINT;
    for (let side = 0; side < unrolled(2); side++) storeState(point, side * STATE_BYTES, LANE, w[side]);
    const fluxes = registers(2, (side) => system.flux(q[side], w[side], 0));
    const c = registers(2, (side) => system.signalSpeed(w[side]));
    const first = runStage(0, node, w);
    // An unphysical state's signal speed is NaN. Then the states count as unequal, and the flux of mass becomes NaN.
    const zeroOrNaN = sub(add(c[0], c[1]), add(c[0], c[1]));
    const mean = eachVariable((k) => half(add(fluxes[0][k], fluxes[1][k])));
    mean[MASS] = add(mean[MASS], zeroOrNaN);
    storeState(point, MEAN_FLUX, LANE, mean);
    const areEqual = fold(VARIABLES, (k) => equal(w[0][k], w[1][k]), both);
    store<Mask>(point, both(areEqual, equal(c[0], c[1])), NO_JUMP);
    keepStage(0, node, first);
  });
  for (let stage = 1; stage < unrolled(LAST_STAGE); stage++) {
    repeat(FACE_NODES, (node) => keepStage(stage, node, runStage(stage, node, statesAt(node))));
  }
  repeat(FACE_NODES, (node) => {
    const point = points + node * POINT;
    const upwind = runStage(LAST_STAGE, node, statesAt(node));
    if (sources.STRATIFIES) dampRestingWaves(upwind, statesAt(node));
    const given = registers(2, (side) => read(side, node, TRACE_FLUX));
    write(
      node,
      eachVariable((k) => {
        const dissipation = sub(upwind[k], load<Lane>(point, MEAN_FLUX + k * LANE));
        return add(half(add(given[0][k], given[1][k])), choose(load<Mask>(point, NO_JUMP), splat(0), dissipation));
      }),
    );
  });
}

/**
 * An upwind solver does not damp entropy or shear in gas at rest. Where the gas is stratified, the steady truncation error
 * feeds their shortest waves until they convect. A share of Rusanov's flux damps them, and keeps the order.
 */
function dampRestingWaves(upwind: State, w: State[]): void {
  const damped = rusanov(w[0], w[1]);
  for (let k = 0; k < unrolled(VARIABLES); k++)
    upwind[k] = mulAdd(splat(RESTING_DAMPING), sub(damped[k], upwind[k]), upwind[k]);
}
