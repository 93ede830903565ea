// What a mesh misses of the initial data and of the potential. Runs that all miss a feature agree, and are all wrong.

import { AXES, radialPower } from "../../axes.js";
import { lagrangeValues } from "../../basis/lagrange.js";
import type { Conditions, Problem } from "../../problem/types.js";
import type { Field } from "../../results/field.js";
import { pointsOf } from "../../results/points.js";
import { systemOf } from "../../systems/index.js";
import { DENSITY, newState, PRESSURE, VELOCITY } from "../../systems/state.js";
import type { System } from "../../systems/system.js";
import { scatteredShare } from "./scatter.js";
import type { InitialError } from "./types.js";

/** By dimension, the points in the domain. As many again lie in each refined region, where a small feature may be. */
const POINTS = [0, 20_011, 100_003, 200_003];
const MOST_REGIONS = 16;
/** A point is stored as its coordinates, the volume that it stands for, and its state. */
const [WEIGHT, STATE] = [AXES.length, AXES.length + 1];
/** Keeps the Boltzmann factor of a very deep well finite. */
const GREATEST_EXPONENT = 100;

type Potential = NonNullable<Conditions["potential"]>;

/** How far the potential at a point is from the polynomial through its cell's nodes, and its range over those nodes. */
function missedPotential(potential: Potential, field: Field, cell: number, point: Float64Array): [number, number] {
  const nodes = pointsOf(field.degree)[0].offsets;
  const here = potential(point[0], point[1], point[2]);
  const place = [point[0], point[1], point[2]];
  let [missed, least, greatest] = [0, Infinity, -Infinity];
  for (let axis = 0; axis < field.dimension; axis++) {
    const shares = lagrangeValues(nodes, (point[axis] - field.position(cell, axis)) / field.width(cell, axis));
    let error = 0;
    for (let node = 0; node < nodes.length; node++) {
      place[axis] = field.position(cell, axis, nodes[node]);
      const there = potential(place[0], place[1], place[2]);
      error += shares[node] * (there - here);
      least = Math.min(least, there);
      greatest = Math.max(greatest, there);
    }
    place[axis] = point[axis];
    missed += Math.abs(error);
  }
  return [missed, greatest - least];
}

/** The initial data at evenly scattered points. */
export class InitialSample {
  private readonly system: System;
  private readonly stride: number;
  /** The points of the domain, and then those of each refined region. */
  private readonly boxes: Float64Array[];
  /** The integrals over the domain of ρ, of p + ρ|v|² in the place of the pressure, and of each tracer's density. */
  private readonly totals: Float64Array;
  private readonly potential?: Potential;

  constructor(problem: Problem, { initial, potential }: Conditions) {
    const { domain, mesh } = problem;
    const system = systemOf(problem);
    const { dimension } = system;
    const [count, power, state] = [POINTS[dimension], radialPower(domain), newState(system)];
    this.system = system;
    this.stride = STATE + system.length;
    this.potential = potential;
    this.totals = newState(system);
    this.boxes = [domain, ...mesh.refine.slice(0, MOST_REGIONS)].map((region, box) => {
      const spans = AXES.slice(0, dimension).map((axis) => {
        const whole = domain[axis] as [number, number];
        const [low, high] = region[axis] ?? whole;
        return [Math.max(low, whole[0]), Math.min(high, whole[1])];
      });
      const volume = spans.reduce((product, [low, high]) => product * (high - low), 1 / count);
      const points = new Float64Array(count * this.stride);
      for (let k = 0, at = 0; k < count; k++, at += this.stride) {
        for (let axis = 0; axis < dimension; axis++) {
          points[at + axis] =
            spans[axis][0] + scatteredShare(k, count, axis, dimension) * (spans[axis][1] - spans[axis][0]);
        }
        const weight = volume * points[at] ** power;
        initial(points[at], points[at + 1], points[at + 2], state);
        points[at + WEIGHT] = weight;
        points.set(state, at + STATE);
        if (box > 0) continue;
        this.totals[DENSITY] += weight * state[DENSITY];
        this.totals[PRESSURE] += weight * this.totalPressure(state);
        for (let v = system.firstTracer; v < state.length; v++) this.totals[v] += weight * state[DENSITY] * state[v];
      }
      return points;
    });
  }

  /** How far a solution at t = 0 is from the data, in the box where that is worst. */
  errorOf(field: Field): InitialError {
    const errors = this.boxes.map((points) => this.errorAt(points, field));
    const worst = (name: keyof InitialError) => Math.max(...errors.map((error) => error[name]));
    return {
      density: worst("density"),
      motion: worst("motion"),
      potential: worst("potential"),
      tracers: worst("tracers"),
    };
  }

  /** p + ρ|v|². */
  private totalPressure(state: Float64Array): number {
    let sum = state[PRESSURE];
    for (const axis of this.system.velocities) sum += state[DENSITY] * state[VELOCITY[axis]] ** 2;
    return sum;
  }

  private errorAt(points: Float64Array, field: Field): Required<InitialError> {
    const { system, totals } = this;
    const [ours, exact, sums] = [newState(system), newState(system), newState(system)];
    let [momentum, gathered] = [0, 0];
    for (let at = 0; at < points.length; at += this.stride) {
      const cell = field.locate(points[at], points[at + 1], points[at + 2]);
      field.stateAt(points[at], points[at + 1], points[at + 2], ours, cell);
      for (let v = 0; v < exact.length; v++) exact[v] = points[at + STATE + v];
      const weight = points[at + WEIGHT];
      const mass = weight * exact[DENSITY];
      sums[DENSITY] += weight * Math.abs(ours[DENSITY] - exact[DENSITY]);
      for (let v = system.firstTracer; v < exact.length; v++) sums[v] += mass * Math.abs(ours[v] - exact[v]);
      if (this.potential) {
        // A well of depth δφ raises the density by at most exp(δφ / v²). Here v² is the gas's thermal and kinetic energy
        // per mass, with what it gains by falling across the cell.
        const [missed, drop] = missedPotential(this.potential, field, cell, points.subarray(at));
        const exponent = missed / (this.totalPressure(exact) / exact[DENSITY] + drop);
        gathered += mass * Math.expm1(Math.min(exponent, GREATEST_EXPONENT));
      }
      // A troubled cell holds all of a hot spot's energy, and a blast soon forgets how that energy was laid out.
      if (field.troubled[cell]) continue;
      sums[PRESSURE] += weight * Math.abs(ours[PRESSURE] - exact[PRESSURE]);
      for (const v of VELOCITY) momentum += mass * Math.abs(ours[v] - exact[v]);
    }
    const shares = sums.map((sum, v) => sum && sum / (v < system.firstTracer ? totals[v] : Math.max(sum, totals[v])));
    return {
      density: shares[DENSITY],
      motion: shares[PRESSURE] + momentum / (Math.sqrt(totals[DENSITY]) * Math.sqrt(totals[PRESSURE])),
      potential: gathered / totals[DENSITY],
      tracers: Math.max(0, ...shares.subarray(system.firstTracer)),
    };
  }
}
