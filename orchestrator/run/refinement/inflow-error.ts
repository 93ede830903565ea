// What a mesh cannot carry of the waves that prescribed sides send in. Every run that is too coarse for such a wave
// damps it, so those runs agree with each other and are all wrong.

import { boxOf } from "../../analysis/flow.js";
import { volumeOf } from "../../analysis/pieces.js";
import { axisOf, highOf, opposite, radialPower } from "../../axes.js";
import { lagrangeValues } from "../../basis/lagrange.js";
import type { Patch } from "../../problem/conditions/patch.js";
import { IN_TIME, TIME } from "../../problem/expression/term.js";
import type { Conditions } from "../../problem/types.js";
import type { Field } from "../../results/field.js";
import { pointsOf, radialFactor } from "../../results/points.js";
import { DENSITY, newState, PRESSURE, VELOCITY } from "../../systems/state.js";
import { scatteredShare } from "./scatter.js";
import type { InflowError } from "./types.js";
import { meansOf } from "./variation.js";

/** The places and times at which each side is sampled. */
const POINTS = 20_011;

/** One prescribed side, compared with the final mesh of a run. */
class SideSample {
  private readonly axis: number;
  private readonly nodes: Float64Array;
  /** The side's state at the point in hand, and at the nodes around it. */
  private readonly state: Float64Array;
  private readonly atNodes: Float64Array[];
  /** By variable, what a cell's nodes miss at the point in hand. */
  private readonly missed: Float64Array;

  constructor(
    private readonly field: Field,
    private readonly side: number,
    private readonly patch: Patch,
    private readonly facesWall: boolean,
  ) {
    this.axis = axisOf(side);
    this.nodes = pointsOf(field.degree)[0].offsets;
    [this.state, this.missed] = [newState(field.system), newState(field.system)];
    this.atNodes = Array.from(this.nodes, () => newState(field.system));
  }

  /** Adds the mass that the lost waves would have displaced to `sums[DENSITY]`, and likewise for each tracer. */
  addTo(sums: Float64Array): void {
    const { field, side, axis, state, missed } = this;
    const { system, problem, dimension } = field;
    const box = boxOf(problem.domain);
    const area = volumeOf(box) / (box[2 * axis + 1] - box[2 * axis]);
    for (let k = 0; k < POINTS; k++) {
      // x, y, z and t. Time takes the place of the axis that crosses the side.
      const point = [0, 0, 0, field.time * scatteredShare(k, POINTS, 0, dimension)];
      for (let along = 0, next = 1; along < dimension; along++) {
        const share = along === axis ? highOf(side) : scatteredShare(k, POINTS, next++, dimension);
        point[along] = box[2 * along] + share * (box[2 * along + 1] - box[2 * along]);
      }
      if (!this.read(point, state)) continue;
      const rho = state[DENSITY];
      const inward = (highOf(side) ? -1 : 1) * state[VELOCITY[axis]];
      const sound = system.signalSpeed(state, axis);
      const weight = (area * radialFactor(radialPower(problem.domain), point[0]) * field.time) / POINTS;
      // Density and tracers move with the gas.
      if (this.measure(point, inward)) {
        sums[DENSITY] += weight * inward * missed[DENSITY];
        for (let v = system.firstTracer; v < sums.length; v++) sums[v] += weight * inward * rho * missed[v];
      }
      // Pressure and velocity move as sound, in which δρ = δp / c² = ρ δu / c.
      if (this.measure(point, inward + sound)) {
        const slip = system.velocities.reduce((sum, along) => sum + missed[VELOCITY[along]], 0);
        const change = Math.max(missed[PRESSURE] / sound ** 2, (rho * slip) / sound);
        sums[DENSITY] += weight * (inward + sound) * Math.min(rho, change);
      }
    }
  }

  /** False, with a state of zeros, where the side is a wall or an outflow. */
  private read([x, y, z, t]: number[], out: Float64Array): boolean {
    if (this.patch.at(x, y, z, t, out) === "state") return true;
    out.fill(0);
    return false;
  }

  /**
   * Finds what is missed of a wave that leaves `point` at `speed`, by the cell that holds it at the end of the run.
   * False if the wave does not enter, or has left through the far side.
   */
  private measure(point: number[], speed: number): boolean {
    const { field, axis } = this;
    const box = boxOf(field.problem.domain);
    const length = box[2 * axis + 1] - box[2 * axis];
    const travelled = speed * (field.time - point[TIME]);
    if (speed <= 0 || (travelled > length && !this.facesWall)) return false;
    const depth = length - Math.abs(length - (travelled % (2 * length)));
    const place = point.with(axis, point[axis] + (highOf(this.side) ? -depth : depth));
    const cell = field.locate(place[0], place[1], place[2]);
    this.missed.fill(0);
    for (let along = 0; along < field.dimension; along++) {
      if (along !== axis) this.addMissed(point, along, field.position(cell, along), field.width(cell, along));
    }
    if (this.patch.uses & IN_TIME) {
      // The cell holds as much of the wave as enters while the wave crosses it.
      const duration = Math.min(field.time, field.width(cell, axis) / speed);
      const start = Math.min(duration * Math.floor(point[TIME] / duration), field.time - duration);
      this.addMissed(point, TIME, start + duration / 2, duration);
    }
    return true;
  }

  /**
   * Adds the error at `point` of the polynomial through a cell's nodes along one coordinate. It counts only as far as
   * the data go up and down again: a single jump is smeared and not lost, so the differences between runs show its error.
   */
  private addMissed(point: number[], along: number, centre: number, width: number): void {
    const { nodes, atNodes, state, missed } = this;
    for (let n = 0; n < nodes.length; n++) this.read(point.with(along, centre + width * nodes[n]), atNodes[n]);
    const offset = (point[along] - centre) / width;
    const shares = lagrangeValues(nodes, offset);
    const inOrder = atNodes.toSpliced(nodes.findLastIndex((node) => node < offset) + 1, 0, state);
    for (let v = 0; v < state.length; v++) {
      let [error, rises, falls] = [0, 0, 0];
      for (let n = 0; n < nodes.length; n++) {
        error += shares[n] * (atNodes[n][v] - state[v]);
        const change = inOrder[n + 1][v] - inOrder[n][v];
        if (change > 0) rises += change;
        else falls -= change;
      }
      missed[v] += Math.min(Math.abs(error), rises, falls);
    }
  }
}

/** Undefined where no side varies in time or from place to place. */
export function inflowErrorOf(field: Field, sides: Conditions["sides"]): InflowError | undefined {
  const samples = sides.flatMap((side, k) => {
    if (side.kind !== "prescribed" || field.time === 0) return [];
    const { uses, opaque } = side.patch;
    const varies = field.dimension === 1 ? uses & IN_TIME : uses || opaque;
    return varies ? new SideSample(field, k, side.patch, sides[opposite(k)].kind === "wall") : [];
  });
  if (samples.length === 0) return undefined;
  const sums = newState(field.system);
  for (const sample of samples) sample.addTo(sums);
  const { domain } = field.problem;
  const volume = volumeOf(boxOf(domain), radialPower(domain));
  const densities = meansOf(field, (state) => {
    for (let v = field.system.firstTracer; v < state.length; v++) state[v] *= state[DENSITY];
  });
  const shares = sums.map((sum, v) => sum && sum / Math.max(sum, volume * densities[v]));
  return { gas: shares[DENSITY], tracers: Math.max(0, ...shares.subarray(field.system.firstTracer)) };
}
