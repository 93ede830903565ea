import { AXES, radialPower } from "../../axes.js";
import { lagrangeValues } from "../../basis/lagrange.js";
import type { Conditions, Problem } from "../../problem/types.js";
import type { Field } from "../../results/field.js";
import { systemOf } from "../../systems/index.js";
import { DENSITY, newState, PRESSURE, STATE_LENGTH, VELOCITY } from "../../systems/state.js";
import type { InitialError } from "./types.js";

/** In the domain, and again in each refined region, where a small feature may lie. */
const POINTS = [0, 20_011, 100_003, 200_003];
/** By dimension, the turn of each further axis from point to point: 1 / golden ratio, and 1 / plastic number and its square. */
const TURNS = [[], [], [0.6180339887498949], [0.7548776662466927, 0.5698402909980532]];
/** A point's coordinates, the volume that it stands for, and its state. */
const [WEIGHT, STATE] = [AXES.length, AXES.length + 1];
const STRIDE = STATE + STATE_LENGTH;

/** How far the potential at a point is from what the cell's nodes show of it, along each axis in turn. */
function missedPotential(
  potential: NonNullable<Conditions["potential"]>,
  field: Field,
  cell: number,
  points: Float64Array,
  at: number,
): number {
  const { offsets } = field.points(cell);
  const point = [points[at], points[at + 1], points[at + 2]];
  const here = potential(point[0], point[1], point[2]);
  let missed = 0;
  for (let axis = 0; axis < field.dimension; axis++) {
    const shares = lagrangeValues(offsets, (point[axis] - field.position(cell, axis)) / field.width(cell, axis));
    let excess = 0;
    for (let node = 0; node < offsets.length; node++) {
      point[axis] = field.position(cell, axis, offsets[node]);
      excess += shares[node] * (potential(point[0], point[1], point[2]) - here);
    }
    point[axis] = points[at + axis];
    missed += Math.abs(excess);
  }
  return missed;
}

/** The initial data at evenly scattered points that belong to no mesh, so they show what every coarse run has missed. */
export class InitialSample {
  private readonly boxes: Float64Array[];
  /** Over the domain: the mass, and the pressure with that of the motion. */
  private mass = 0;
  private pressure = 0;
  private readonly potential: Conditions["potential"];

  constructor(problem: Problem, { initial, potential }: Conditions) {
    this.potential = potential;
    const { domain, mesh } = problem;
    const system = systemOf(problem);
    const { dimension } = system;
    const [count, power, state] = [POINTS[dimension], radialPower(domain), newState(system)];
    const regions = mesh.refine.slice(0, 16);
    this.boxes = [domain, ...regions].map((region, box) => {
      const spans = AXES.slice(0, dimension).map((axis) => {
        const whole = domain[axis] as [number, number];
        const [low, high] = region[axis] ?? whole;
        return [Math.max(low, whole[0]), Math.min(high, whole[1])];
      });
      const volume = spans.reduce((product, [low, high]) => product * (high - low), 1 / count);
      const points = new Float64Array(count * STRIDE);
      for (let k = 0, at = 0; k < count; k++, at += STRIDE) {
        for (let axis = 0; axis < dimension; axis++) {
          const share = axis === 0 ? (k + Math.SQRT1_2) / count : ((k + 0.5) * TURNS[dimension][axis - 1]) % 1;
          points[at + axis] = spans[axis][0] + share * (spans[axis][1] - spans[axis][0]);
        }
        const weight = volume * points[at] ** power;
        initial(points[at], points[at + 1], points[at + 2], state);
        points[at + WEIGHT] = weight;
        for (let v = 0; v < STATE_LENGTH; v++) points[at + STATE + v] = state[v];
        if (box > 0) continue;
        this.mass += weight * state[DENSITY];
        const speedSquared = system.velocities.reduce((sum, axis) => sum + state[VELOCITY[axis]] ** 2, 0);
        this.pressure += weight * (state[PRESSURE] + state[DENSITY] * speedSquared);
      }
      return points;
    });
  }

  /** How far a solution at t = 0 is from the data. */
  errorOf(field: Field): InitialError {
    const ours = newState(systemOf(field.problem));
    const error = { density: 0, motion: 0 };
    for (const points of this.boxes) {
      let [density, pressure, momentum] = [0, 0, 0];
      for (let at = 0; at < points.length; at += STRIDE) {
        const cell = field.locate(points[at], points[at + 1], points[at + 2]);
        field.stateAt(points[at], points[at + 1], points[at + 2], ours, cell);
        const weight = points[at + WEIGHT];
        const rho = points[at + STATE + DENSITY];
        density += weight * Math.abs(ours[DENSITY] - rho);
        // A troubled cell holds a hot spot's energy, and a blast soon forgets how that was laid out.
        if (field.troubled[cell]) continue;
        pressure += weight * Math.abs(ours[PRESSURE] - points[at + STATE + PRESSURE]);
        if (this.potential) pressure += weight * rho * missedPotential(this.potential, field, cell, points, at);
        for (const v of VELOCITY) momentum += weight * rho * Math.abs(ours[v] - points[at + STATE + v]);
      }
      const motion = pressure / this.pressure + momentum / (Math.sqrt(this.mass) * Math.sqrt(this.pressure));
      error.density = Math.max(error.density, density / this.mass);
      error.motion = Math.max(error.motion, motion);
    }
    return error;
  }
}
