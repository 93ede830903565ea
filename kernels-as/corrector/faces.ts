// One Riemann problem for each face node, on the time-averaged traces: the mean of the two averaged fluxes,
// plus the dissipation that the Riemann solver gives the two averaged states.

import { flux, primitive, soundSpeed } from "../equations/gas";
import { hllc } from "../equations/hllc";
import { centralFlux } from "../equations/rusanov";
import { eachVariable, gatherState, State, scatterState, VELOCITY, WATCHED, watched } from "../equations/variables";
import { fold } from "../grid";
import { add, both, choose, equal, greatest, half, Lane, magnitude, scatter, splat, sub } from "../lanes";
import { FACE_PLANE, SIDE_JUMPS, TRACE_FLUX, TRACE_RIEMANN, TRACE_STATE, USE_HLLC, VARIABLES } from "../layout";
import { eachDue, hasTrace, item } from "../slots";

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

/** Writes the numerical flux and the jumps to both sides. An unphysical trace gives NaN, which fails both cells. */
export function solveFace(lowA: usize, lowB: usize, highA: usize, highB: usize): void {
  if (load<i32>(USE_HLLC)) solveNodes(true, lowA, lowB, highA, highB);
  else solveNodes(false, lowA, lowB, highA, highB);
}

/** @inline */
function solveNodes(useHllc: bool, lowA: usize, lowB: usize, highA: usize, highB: usize): void {
  const jumps = registers(WATCHED, () => splat(0));
  for (let node = 0; node < FACE_PLANE; node += 8) {
    const low = (part: i32) => gatherState(lowA + node + part, lowB + node + part, FACE_PLANE);
    const high = (part: i32) => gatherState(highA + node + part, highB + node + part, FACE_PLANE);
    const left = low(TRACE_STATE);
    const right = high(TRACE_STATE);
    const wLeft = primitive(left);
    const wRight = primitive(right);
    for (let k = 0; k < unrolled(WATCHED); k++) {
      jumps[k] = greatest(jumps[k], magnitude(sub(wRight[watched(k)], wLeft[watched(k)])));
    }
    const cLeft = soundSpeed(wLeft);
    const cRight = soundSpeed(wRight);
    const speed = fasterKeepingNaN(add(magnitude(wLeft[VELOCITY]), cLeft), add(magnitude(wRight[VELOCITY]), cRight));
    const numerical = useHllc
      ? dissipated(
          hllcDissipation(left, right, wLeft, wRight, hllc(wLeft, wRight, cLeft, cRight), speed),
          low(TRACE_FLUX),
          high(TRACE_FLUX),
        )
      : centralFlux(left, right, low(TRACE_FLUX), high(TRACE_FLUX), speed);
    scatterState(lowA + node + TRACE_RIEMANN, lowB + node + TRACE_RIEMANN, FACE_PLANE, numerical);
    scatterState(highA + node + TRACE_RIEMANN, highB + node + TRACE_RIEMANN, FACE_PLANE, numerical);
  }
  for (let k = 0; k < unrolled(WATCHED); k++) {
    scatter(lowA + SIDE_JUMPS + 8 * k, lowB + SIDE_JUMPS + 8 * k, jumps[k]);
    scatter(highA + SIDE_JUMPS + 8 * k, highB + SIDE_JUMPS + 8 * k, jumps[k]);
  }
}

function fasterKeepingNaN(a: Lane, b: Lane): Lane {
  return half(add(add(a, b), magnitude(sub(a, b))));
}

function dissipated(dissipation: State, fluxLeft: State, fluxRight: State): State {
  return eachVariable((k) => add(half(add(fluxLeft[k], fluxRight[k])), dissipation[k]));
}

/** HLLC's flux less the mean flux. Equal states take none, not even round-off; speed − speed keeps a NaN. */
function hllcDissipation(left: State, right: State, wLeft: State, wRight: State, upwind: State, speed: Lane): State {
  const fluxLeft = flux(left, wLeft, 0);
  const fluxRight = flux(right, wRight, 0);
  const noJump = fold(VARIABLES, (k) => equal(wLeft[k], wRight[k]), both);
  return eachVariable((k) => {
    const dissipation = sub(upwind[k], half(add(fluxLeft[k], fluxRight[k])));
    return add(choose(noJump, splat(0), dissipation), sub(speed, speed));
  });
}
