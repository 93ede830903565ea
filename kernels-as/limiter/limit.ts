import { admit } from "../corrector/inlets";
import { addToSeam, SEAM_WORK, seamFluxAtSubcells } from "../corrector/seams";
import { copyState } from "../equations/variables";
import { axisOf, fromSide, isHigh, opposite } from "../grid";
import { LANE, LANES, laneBits } from "../lanes";
import {
  COARSER,
  FACE_PLANE,
  FACE_SUBCELLS,
  FAILED,
  FINER,
  MAY_REMEDY,
  PASSED,
  PREDICTED,
  PRESCRIBED,
  SAME,
  SIDES,
  SLOT_REPLACED,
  SLOT_STAGE,
  STALE,
  STALE_QUEUE,
  SUBCELLS,
  TRACE_FLUX,
  TRACE_RIEMANN,
  UNPHYSICAL,
} from "../layout";
import { candidate, eachPair, enqueue, kindOf, linkOf, neighbourOf, scratch, stageOf, traceOf } from "../slots";
import { fitFace } from "../transfer/faces";
import { radiiAlong } from "../transfer/radial";
import { advanceSubcells } from "./advance";
import { completeSlices } from "./assess";
import { flatten } from "./flatten";
import { boundaryPoint } from "./ghosts";
import { subcellFluxes } from "./muscl";
import { fillPatch, ORIGIN, PATCH_BYTES, PATCH_PLANE, PITCH } from "./patch";
import { fluxAt, MUSCL_SCRATCH, STATE } from "./profiles";

const PATCHES: i32 = MUSCL_SCRATCH;
const WORK: i32 = PATCHES + LANES * PATCH_BYTES;
export const LIMIT_SCRATCH: i32 = WORK + SEAM_WORK;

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

    const physical = laneBits(completeSlices(a, b, candidate(a), candidate(b)));
    if (!(physical & 1)) remedy(a);
    if (b !== a && !(physical & 2)) remedy(b);
  });
}

function remedy(slot: usize): void {
  if (load<i32>(MAY_REMEDY)) flatten(slot);
  if (!laneBits(completeSlices(slot, slot, candidate(slot), candidate(slot)))) store<usize>(UNPHYSICAL, slot);
}

function sideFlux(side: i32, lane: i32): usize {
  return fluxAt(axisOf(side), isHigh(side) * SUBCELLS, 0) + 8 * lane;
}

/** Finer neighbours and inlets have the last word on a side's flux. */
function takeBorderFluxes(slot: usize, lane: i32, patch: usize): void {
  for (let side = 0; side < SIDES; side++) {
    const link = linkOf(slot, side);
    if (kindOf(link) === FINER) seamFluxAtSubcells(link, side, sideFlux(side, lane), STATE, LANE, scratch + WORK);
    if (kindOf(link) !== PRESCRIBED) continue;
    for (let subface = 0; subface < FACE_SUBCELLS; subface++) {
      const inside = patch + 8 * ORIGIN + fromSide(side, 0, subface, SUBCELLS, PITCH);
      admit(boundaryPoint(link, subface), 1, side, inside, PATCH_PLANE, sideFlux(side, lane) + subface * STATE, LANE);
    }
  }
}

function handOverFluxes(slot: usize, lane: i32): void {
  for (let side = 0; side < SIDES; side++) {
    const link = linkOf(slot, side);
    const kind = kindOf(link);
    const flux = sideFlux(side, lane);
    if (kind === SAME) replaceFlux(neighbourOf(link), opposite(side), flux);
    else if (kind === COARSER) addToSeam(link, true, flux, STATE, LANE);
    else if (kind !== FINER) fitFace(radiiAlong(slot, side), flux, STATE, LANE, traceOf(slot, side) + TRACE_RIEMANN);
  }
}

/** A neighbour that has passed already holds the old flux, so it must be updated by the difference and checked again. */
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
  fitFace(radiiAlong(neighbour, side), flux, STATE, LANE, trace + TRACE_RIEMANN);
}
