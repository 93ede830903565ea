import { addToMortar, MORTAR_WORK, mortarFluxAtSubcells } from "../../amr/mortars";
import { correctInlet } from "../../boundary/inlets";
import { axisOf, fromSide, isHigh, opposite, SIDES } from "../../grid";
import { LANE, LANES, laneBits } from "../../lanes";
import {
  COARSER,
  FACE_PLANE,
  FACE_SUBCELLS,
  FAILED,
  FINER,
  PASSED,
  PREDICTED,
  PRESCRIBED,
  SAME,
  SLOT_REPLACED,
  SLOT_STAGE,
  STALE,
  SUBCELLS,
  TRACE_FLUX,
  TRACE_RIEMANN,
} from "../../memory/layout";
import {
  candidate,
  eachPair,
  enqueue,
  kindOf,
  linkOf,
  neighbourOf,
  scratch,
  stageOf,
  traceOf,
} from "../../memory/slots";
import { MAY_RESTORE_POSITIVITY, STALE_QUEUE, UNPHYSICAL } from "../../memory/tables";
import { geometry } from "../../sources";
import * as system from "../../systems";
import { copyState, STATE_BYTES } from "../../systems/state";
import { isHypersonic } from "../../transfer/cold";
import { fitFace } from "../../transfer/faces";
import { followAdiabats } from "../cold/subcells";
import { completeTroubled } from "../detect/assess";
import { ORIGIN, PATCH_PLANE, PITCH } from "../patch-grid";
import { advanceSubcells } from "./advance";
import { boundaryPoint } from "./ghosts";
import { subcellFluxes } from "./muscl";
import { fillPatch, PATCH_BYTES } from "./patch";
import { scaleForPositivity } from "./positivity";
import { fluxAt, MUSCL_SCRATCH } from "./profiles";

const PATCHES: i32 = MUSCL_SCRATCH;
const WORK: i32 = PATCHES + LANES * PATCH_BYTES;
export const LIMIT_SCRATCH: i32 = WORK + MORTAR_WORK;

/** Recomputes failed cells on their subcells, and hands their fluxes to their neighbours. */
export function limit(list: usize, count: i32): void {
  eachPair(list, count, (a, b) => {
    const patchA = scratch + PATCHES;
    const patchB = b === a ? patchA : patchA + PATCH_BYTES;
    fillPatch(a, patchA);
    if (b !== a) fillPatch(b, patchB);
    subcellFluxes(a, b, patchA, patchB);
    for (let lane = 0; lane < LANES; lane++) takeBorderFluxes(lane ? b : a, lane, lane ? patchB : patchA);
    handOverFluxes(a, 0);
    if (b !== a) handOverFluxes(b, 1);
    advanceSubcells(a, b, patchA, patchB);
    if (system.HAS_ENERGY && isHypersonic()) followAdiabats(a, b);

    const physical = laneBits(completeTroubled(a, b, candidate(a), candidate(b)));
    if (!(physical & 1)) restorePositivity(a);
    if (b !== a && !(physical & 2)) restorePositivity(b);
  });
}

function restorePositivity(slot: usize): void {
  if (load<i32>(MAY_RESTORE_POSITIVITY)) scaleForPositivity(slot);
  if (!laneBits(completeTroubled(slot, slot, candidate(slot), candidate(slot)))) store<usize>(UNPHYSICAL, slot);
}

function sideFlux(side: i32, lane: i32): usize {
  return fluxAt(axisOf(side), isHigh(side) * SUBCELLS, 0) + 8 * lane;
}

/** Replaces a side's subcell fluxes by those of finer neighbours, or corrects them for an inlet. */
function takeBorderFluxes(slot: usize, lane: i32, patch: usize): void {
  for (let side = 0; side < SIDES; side++) {
    const link = linkOf(slot, side);
    if (kindOf(link) === FINER)
      mortarFluxAtSubcells(slot, side, sideFlux(side, lane), STATE_BYTES, LANE, scratch + WORK);
    if (kindOf(link) !== PRESCRIBED) continue;
    for (let subface = 0; subface < FACE_SUBCELLS; subface++) {
      const inside = patch + 8 * ORIGIN + fromSide(side, 0, subface, SUBCELLS, PITCH);
      correctInlet(
        boundaryPoint(link, subface),
        1,
        side,
        inside,
        PATCH_PLANE,
        sideFlux(side, lane) + subface * STATE_BYTES,
        LANE,
      );
    }
  }
}

function handOverFluxes(slot: usize, lane: i32): void {
  for (let side = 0; side < SIDES; side++) {
    const link = linkOf(slot, side);
    const kind = kindOf(link);
    const flux = sideFlux(side, lane);
    if (kind === SAME) replaceFlux(neighbourOf(link), opposite(side), flux);
    else if (kind === COARSER) addToMortar(link, true, flux, STATE_BYTES, LANE);
    else if (kind !== FINER)
      fitFace(geometry.tablesAlong(slot, side), flux, STATE_BYTES, LANE, traceOf(slot, side) + TRACE_RIEMANN);
  }
}

/** A neighbour that has already been updated with the old flux becomes stale. It is updated by the difference, and checked again. */
function replaceFlux(neighbour: usize, side: i32, flux: usize): void {
  const stage = stageOf(neighbour);
  if (stage === FAILED) return;
  const trace = traceOf(neighbour, side);
  if (stage !== PREDICTED) {
    for (let at = trace; at < trace + FACE_PLANE; at += 8)
      copyState(at + TRACE_RIEMANN, FACE_PLANE, at + TRACE_FLUX, FACE_PLANE);
    store<u8>(neighbour + side, 1, SLOT_REPLACED);
    if (atomic.cmpxchg<i32>(neighbour + SLOT_STAGE, PASSED, STALE) === PASSED) enqueue(STALE_QUEUE, neighbour);
  }
  fitFace(geometry.tablesAlong(neighbour, side), flux, STATE_BYTES, LANE, trace + TRACE_RIEMANN);
}
