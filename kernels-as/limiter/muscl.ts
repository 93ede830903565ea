// The MUSCL–Hancock scheme in primitive variables, on two patches at once.

import { overAxes, pressure } from "../euler/gas";
import { hllcFlux } from "../euler/hllc";
import { rusanovFlux } from "../euler/rusanov";
import {
  add,
  choose,
  div,
  gather,
  greatest,
  LANE,
  Lane,
  laneBits,
  least,
  less,
  magnitude,
  mul,
  root,
  scatter,
  splat,
  sub,
} from "../lanes";
import {
  ENERGY,
  FACE_SUBCELLS,
  GAMMA,
  STEP_COURANT,
  SUBCELL_PLANE,
  SUBCELLS,
  USE_HLLC,
  USE_MC,
  VARIABLES,
} from "../layout";
import { ALL_LANES, rotated, scratch } from "../slots";
import { ORIGIN, PATCH_PLANE, PATCH_POINTS, PATCH_SCRATCH, PITCH } from "./patch";

/** A point's variables, packed side by side. Pressure has energy's place among the primitives. */
export const STATE: i32 = VARIABLES * LANE;
// A subcell's profile: its primitives half a step on, half of their slopes along each axis,
// and how strong a shock it sees along each axis.
const SLOPES: i32 = STATE;
const SHOCKS: i32 = SLOPES + DIM * STATE;
const PROFILE: i32 = SHOCKS + (DIM === 2 ? 2 * LANE : 0);

/** The share by which an edge's density may lie below the lightest subcell around it. */
const MC_DIP: f64 = 1e-4;

const PRIMITIVES: i32 = PATCH_SCRATCH;
const PROFILES: i32 = PRIMITIVES + PATCH_POINTS * STATE;
const SPARE_FLUX: i32 = PROFILES + PATCH_POINTS * PROFILE;
const FLUXES: i32 = SPARE_FLUX + STATE;
export const MUSCL_SCRATCH: i32 = FLUXES + DIM * (SUBCELLS + 1) * FACE_SUBCELLS * STATE;

/** The flux, in the face's frame, through subface `index` along an axis. Rows along the face are STATE apart. @inline */
export function fluxAt(axis: i32, index: i32, position: i32): usize {
  return scratch + FLUXES + ((axis * (SUBCELLS + 1) + index) * FACE_SUBCELLS + position) * STATE;
}

export function subcellFluxes(patchA: usize, patchB: usize): void {
  toPrimitives(patchA, patchB);
  if (load<i32>(USE_MC)) reconstruct(true);
  else reconstruct(false);
  if (load<i32>(USE_HLLC)) solveSubfaces(true);
  else solveSubfaces(false);
}

function toPrimitives(patchA: usize, patchB: usize): void {
  let to = scratch + PRIMITIVES;
  for (let at = 0; at < PATCH_PLANE; at += 8, to += STATE) {
    const rho = gather(patchA + at, patchB + at);
    const m = gather(patchA + at + PATCH_PLANE, patchB + at + PATCH_PLANE);
    const n = gather(patchA + at + DIM * PATCH_PLANE, patchB + at + DIM * PATCH_PLANE);
    const energy = gather(patchA + at + ENERGY * PATCH_PLANE, patchB + at + ENERGY * PATCH_PLANE);
    const volume = div(splat(1), rho);
    const u = mul(m, volume);
    const v = mul(n, volume);
    store<Lane>(to, rho);
    store<Lane>(to, u, LANE);
    if (DIM === 2) store<Lane>(to, v, 2 * LANE);
    store<Lane>(to, pressure(energy, overAxes(mul(m, u), mul(n, v))), ENERGY * LANE);
  }
}

/** Half of the limited slope between two differences. @inline */
function halfSlope(useMc: bool, behind: Lane, ahead: Lane): Lane {
  let low = least(behind, ahead);
  let high = greatest(behind, ahead);
  if (useMc) {
    const central = mul(splat(0.25), add(behind, ahead));
    low = least(low, central);
    high = greatest(high, central);
  }
  const limited = add(greatest(low, splat(0)), least(high, splat(0)));
  return useMc ? limited : mul(splat(0.5), limited);
}

/** 0 where the pressure changes by less than half across a subcell's two neighbours, rising to 1 where it doubles. @inline */
function shockStrength(behind: Lane, ahead: Lane): Lane {
  const ratio = div(magnitude(sub(ahead, behind)), least(behind, ahead));
  return least(splat(1), greatest(splat(0), sub(add(ratio, ratio), splat(1))));
}

