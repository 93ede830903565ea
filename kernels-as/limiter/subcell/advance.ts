// The subcell averages at the end of the step: q − Σ_axes (dt / dx) (F_high − F_low), plus the sources.

import { eachAxis, lineStart, overAxes, placeOf, power, sumOf, tangent } from "../../grid";
import { LANE, Lane, mul, splat, sub } from "../../lanes";
import { FACE_SUBCELLS, SUBCELL_PLANE, SUBCELLS } from "../../memory/layout";
import { candidate, scratch, subcellsOf } from "../../memory/slots";
import { eachSource, geometry } from "../../sources";
import { eachVariable, flushed, gatherState, loadState, STATE_BYTES, scatterState } from "../../systems/state";
import { rotated, TRACER } from "../../systems/variables";
import { ORIGIN, PATCH_PLANE, PITCH } from "../patch-grid";
import { edgeAt, fluxAt, loadPoint, POINT, PRIMITIVES, PROFILE, PROFILES, subcellCourants } from "./profiles";

/** Writes the candidates' subcells, from their patches and their final fluxes. */
export function advanceSubcells(a: usize, b: usize, patchA: usize, patchB: usize): void {
  const courant = subcellCourants();
  const toA = subcellsOf(candidate(a));
  const toB = subcellsOf(candidate(b));
  const gains = eachVariable(() => splat(0));
  for (let row = 0; row < FACE_SUBCELLS; row++) {
    for (let i = 0; i < SUBCELLS; i++) {
      const place = (axis: i32) => (axis === 0 ? i : placeOf(row, axis - 1, SUBCELLS, DIM - 1));
      const index = ORIGIN + i + lineStart(0, row, SUBCELLS, PITCH);
      const edge = (side: i32) =>
        eachVariable((k) => load<Lane>(scratch + PROFILES + index * PROFILE, edgeAt(side, k)));
      const outflows = eachAxis((axis) => {
        const position = sumOf(DIM - 1, (t) => place(tangent(axis, t)) * power(SUBCELLS, t));
        const flux = fluxAt(axis, place(axis), position);
        const low = loadState(flux, 0, LANE);
        const high = loadState(flux, FACE_SUBCELLS * STATE_BYTES, LANE);
        return geometry.subcellOutflow(a, b, axis, i, edge, low, high);
      });
      const old = gatherState(patchA + 8 * index, patchB + 8 * index, PATCH_PLANE);
      const loss = (k: i32) => overAxes((axis) => mul(courant[axis], outflows[axis][rotated(k, axis)]));
      const q = eachVariable((k) => sub(old[k], loss(k)));
      eachSource((source) => {
        const point = loadPoint(scratch + PRIMITIVES + index * POINT);
        source.addSubcellTerms({ point, old, q, courant }, geometry.weightAlongLine(a, b, SUBCELLS, i), gains);
      });
      const to = 8 * (i + row * SUBCELLS);
      const result = eachVariable((k) => (k < TRACER ? q[k] : flushed(q[k])));
      scatterState(toA + to, toB + to, SUBCELL_PLANE, result);
    }
  }
  eachSource((source) => source.recordSubcellGains(a, b, splat(1.0 / FACE_SUBCELLS), gains));
}
