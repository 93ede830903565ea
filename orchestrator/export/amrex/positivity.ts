// A polynomial is physical at its nodes, but between them it can overshoot: beside a vacuum, or at the edge of a tracer.
// Where a zone's average does, the cell's zones are scaled towards their mean, U -> mean + theta (U - mean), which
// leaves the cell's totals as they were.

import { DENSITY, newState, PRESSURE, unpack } from "../../systems/state.js";
import type { System } from "../../systems/system.js";

/** Bisection finds theta to within 2 to the power of minus this. */
const BISECTIONS = 20;

/** The mean of the zones by volume. `volumes` is for a row of them along x. */
function meanOf(zones: Float64Array, count: number, volumes: Float64Array): Float64Array {
  const sums = new Float64Array(count);
  let total = 0;
  for (let zone = 0; zone * count < zones.length; zone++) {
    const volume = volumes[zone % volumes.length];
    total += volume;
    for (let k = 0; k < count; k++) sums[k] += volume * zones[zone * count + k];
  }
  return sums.map((sum) => sum / total);
}

/** The least density and the least pressure among some conserved states. */
function minimaOf(system: System, states: Float64Array): number[] {
  const state = newState(system);
  let [density, pressure] = [Infinity, Infinity];
  for (let at = 0; at < states.length; at += system.indices.length) {
    system.toPrimitive(unpack(states, at, system.indices, state), state);
    density = Math.min(density, state[DENSITY]);
    pressure = Math.min(pressure, state[PRESSURE]);
  }
  return [density, pressure];
}

/**
 * Scales all variables until no zone has less density or pressure than the nodes do. To stop as soon as they were
 * positive would leave a zone that is almost empty, which shows as a hole in a logarithmic picture.
 */
function scaleGas(system: System, zones: Float64Array, nodes: Float64Array, mean: Float64Array): void {
  const floors = minimaOf(system, nodes);
  const scaled = (theta: number) =>
    zones.map((value, at) => mean[at % mean.length] + theta * (value - mean[at % mean.length]));
  const isAllowed = (theta: number) => minimaOf(system, scaled(theta)).every((least, k) => least >= floors[k]);
  let theta = 0;
  for (let k = 1; k <= BISECTIONS; k++) if (isAllowed(theta + 2 ** -k)) theta += 2 ** -k;
  zones.set(scaled(theta));
}

/** Scales one tracer's fraction into [0, 1], or the range of the nodes if that is wider. The gas stays as it is. */
function scaleTracer(zones: Float64Array, nodes: Float64Array, mean: Float64Array, tracer: number, density: number) {
  const fraction = (values: Float64Array, at: number) => values[at + tracer] / values[at + density];
  let [least, greatest] = [0, 1];
  for (let at = 0; at < nodes.length; at += mean.length) {
    least = Math.min(least, fraction(nodes, at));
    greatest = Math.max(greatest, fraction(nodes, at));
  }
  const middle = fraction(mean, 0);
  let theta = 1;
  for (let at = 0; at < zones.length; at += mean.length) {
    const value = fraction(zones, at);
    const allowed = Math.max(least, Math.min(greatest, value));
    if (value !== allowed && value !== middle) theta = Math.min(theta, Math.abs((allowed - middle) / (value - middle)));
  }
  if (theta === 1) return;
  for (let at = 0; at < zones.length; at += mean.length) {
    const value = middle + theta * (fraction(zones, at) - middle);
    zones[at + tracer] = zones[at + density] * Math.max(least, Math.min(greatest, value));
  }
}

/** Makes a cell's zones physical. `zones` and `nodes` hold the conserved variables, packed by the system's indices. */
export function keepPhysical(system: System, zones: Float64Array, volumes: Float64Array, nodes: Float64Array): void {
  const { indices, tracers, firstTracer } = system;
  const mean = meanOf(zones, indices.length, volumes);
  if (!minimaOf(system, zones).every((least) => least > 0)) scaleGas(system, zones, nodes, mean);
  for (const k of tracers.keys()) {
    scaleTracer(zones, nodes, mean, indices.indexOf(firstTracer + k), indices.indexOf(DENSITY));
  }
}