/** @inline */
function reconstruct(useMc: bool): void {
  const courantX = splat(SUBCELLS * load<f64>(STEP_COURANT));
  const courantY = splat(SUBCELLS * load<f64>(STEP_COURANT, 8));
  const sensesShocks = DIM === 2 && load<i32>(USE_HLLC) !== 0;
  const base = scratch;
  for (let j = 1 - DIM; j <= (DIM - 1) * SUBCELLS; j++) {
    const ghostRow = i32(j < 0 || j === SUBCELLS);
    for (let i = ghostRow - 1; i <= SUBCELLS - ghostRow; i++) {
      const centre = base + PRIMITIVES + (ORIGIN + i + j * PITCH) * STATE;
      const west = centre - (ghostRow && i === 0 ? 2 * STATE : STATE);
      const east = centre + (ghostRow && i === SUBCELLS - 1 ? 2 * STATE : STATE);
      const south = centre - PITCH * STATE;
      const profile = base + PROFILES + (ORIGIN + i + j * PITCH) * PROFILE;
      const w = registers(splat(0));
      const x = registers(splat(0));
      const y = registers(splat(0));
      for (let k = 0; k < unrolled(VARIABLES); k++) {
        w[k] = load<Lane>(centre, k * LANE);
        x[k] = halfSlope(useMc, sub(w[k], load<Lane>(west, k * LANE)), sub(load<Lane>(east, k * LANE), w[k]));
        if (DIM === 2) {
          y[k] = halfSlope(
            useMc,
            sub(w[k], load<Lane>(south, k * LANE)),
            sub(load<Lane>(centre, PITCH * STATE + k * LANE), w[k]),
          );
        }
      }
      if (useMc) {
        // MC can put an edge at a neighbour's density, and the half step would carry it below: a deep dip at a strong contact.
        let lightest = least(load<Lane>(west), load<Lane>(east));
        if (DIM === 2) lightest = least(lightest, least(load<Lane>(south), load<Lane>(centre, PITCH * STATE)));
        const room = sub(w[0], mul(splat(1 - MC_DIP), least(w[0], lightest)));
        const carried = overAxes(mul(courantX, mul(w[1], x[0])), mul(courantY, mul(w[2], y[0])));
        const fall = add(carried, DIM === 2 ? greatest(magnitude(x[0]), magnitude(y[0])) : magnitude(x[0]));
        const share = div(room, greatest(room, fall));
        x[0] = mul(share, x[0]);
        if (DIM === 2) y[0] = mul(share, y[0]);
      }
      if (sensesShocks) {
        const north = load<Lane>(centre, PITCH * STATE + ENERGY * LANE);
        store<Lane>(profile, shockStrength(load<Lane>(west, ENERGY * LANE), load<Lane>(east, ENERGY * LANE)), SHOCKS);
        store<Lane>(profile, shockStrength(load<Lane>(south, ENERGY * LANE), north), SHOCKS + LANE);
      }

      // A subcell whose edges both move inwards faster than its sound swallows all that hits it, and no shock ever
      // leaves it. So a compression's slope is kept subsonic.
      const volume = div(splat(1), w[0]);
      const stiffness = mul(load<Lane>(GAMMA), DIM === 2 ? w[3] : w[2]);
      const steepest = mul(splat(-0.5), root(mul(stiffness, volume)));
      x[1] = greatest(x[1], steepest);
      y[2] = greatest(y[2], steepest);

      // Half a step of the equations in primitive form.
      let lowestEdge = splat(Infinity);
      for (let k = 0; k < unrolled(VARIABLES); k++) {
        let rateX = mul(w[1], x[k]);
        let rateY = mul(w[2], y[k]);
        if (k === 0 || k === ENERGY) {
          rateX = add(rateX, mul(k === 0 ? w[0] : stiffness, x[1]));
          rateY = add(rateY, mul(k === 0 ? w[0] : stiffness, y[2]));
        } else if (k === 1) rateX = add(rateX, mul(volume, DIM === 2 ? x[3] : x[2]));
        else rateY = add(rateY, mul(volume, y[3]));
        const later = sub(w[k], overAxes(mul(courantX, rateX), mul(courantY, rateY)));
        store<Lane>(profile, later, k * LANE);
        store<Lane>(profile, x[k], SLOPES + k * LANE);
        if (DIM === 2) store<Lane>(profile, y[k], SLOPES + STATE + k * LANE);
        if (k === 0 || k === ENERGY) {
          lowestEdge = least(
            lowestEdge,
            sub(later, DIM === 2 ? greatest(magnitude(x[k]), magnitude(y[k])) : magnitude(x[k])),
          );
        }
      }

      const physical = less(splat(0), lowestEdge);
      if (laneBits(physical) === ALL_LANES) continue;
      for (let at = 0; at < SHOCKS; at += LANE) {
        store<Lane>(
          profile + at,
          choose(physical, load<Lane>(profile + at), at < STATE ? load<Lane>(centre + at) : splat(0)),
        );
      }
    }
  }
}

