// The subcell averages a step on: q − Σ_axes (dt / dx) (F_high − F_low), and the sources.

import { addGains, saveGains } from "../corrector/ledger";
import { gravitySource } from "../equations/gravity";
import {
  DENSITY,
  ENERGY,
  eachVariable,
  flushed,
  gatherState,
  loadState,
  MOMENTUM,
  PRESSURE,
  rotated,
  State,
  scatterState,
  TRACER,
} from "../equations/variables";
import { eachAxis, lineStart, overAxes, placeOf, power, sumOf, tangent } from "../grid";
import { add, div, half, LANE, Lane, mul, mulAdd, splat, sub } from "../lanes";
import { BODY_AREAS, BODY_SUBCELL_VOLUMES, FACE_SUBCELLS, SUBCELL_PLANE, SUBCELLS } from "../layout";
import { candidate, fromBodies, scratch, subcellsOf } from "../slots";
import { ORIGIN, PATCH_PLANE, PITCH } from "./patch";
import { edgeAt, fluxAt, POINT, PRIMITIVES, PROFILE, PROFILES, STATE, subcellCourants } from "./profiles";
import { PULL } from "./terrain";

/** Writes the candidates' subcells, from their patches and the fluxes as they now stand. */
export function advanceSubcells(a: usize, b: usize, patchA: usize, patchB: usize): void {
  const courant = subcellCourants();
  const toA = subcellsOf(candidate(a));
  const toB = subcellsOf(candidate(b));
  const gains = eachVariable(() => splat(0));
  for (let row = 0; row < FACE_SUBCELLS; row++) {
    for (let i = 0; i < SUBCELLS; i++) {
      const place = (axis: i32) => (axis === 0 ? i : placeOf(row, axis - 1, SUBCELLS, DIM - 1));
      const index = ORIGIN + i + lineStart(0, row, SUBCELLS, PITCH);
      const outflows = eachAxis((axis) => {
        const position = sumOf(DIM - 1, (t) => place(tangent(axis, t)) * power(SUBCELLS, t));
        const flux = fluxAt(axis, place(axis), position);
        const low = loadState(flux, 0, LANE);
        const high = loadState(flux, FACE_SUBCELLS * STATE, LANE);
        if (RADIAL > 0 && axis === 0) return radialOutflow(a, b, i, index, low, high);
        return eachVariable((k) => sub(high[k], low[k]));
      });
      const old = gatherState(patchA + 8 * index, patchB + 8 * index, PATCH_PLANE);
      const q = eachVariable((k) =>
        sub(
          old[k],
          overAxes((axis) => mul(courant[axis], outflows[axis][rotated(k, axis)])),
        ),
      );
      if (GRAVITY) {
        const source = fall(old, q, index, courant);
        for (let k = MOMENTUM; k < unrolled(ENERGY + 1); k++) q[k] = add(q[k], source[k]);
        addGains(gains, RADIAL > 0 ? fromBodies(a, b, BODY_SUBCELL_VOLUMES + 8 * i) : splat(1.0 / SUBCELLS), source);
      }
      const to = 8 * (i + row * SUBCELLS);
      scatterState(
        toA + to,
        toB + to,
        SUBCELL_PLANE,
        eachVariable((k) => (k < TRACER ? q[k] : flushed(q[k]))),
      );
    }
  }
  if (GRAVITY) saveGains(a, b, splat(1.0 / FACE_SUBCELLS), gains);
}

/** (A_high (F_high − p n) − A_low (F_low − p n)) / V, for the subcell's own p half a step on. Gas at rest stays so. */
function radialOutflow(a: usize, b: usize, i: i32, index: i32, low: State, high: State): State {
  const profile = scratch + PROFILES + index * PROFILE;
  const p = half(add(load<Lane>(profile, edgeAt(0, PRESSURE)), load<Lane>(profile, edgeAt(1, PRESSURE))));
  const perVolume = div(splat(1.0 / SUBCELLS), fromBodies(a, b, BODY_SUBCELL_VOLUMES + 8 * i));
  const areas = registers(2, (side) => mul(perVolume, fromBodies(a, b, BODY_AREAS + 8 * (i + side))));
  const carried = (flux: State, k: i32) => (k === MOMENTUM ? sub(flux[k], p) : flux[k]);
  return eachVariable((k) => sub(mul(areas[1], carried(high, k)), mul(areas[0], carried(low, k))));
}

/** Gravity's source over the step, by the trapezoidal rule, from a state and where its fluxes alone take it. */
function fall(old: State, moved: State, index: i32, courant: Lane[]): State {
  const point = scratch + PRIMITIVES + index * POINT;
  const kicks = eachAxis((axis) => mul(add(courant[axis], courant[axis]), load<Lane>(point, (PULL + axis) * LANE)));
  const rho = half(add(old[DENSITY], moved[DENSITY]));
  const momentum = eachAxis((axis) =>
    half(add(old[MOMENTUM + axis], mulAdd(rho, kicks[axis], moved[MOMENTUM + axis]))),
  );
  const source = gravitySource(rho, momentum, kicks);
  // The gas that came in had its speed of half a step on. Without this, cold gas that falls freely would heat or cool.
  const kicked = mul(
    splat(0.125),
    overAxes((axis) => mul(kicks[axis], kicks[axis])),
  );
  source[ENERGY] = sub(source[ENERGY], mul(kicked, sub(moved[DENSITY], old[DENSITY])));
  return source;
}
