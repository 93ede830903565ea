// One Riemann problem for each face node, on the time-averaged traces: the mean of the two averaged fluxes,
// plus the dissipation that the Riemann solver gives the two averaged states.

import { fastestWaves, flux, primitive, soundSpeed } from "../equations/gas";
import { fanBetween, fluxInFan, outerWaves } from "../equations/hllc";
import { centralFlux } from "../equations/rusanov";
import {
  DENSITY,
  eachVariable,
  gatherState,
  loadState,
  State,
  scatterState,
  storeState,
  WATCHED,
  watched,
} from "../equations/variables";
import { fold, repeat } from "../grid";
import { add, both, choose, equal, greatest, half, LANE, Lane, Mask, magnitude, scatter, splat, sub } from "../lanes";
import {
  FACE_NODES,
  FACE_PLANE,
  SIDE_JUMPS,
  TRACE_FLUX,
  TRACE_RIEMANN,
  TRACE_STATE,
  USE_HLLC,
  VARIABLES,
} from "../layout";
import { eachDue, hasTrace, item, scratch } from "../slots";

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

// What HLLC keeps of each face node from loop to loop: both primitive states, the mean of their fluxes, and the fan.
const STATE: i32 = VARIABLES * LANE;
const MEAN_FLUX: i32 = 2 * STATE;
const NO_JUMP: i32 = 3 * STATE;
const FAN: i32 = NO_JUMP + LANE;
const POINT: i32 = FAN + 3 * LANE;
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
  if (load<i32>(USE_HLLC)) solveByHllc(read, write, jumps);
  else solveByRusanov(read, write, jumps);
  for (let side = 0; side < unrolled(2); side++) {
    for (let k = 0; k < unrolled(WATCHED); k++)
      scatter(a[side] + SIDE_JUMPS + 8 * k, b[side] + SIDE_JUMPS + 8 * k, jumps[k]);
  }
}

/** Visits each node's two states, conserved and primitive, and raises `jumps` to theirs. */
function eachNode(read: Traces, jumps: Lane[], visit: (node: i32, q: State[], w: State[]) => void): void {
  repeat(FACE_NODES, (node) => {
    const q = registers(2, (side) => read(side, node, TRACE_STATE));
    const w = registers(2, (side) => primitive(q[side]));
    for (let k = 0; k < unrolled(WATCHED); k++) {
      jumps[k] = greatest(jumps[k], magnitude(sub(w[1][watched(k)], w[0][watched(k)])));
    }
    visit(node, q, w);
  });
}

function solveByRusanov(read: Traces, write: Write, jumps: Lane[]): void {
  eachNode(read, jumps, (node, q, w) => {
    const speed = fasterKeepingNaN(fastestWaves(w[0])[0], fastestWaves(w[1])[0]);
    write(node, centralFlux(q[0], q[1], read(0, node, TRACE_FLUX), read(1, node, TRACE_FLUX), speed));
  });
}

function fasterKeepingNaN(a: Lane, b: Lane): Lane {
  return half(add(add(a, b), magnitude(sub(a, b))));
}

/**
 * The dissipation is HLLC's flux less the mean flux. Equal states take none, not even round-off.
 * In three loops: as one, its chain of divisions is too long for the processor to start on the next node.
 */
function solveByHllc(read: Traces, write: Write, jumps: Lane[]): void {
  const points = scratch;
  const stateAt = (node: i32, side: i32) => loadState(points + node * POINT, side * STATE, LANE);
  const fanAt = (node: i32, count: i32) => registers(count, (k) => load<Lane>(points + node * POINT, FAN + k * LANE));
  const keepFan = (node: i32, count: i32, fan: Lane[]) => {
    for (let k = 0; k < unrolled(count); k++) store<Lane>(points + node * POINT, fan[k], FAN + k * LANE);
  };
  eachNode(read, jumps, (node, q, w) => {
    const point = points + node * POINT;
    for (let side = 0; side < unrolled(2); side++) storeState(point, side * STATE, LANE, w[side]);
    const fluxes = registers(2, (side) => flux(q[side], w[side], 0));
    const c = registers(2, (side) => soundSpeed(w[side]));
    // A sound speed that is NaN is unequal to any other, and makes the flux of mass NaN.
    const nothing = sub(add(c[0], c[1]), add(c[0], c[1]));
    const mean = eachVariable((k) => half(add(fluxes[0][k], fluxes[1][k])));
    mean[DENSITY] = add(mean[DENSITY], nothing);
    storeState(point, MEAN_FLUX, LANE, mean);
    store<Mask>(
      point,
      both(
        fold(VARIABLES, (k) => equal(w[0][k], w[1][k]), both),
        equal(c[0], c[1]),
      ),
      NO_JUMP,
    );
    keepFan(node, 2, outerWaves(w[0], w[1], c[0], c[1]));
  });
  repeat(FACE_NODES, (node) => keepFan(node, 3, fanBetween(stateAt(node, 0), stateAt(node, 1), fanAt(node, 2))));
  repeat(FACE_NODES, (node) => {
    const point = points + node * POINT;
    const upwind = fluxInFan(stateAt(node, 0), stateAt(node, 1), fanAt(node, 3));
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
