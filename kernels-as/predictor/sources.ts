// Geometry and gravity at the nodes. Both are linear in the state and its fluxes, so one routine serves a Taylor term,
// a time node and the mean over the step.

import { addGains, saveGains } from "../corrector/ledger";
import { gravitySource } from "../equations/gravity";
import { carriedOutwards } from "../equations/radial";
import { DENSITY, ENERGY, eachVariable, loadState, MOMENTUM, State, storeState } from "../equations/variables";
import { eachAxis } from "../grid";
import { add, gatherBlock, LANE, Lane, mul, mulAdd, splat, sub } from "../lanes";
import { BODY_GRAVITY, BODY_LIFTS, BODY_SPREADS, CELL_NODES, EXTRAPOLATE, LIFT, NODES } from "../layout";
import { bodyOf, courantAlong, entry, fromBodies, leadingCourant, PLANE, scratch } from "../slots";
import { applyFolded, INTERPOLATES } from "../transfer/folded";
import { eachWeighted } from "../transfer/radial";
import { RAM } from "./fluxes";
import {
  ACCELERATIONS,
  divergence,
  eachLineToSides,
  FLUX_PART,
  MEAN_STATE,
  SIDE_TRACE,
  SPREADS,
  TRACES,
} from "./space";

export function loadTerrain(a: usize, b: usize): void {
  if (GRAVITY)
    gatherBlock(scratch + ACCELERATIONS, bodyOf(a) + BODY_GRAVITY, bodyOf(b) + BODY_GRAVITY, DIM * CELL_NODES);
  if (RADIAL > 0) gatherBlock(scratch + SPREADS, bodyOf(a) + BODY_SPREADS, bodyOf(b) + BODY_SPREADS, NODES);
}

/** −dq/dt times the least width: the divergence of a state's fluxes, less its sources. @inline */
export function lossRates(state: usize, fluxes: usize, to: usize): void {
  divergence(fluxes, to);
  subtractSources(state, fluxes, to);
}

/** @inline */
export function subtractSources(state: usize, fluxes: usize, rates: usize): void {
  if (RADIAL > 0) addSpreading(fluxes, rates);
  if (GRAVITY) subtractGravity(state, rates);
}

function addSpreading(fluxes: usize, rates: usize): void {
  const spreads = scratch + SPREADS;
  for (let row = 0; row < PLANE; row += NODES * LANE) {
    const from = fluxes + row;
    const to = rates + row;
    for (let i = 0; i < unrolled(NODES); i++) {
      const carried = carriedOutwards(loadState(from, i * LANE, PLANE), load<Lane>(from, RAM + i * LANE));
      const spread = load<Lane>(spreads, i * LANE);
      const before = loadState(to, i * LANE, PLANE);
      storeState(
        to,
        i * LANE,
        PLANE,
        eachVariable((k) => mulAdd(spread, carried[k], before[k])),
      );
    }
  }
}

function gravityAt(state: usize, node: i32): State {
  const q = loadState(state + node, 0, PLANE);
  const g = eachAxis((axis) => load<Lane>(scratch + node, ACCELERATIONS + axis * PLANE));
  return gravitySource(
    q[DENSITY],
    eachAxis((axis) => q[MOMENTUM + axis]),
    g,
  );
}

function subtractGravity(state: usize, rates: usize): void {
  for (let node = 0; node < PLANE; node += LANE) {
    const source = gravityAt(state, node);
    for (let k = MOMENTUM; k < unrolled(ENERGY + 1); k++) {
      store<Lane>(rates + node, sub(load<Lane>(rates + node, k * PLANE), source[k]), k * PLANE);
    }
  }
}

/** Notes what gravity gives two cells in this step. */
export function saveNodalGains(a: usize, b: usize): void {
  const gains = eachVariable(() => splat(0));
  eachWeighted(a, b, NODES, (node, weight) => addGains(gains, weight, gravityAt(scratch + MEAN_STATE, node * LANE)));
  saveGains(a, b, splat(leadingCourant()), gains);
}

/**
 * The weak divergence has lifted each trace's flux, less the nodal flux extrapolated there, as in a cartesian cell.
 * Along the radius that must go by the side's area and the nodes' volumes, as the corrector's jump does.
 */
export function liftByVolume(a: usize, b: usize, fluxes: usize, rates: usize): void {
  const scale = splat(courantAlong(0) / leadingCourant());
  const excess = (high: i32, i: i32) => {
    const cartesian = load<Lane>(entry(LIFT, high ? NODES - 1 - i : i));
    return mul(scale, sub(fromBodies(a, b, BODY_LIFTS + 8 * (high * NODES + i)), cartesian));
  };
  const lifts = registers(2, (high) => registers(NODES, (i) => excess(high, i)));
  const traces = scratch + TRACES + FLUX_PART;
  eachLineToSides(0, (inCell, inTraces) => {
    const jumps = registers(2, (high) => load<Lane>(traces + inTraces, high * SIDE_TRACE));
    applyFolded(
      EXTRAPOLATE,
      INTERPOLATES,
      NODES,
      2,
      (j) => load<Lane>(fluxes + inCell, j * LANE),
      (high, value) => {
        jumps[high] = sub(jumps[high], value);
      },
    );
    for (let i = 0; i < unrolled(NODES); i++) {
      const lifted = sub(mul(lifts[1][i], jumps[1]), mul(lifts[0][i], jumps[0]));
      store<Lane>(rates + inCell, add(load<Lane>(rates + inCell, i * LANE), lifted), i * LANE);
    }
  });
}
