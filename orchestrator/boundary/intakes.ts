// The mass that has come in through each side, which kernels-as/boundary/budget.ts counts.

import type { Engine } from "../runtime/engine.js";

/** What a solver's state keeps of it. */
export interface IntakeState {
  /** The time at which the count began. It is 0 unless the run began in an earlier release. */
  since: number;
  /** The kernels' table. */
  masses: number[];
  /** For each side, the rate at which mass entered through its outflow parts in the first step. */
  firstRates?: number[];
}

/** The mass that a side's states would have carried in, the net mass that entered there, and the mass that left. */
export interface Delivery {
  prescribed: number;
  entered: number;
  left: number;
}

export interface Intake {
  supersonic: Delivery;
  subsonic: Delivery;
  /** Through the side's outflow parts. What is prescribed there is the inflow of the first step, continued. */
  outflow: Delivery;
}

export class Intakes {
  private since = 0;
  private firstRates: number[] | undefined;

  constructor(private readonly engine: Engine) {}

  private get masses(): Float64Array {
    const { heap, layout } = this.engine;
    return heap.f64.subarray(layout.INTAKES >> 3, layout.INTAKES_END >> 3);
  }

  restore({ since, masses, firstRates }: IntakeState): void {
    this.since = since;
    this.firstRates = firstRates;
    this.masses.set(masses);
  }

  state(): IntakeState {
    const { since, firstRates } = this;
    return { since, masses: [...this.masses], ...(firstRates && { firstRates }) };
  }

  endBaseStep(time: number): void {
    this.firstRates ??= this.bySide(time).map(({ outflow }) => Math.max(0, outflow.entered / (time - this.since)));
  }

  bySide(time: number): Intake[] {
    const { layout } = this.engine;
    const { masses } = this;
    return Array.from({ length: layout.SIDES }, (_, side) => {
      const through = (kind: number): Delivery => {
        const at = ((side * layout.INTAKES_PER_SIDE + kind) * layout.INTAKE_BYTES) >> 3;
        return { prescribed: masses[at], entered: masses[at + 1] - masses[at + 2], left: masses[at + 2] };
      };
      const continued = (this.firstRates?.[side] ?? 0) * (time - this.since);
      return {
        supersonic: through(layout.THROUGH_SUPERSONIC),
        subsonic: through(layout.THROUGH_SUBSONIC),
        outflow: { ...through(layout.THROUGH_OUTFLOW), prescribed: continued },
      };
    });
  }
}
