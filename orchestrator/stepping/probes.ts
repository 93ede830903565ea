import { contrast } from "../equations/gas.js";
import { newState } from "../equations/state.js";

/** A contrast below this is no jump. */
export const LEAST_JUMP = 1e-3;

/** A place in a cell, in widths from its centre along each axis, and the state there. */
export class Probe {
  readonly place: Float64Array;
  readonly state = newState();

  constructor(dimension: number) {
    this.place = new Float64Array(dimension);
  }
}

/** Data over one cell. */
export interface Sampler {
  readonly dimension: number;
  /** The offset of a point just inside a face. */
  readonly inset: number;
  /** Fills in the state at the probe's place. */
  look(probe: Probe): Probe;
}

export function probesOf(count: number, dimension: number): Probe[] {
  return Array.from({ length: count }, () => new Probe(dimension));
}

/** Tells jumps from smooth change by looking at points. A feature between them can go unseen. */
export class JumpFinder {
  private readonly lattice: Probe[] = [];
  private readonly spares: Probe[];

  constructor(private readonly data: Sampler) {
    this.spares = probesOf(3, data.dimension);
  }

  /** Bisects towards the larger contrast. Smooth data lose it at once; a jump keeps it. */
  jumpBetween(from: Probe, to: Probe, halvings: number): boolean {
    const whole = contrast(from.state, to.state);
    if (whole < LEAST_JUMP) return false;
    let low = from;
    let high = to;
    for (let k = 0; k < halvings; k++) {
      const middle = this.spares.find((probe) => probe !== low && probe !== high) as Probe;
      for (let axis = 0; axis < middle.place.length; axis++) {
        middle.place[axis] = (low.place[axis] + high.place[axis]) / 2;
      }
      this.data.look(middle);
      const below = contrast(low.state, middle.state);
      const above = contrast(middle.state, high.state);
      if (Math.max(below, above) < 0.3 * whole) return false;
      if (below > above) high = middle;
      else low = middle;
    }
    return true;
  }

  /** The two neighbours of greatest contrast in a lattice over the cell, with `half` probes on each side of the centre. */
  steepestPair(half: number): [Probe, Probe] {
    const { data, lattice } = this;
    const size = 2 * half + 1;
    let steepest = 0;
    let from = 0;
    let to = 0;
    for (let k = 0; k < size ** data.dimension; k++) {
      lattice[k] ??= new Probe(data.dimension);
      for (let axis = 0, stride = 1; axis < data.dimension; axis++, stride *= size) {
        lattice[k].place[axis] = (((Math.floor(k / stride) % size) - half) / half) * data.inset;
      }
      data.look(lattice[k]);
      for (let axis = 0, stride = 1; axis < data.dimension; axis++, stride *= size) {
        const first = Math.floor(k / stride) % size === 0;
        const step = first ? 0 : contrast(lattice[k - stride].state, lattice[k].state);
        if (step <= steepest) continue;
        steepest = step;
        from = k - stride;
        to = k;
      }
    }
    return [lattice[from], lattice[to]];
  }
}