/** @inline */
function solveSubfaces(useHllc: bool): void {
  const base = scratch;
  for (let axis = 0; axis < unrolled(DIM); axis++) {
    let flux = fluxAt(axis, 0, 0);
    for (let index = 0; index <= SUBCELLS; index++) {
      for (let position = 0; position < FACE_SUBCELLS; position++, flux += STATE) {
        const high =
          base + PROFILES + (ORIGIN + (axis ? position + index * PITCH : index + position * PITCH)) * PROFILE;
        const low = high - (axis ? PITCH : 1) * PROFILE;
        const l = registers(splat(0));
        const r = registers(splat(0));
        for (let k = 0; k < unrolled(VARIABLES); k++) {
          const at = rotated(k, axis) * LANE;
          l[k] = add(load<Lane>(low + at), load<Lane>(low + at, SLOPES + axis * STATE));
          r[k] = sub(load<Lane>(high + at), load<Lane>(high + at, SLOPES + axis * STATE));
        }
        const pL = DIM === 2 ? l[3] : l[2];
        const pR = DIM === 2 ? r[3] : r[2];
        if (!useHllc) {
          rusanovFlux(flux, l[0], l[1], l[2], pL, r[0], r[1], r[2], pR);
          continue;
        }
        hllcFlux(flux, l[0], l[1], l[2], pL, r[0], r[1], r[2], pR);
        if (DIM === 1) continue;

        // HLLC does not damp ripples along a shock front, and they grow into a carbuncle. Rusanov's flux damps them.
        const shock = greatest(
          load<Lane>(low, SHOCKS + (1 - axis) * LANE),
          load<Lane>(high, SHOCKS + (1 - axis) * LANE),
        );
        if (!laneBits(less(splat(0), shock))) continue;
        rusanovFlux(base + SPARE_FLUX, l[0], l[1], l[2], pL, r[0], r[1], r[2], pR);
        for (let at = 0; at < STATE; at += LANE) {
          const sharp = load<Lane>(flux + at);
          store<Lane>(flux + at, add(sharp, mul(shock, sub(load<Lane>(base + at, SPARE_FLUX), sharp))));
        }
      }
    }
  }
}

/** Writes the patches' subcell averages a step on, from the fluxes as they now stand. */
export function advanceSubcells(patchA: usize, patchB: usize, toA: usize, toB: usize): void {
  const courantX = splat(SUBCELLS * load<f64>(STEP_COURANT));
  const courantY = splat(SUBCELLS * load<f64>(STEP_COURANT, 8));
  for (let j = 0; j < FACE_SUBCELLS; j++) {
    for (let i = 0; i < SUBCELLS; i++) {
      const west = fluxAt(0, i, j);
      const south = fluxAt(DIM - 1, j, i);
      const from = 8 * (ORIGIN + i + j * PITCH);
      const to = 8 * (i + j * SUBCELLS);
      for (let k = 0; k < unrolled(VARIABLES); k++) {
        let loss = mul(courantX, sub(load<Lane>(west, FACE_SUBCELLS * STATE + k * LANE), load<Lane>(west, k * LANE)));
        if (DIM === 2) {
          const at = south + rotated(k, 1) * LANE;
          loss = add(loss, mul(courantY, sub(load<Lane>(at, FACE_SUBCELLS * STATE), load<Lane>(at))));
        }
        const old = gather(patchA + from + k * PATCH_PLANE, patchB + from + k * PATCH_PLANE);
        scatter(toA + to + k * SUBCELL_PLANE, toB + to + k * SUBCELL_PLANE, sub(old, loss));
      }
    }
  }
}
