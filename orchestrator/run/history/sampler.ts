import { radialPower } from "../../axes.js";
import { Geometry } from "../../forest/geometry.js";
import { compileStateExpression, type StateExpression } from "../../problem/expression/state-expression.js";
import type { Problem } from "../../problem/types.js";
import { type Points, pointsOf, radialFactor } from "../../results/points.js";
import type { Leaf } from "../../results/solution.js";
import { systemOf } from "../../systems/index.js";
import { DENSITY, ENERGY, newState, unpack } from "../../systems/state.js";
import type { System } from "../../systems/system.js";
import { Probe } from "./probe.js";

/**
 * Measures a row of a history, in one pass over the leaves. An integral is the solution's `sum(weight * integrand)`.
 */
export class HistorySampler {
  /** The names of a row's columns. */
  readonly names: string[];
  private readonly system: System;
  private readonly geometry: Geometry;
  private readonly points: [Points, Points];
  private readonly power: number;
  /** Where mass, energy and each tracer's mass lie among a point's packed values. */
  private readonly conserved: number[];
  /** Compiled on first use, so that `names` can be had before a table has told which velocities the gas carries. */
  private integrands: StateExpression[] | undefined;
  private readonly probes: Probe[];
  private readonly state: Float64Array;
  /** Each integral over the current leaf. */
  private readonly shares: Float64Array;

  constructor(private readonly problem: Problem) {
    const { integrals = {}, probes = {} } = problem.history ?? {};
    this.system = systemOf(problem);
    const { tracers, columns, indices, firstTracer, hasEnergy } = this.system;
    const totals = { mass: DENSITY, ...(hasEnergy && { energy: ENERGY }) };
    this.names = [
      ...["t", ...Object.keys(totals), ...tracers.map((name) => `${name}_mass`), ...Object.keys(integrals)],
      ...Object.keys(probes).flatMap((probe) => [...columns, "T"].map((name) => `${probe}_${name}`)),
    ];
    this.geometry = new Geometry(problem);
    this.points = pointsOf(problem.scheme.degree);
    this.power = radialPower(problem.domain);
    this.conserved = [...Object.values(totals), ...tracers.map((_, k) => firstTracer + k)].map((v) =>
      indices.indexOf(v),
    );
    this.probes = Object.values(probes).map((point) => new Probe(problem, point));
    this.state = newState(this.system);
    this.shares = new Float64Array(this.conserved.length + Object.keys(integrals).length);
  }

  measure(time: number, leaves: Iterable<Leaf>): number[] {
    const { shares, problem } = this;
    this.integrands ??= Object.entries(problem.history?.integrals ?? {}).map(([name, written]) =>
      compileStateExpression(problem, written, ["history", "integrals", name]),
    );
    const [sums, lost] = [new Float64Array(shares.length), new Float64Array(shares.length)];
    for (const leaf of leaves) {
      this.integrate(leaf, time, this.integrands);
      for (let n = 0; n < shares.length; n++) {
        // Kahan's summation.
        const term = shares[n] + lost[n];
        const sum = sums[n] + term;
        lost[n] = Number.isFinite(sum) ? term - (sum - sums[n]) : 0;
        sums[n] = sum;
      }
      for (const probe of this.probes) probe.visit(leaf);
    }
    const readings = this.probes.flatMap(({ state }) => [
      ...this.system.columnIndices.map((v) => state[v]),
      this.system.temperature(state),
    ]);
    return [time, ...sums, ...readings];
  }

  private integrate({ level, i, j, k, troubled, values }: Leaf, time: number, integrands: StateExpression[]): void {
    const { geometry, conserved, state, shares } = this;
    const { dimension, indices } = this.system;
    const { offsets, weights } = this.points[Number(troubled)];
    const volume = geometry.volume(level);
    const subcell = troubled ? geometry.width(0, level) / offsets.length : 0;
    shares.fill(0);
    let at = 0;
    for (let c = 0; c < (dimension > 2 ? offsets.length : 1); c++) {
      const z = geometry.position(2, level, k, offsets[c]);
      for (let b = 0; b < (dimension > 1 ? offsets.length : 1); b++) {
        const y = geometry.position(1, level, j, offsets[b]);
        const across = volume * (dimension > 1 ? weights[b] : 1) * (dimension > 2 ? weights[c] : 1);
        for (let a = 0; a < offsets.length; a++, at += indices.length) {
          const x = geometry.position(0, level, i, offsets[a]);
          const weight = across * weights[a] * radialFactor(this.power, x, subcell);
          for (let n = 0; n < conserved.length; n++) shares[n] += weight * values[at + conserved[n]];
          if (integrands.length > 0) this.system.toPrimitive(unpack(values, at, indices, state), state);
          for (let n = 0; n < integrands.length; n++) {
            shares[conserved.length + n] += weight * integrands[n].at(state, x, y, z, time);
          }
        }
      }
    }
  }
}
