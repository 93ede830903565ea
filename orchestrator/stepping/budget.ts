// What the domain held at the start, and what it has lost since, as a `SolverState` keeps them.

import { totalsOf } from "../mesh/leaves.js";
import type { Mesh } from "../mesh/mesh.js";
import { systemOf } from "../systems/index.js";
import { DENSITY, ENERGY, MOMENTUM, PLANAR_LENGTH, pack, unpack } from "../systems/state.js";
import type { SolverState, Statistics } from "./types.js";

function unpacked({ problem }: Mesh, packed: Float64Array, at: number): number[] {
  const { dimension, tracers, indices, length } = systemOf(problem);
  return [
    ...unpack(packed, at, indices, new Float64Array(dimension < 3 && tracers.length === 0 ? PLANAR_LENGTH : length)),
  ];
}

export function heldBy(mesh: Mesh): number[] {
  return unpacked(mesh, totalsOf(mesh), 0);
}

export function lostBy(mesh: Mesh): number[] {
  return [0, mesh.engine.layout.VARIABLES].flatMap((at) => unpacked(mesh, mesh.engine.outflow(), at));
}

export function restoreLosses({ engine, problem }: Mesh, losses: number[]): void {
  const { indices } = systemOf(problem);
  for (const half of [0, 1]) {
    pack(Float64Array.from(losses.slice((half * losses.length) / 2)), indices, engine.outflow(), half * indices.length);
  }
}

/**
 * Relative to the larger of the initial and final totals, since an inflow can fill an almost empty domain.
 * Momentum along a radius is not conserved.
 */
export function driftOf(mesh: Mesh, { initialTotals, outflow }: SolverState): Statistics["drift"] {
  const totals = heldBy(mesh);
  const drift = totals.map((total, v) => Math.abs(total - initialTotals[v] + outflow[v] + outflow[totals.length + v]));
  const [mass, energy] = [DENSITY, ENERGY].map((v) => Math.max(totals[v], initialTotals[v]));
  const momenta = MOMENTUM.slice(mesh.geometry.radial ? 1 : 0);
  return {
    mass: drift[DENSITY] / mass,
    momentum: Math.hypot(...momenta.map((v) => drift[v] ?? 0)) / (Math.sqrt(2 * mass) * Math.sqrt(energy)),
    energy: drift[ENERGY] / energy,
  };
}
