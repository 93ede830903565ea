// The conservation budget: what has left the domain, less what sources have given it. One thread adds to these totals,
// in the order of a list, so that their bits do not depend on the threads.

import { axisOf, isHigh } from "../grid";
import {
  BOUNDARY_TIMES,
  FACE_NODES,
  FACE_PLANE,
  OUTFLOW,
  POINT_BYTES,
  POINT_ENTERING,
  POINT_KIND,
  POINT_SHARE,
  POINT_SUPERSONIC,
  PRESCRIBED,
  WALL,
} from "../memory/layout";
import { blockOf, bodyOf, entry, item, kindOf, linkOf } from "../memory/slots";
import {
  BOUNDARY_WEIGHTS,
  BUDGET_ERRORS,
  BUDGET_TOTALS,
  INTAKE_BYTES,
  INTAKES,
  INTAKES_PER_SIDE,
  STEP_AREA,
  STEP_VOLUME,
  THROUGH_OUTFLOW,
  THROUGH_SUBSONIC,
  THROUGH_SUPERSONIC,
} from "../memory/tables";
import { eachSource, geometry } from "../sources";
import { VARIABLES } from "../systems/state";
import { MASS, MOMENTUM, rotated, TRACER, VELOCITY } from "../systems/variables";

/** Kahan's summation: a run may add millions of nearly equal terms. @inline */
function addLoss(variable: i32, loss: f64): void {
  const at = 8 * variable;
  const term = loss + load<f64>(at, BUDGET_ERRORS);
  const sum = load<f64>(at, BUDGET_TOTALS) + term;
  store<f64>(at, term - (sum - load<f64>(at, BUDGET_TOTALS)), BUDGET_ERRORS);
  store<f64>(at, sum, BUDGET_TOTALS);
}

/** Adds the flux at the nodes of a cell's side. */
export function addOutflow(slot: usize, side: i32, flux: usize): void {
  const area = load<f64>(STEP_AREA + 8 * axisOf(side)) * (isHigh(side) ? 1 : -1);
  for (let v = 0; v < VARIABLES; v++) {
    let mean: f64 = 0;
    for (let node = 0; node < FACE_NODES; node++) {
      mean = mean + geometry.faceNodeWeight(slot, side, node, v) * load<f64>(flux + v * FACE_PLANE + 8 * node);
    }
    addLoss(rotated(v, axisOf(side)), area * geometry.sideArea(slot, side, v) * mean);
  }
  const kind = kindOf(linkOf(slot, side));
  for (let node = 0; node < FACE_NODES && kind !== WALL; node++) {
    const inwards = -area * geometry.sideArea(slot, side, MASS) * geometry.faceNodeWeight(slot, side, node, MASS);
    const entered = inwards * load<f64>(flux + MASS * FACE_PLANE + 8 * node);
    if (kind === OUTFLOW) addIntake(side, THROUGH_OUTFLOW, 0, entered);
    else addPrescribedIntake(blockOf(linkOf(slot, side)) + node * POINT_BYTES, side, inwards, entered);
  }
}

/** The host warns of an inlet that delivers too little, and of an open side that lets in too much. @inline */
function addIntake(side: i32, through: i32, prescribed: f64, entered: f64): void {
  const at = INTAKES + (side * INTAKES_PER_SIDE + through) * INTAKE_BYTES;
  store<f64>(at, load<f64>(at) + prescribed);
  store<f64>(at, load<f64>(at, 8) + max<f64>(entered, 0), 8);
  store<f64>(at, load<f64>(at, 16) - min<f64>(entered, 0), 16);
}

/** Counts a node of a prescribed side by what lies outside it. `inwards` turns its flux into a mass that enters. */
function addPrescribedIntake(point: usize, side: i32, inwards: f64, entered: f64): void {
  const massFlux = (state: usize) => load<f64>(state, 8 * MASS) * load<f64>(state + 8 * axisOf(side), 8 * VELOCITY);
  let prescribed: f64 = 0;
  let isSupersonic = false;
  for (let time = 0; time < BOUNDARY_TIMES; time++) {
    const at = point + time * FACE_NODES * POINT_BYTES;
    const share = load<f64>(at, POINT_SHARE);
    const weight = inwards * load<f64>(entry(BOUNDARY_WEIGHTS, time));
    const ofMain = massFlux(at);
    const ofSecond = massFlux(at + POINT_ENTERING);
    if (share > 0) prescribed += weight * share * ofSecond;
    if (load<i32>(at, POINT_KIND) === PRESCRIBED) prescribed += weight * (1 - share) * ofMain;
    if (load<i32>(at, POINT_SUPERSONIC)) isSupersonic = true;
  }
  if (prescribed > 0) addIntake(side, isSupersonic ? THROUGH_SUPERSONIC : THROUGH_SUBSONIC, prescribed, entered);
  else if (load<i32>(point, POINT_KIND) === OUTFLOW) addIntake(side, THROUGH_OUTFLOW, 0, entered);
  // A wall's node has a flux only where it is fitted to the subcells of an inlet beside it.
  else if (load<i32>(point, POINT_KIND) === WALL) addIntake(side, THROUGH_SUPERSONIC, 0, entered);
}

/** Once a step is over, subtracts what the sources gave its cells. */
export function accumulateSources(list: usize, count: i32): void {
  const gains = registers(VARIABLES, () => f64(0));
  for (let index = 0; index < count; index++) {
    const body = bodyOf(item(list, index));
    eachSource((source) => source.collectGains(body, gains));
  }
  for (let k = MOMENTUM; k < unrolled(TRACER); k++) addLoss(k, -load<f64>(STEP_VOLUME) * gains[k]);
}
