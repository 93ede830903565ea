// The conservation budget: what the domain held at the start, and what it has lost since, as a `SolverState` keeps them.

import { totalsOf } from "../mesh/leaves.js";
import type { Mesh } from "../mesh/mesh.js";
import { systemOf } from "../systems/index.js";
import { DENSITY, ENERGY, MOMENTUM, newState, PLANAR_LENGTH, pack, unpack } from "../systems/state.js";
import type { System } from "../systems/system.js";
import type { SolverState, Statistics } from "./types.js";

/** A state that needs no entry beyond those of a planar one is stored without them, as the first checkpoints were. */
function unpacked({ problem }: Mesh, packed: Float64Array, at: number): number[] {
  const { indices, length } = systemOf(problem);
  const isPlanar = indices.every((index) => index < PLANAR_LENGTH);
  return [...unpack(packed, at, indices, new Float64Array(isPlanar ? PLANAR_LENGTH : length))];
}

export function totalsIn(mesh: Mesh): number[] {
  return unpacked(mesh, totalsOf(mesh), 0);
}

export function lossesOf(mesh: Mesh): number[] {
  return [0, mesh.engine.layout.VARIABLES].flatMap((at) => unpacked(mesh, mesh.engine.budget(), at));
}

export function restoreLosses({ engine, problem }: Mesh, losses: number[]): void {
  const { indices } = systemOf(problem);
  for (const half of [0, 1]) {
    pack(Float64Array.from(losses.slice((half * losses.length) / 2)), indices, engine.budget(), half * indices.length);
  }
}

/**
 * Mass and energy are relative to the larger of the initial and final totals, since an inflow can fill an almost empty
 * domain. Momentum along a radius is not conserved, and is left out. The swirl's total is an angular momentum, which is
 * divided by the outer radius. `potentialDrift` is the potential energy that gravity's work and the sides do not account for.
 */
export function driftOf(
  mesh: Mesh,
  { initialTotals, outflow }: SolverState,
  potentialDrift: number,
): Statistics["drift"] {
  const { problem, geometry, engine } = mesh;
  const system = systemOf(problem);
  const totals = totalsIn(mesh);
  const drift = totals
    .map((total, v) => total - initialTotals[v] + outflow[v] + outflow[totals.length + v])
    .map((change, v) => Math.abs(v === ENERGY ? change + potentialDrift : change));
  const sizes = totals.map((total, v) => Math.max(Math.abs(total), Math.abs(initialTotals[v])));
  const swirl = system.indices[engine.layout.SWIRLING];
  if (swirl !== undefined) for (const list of [drift, sizes]) list[swirl] /= problem.domain.x[1];
  const momenta = MOMENTUM.slice(geometry.radial ? 1 : 0);
  return {
    mass: drift[DENSITY] / sizes[DENSITY],
    momentum: Math.hypot(...momenta.map((v) => drift[v] ?? 0)) / momentumScale(system, sizes),
    energy: system.hasEnergy ? drift[ENERGY] / sizes[ENERGY] : 0,
  };
}

/** sqrt(2 mass energy) or, in a system without an energy, the mass times the fastest wave of the mean state. */
function momentumScale(system: System, totals: number[]): number {
  if (system.hasEnergy) return Math.sqrt(2 * totals[DENSITY]) * Math.sqrt(totals[ENERGY]);
  const mean = newState(system);
  mean.set(totals);
  system.toPrimitive(mean, mean);
  return totals[DENSITY] * Math.max(...system.velocities.map((axis) => system.fastestWave(mean, axis)));
}
