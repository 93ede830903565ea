import { type Matrix, operators } from "../basis/operators.js";
import { gaussLegendre } from "../basis/quadrature.js";
import { subcellsAreStable } from "../basis/stability.js";
import type { Discretisation } from "../problem/types.js";
import { systemOf } from "../systems/index.js";
import type { Heap } from "./heap.js";
import type { Layout } from "./kernels.js";

/** The rows up to the middle, each as the coefficients of a line's even and odd parts: see kernels-as/operators/folded.ts. */
function folded(matrix: Matrix): number[] {
  return matrix.slice(0, Math.ceil(matrix.length / 2)).flatMap((row) => {
    const part = (count: number, sign: number): number[] =>
      row.slice(0, count).map((value, j) => (value + sign * row[row.length - 1 - j]) / 2);
    return [...part((row.length - 1) >> 1, 1), ...part(row.length >> 1, -1)];
  });
}

function lebesgueConstant(matrix: Matrix): number {
  return Math.max(...matrix.map((row) => row.reduce((sum, value) => sum + Math.abs(value), 0)));
}

/** Tracers whose sum the subcell scheme bounds. A set of tracers is a bit mask. */
export interface TracerSet {
  members: number;
  /** The members whose edges may be changed to give the right sum. */
  adjusted: number;
  /** The tracers that are joined to it by a chain of sets with common members. */
  linked: number;
  /** Whether the sum is 1. Otherwise it is at most 1. */
  isWhole: boolean;
}

export function writeTracerSets({ i32 }: Heap, layout: Layout, sets: TracerSet[]): void {
  i32[layout.TRACER_SET_COUNT >> 2] = sets.length;
  for (const [k, { members, adjusted, linked, isWhole }] of sets.entries()) {
    const at = layout.TRACER_SETS + k * layout.SET_BYTES;
    i32[(at + layout.SET_MEMBERS) >> 2] = members;
    i32[(at + layout.SET_ADJUSTED) >> 2] = adjusted;
    i32[(at + layout.SET_LINKED) >> 2] = linked;
    i32[(at + layout.SET_IS_WHOLE) >> 2] = Number(isWhole);
  }
}

/** Writes the run's settings and operators where the kernels read them. `aspects` are a cell's least width over each of its widths. */
export function writeTables(heap: Heap, layout: Layout, problem: Discretisation, aspects: number[]): void {
  const { i32, f64 } = heap;
  const { scheme } = problem;
  i32[layout.SWEEPS >> 2] = scheme.sweeps;
  i32[layout.USE_UPWIND_SOLVER >> 2] = Number(scheme.flux === "hllc");
  i32[layout.SLOPE >> 2] = { minmod: layout.MINMOD, mc: layout.MC, thinc: layout.THINC }[scheme.slope];
  const findsJumps = scheme.detector === "shock-aware" || (scheme.detector === "strict" && scheme.slope === "thinc");
  i32[layout.FINDS_JUMPS >> 2] = Number(findsJumps);
  i32[layout.MAY_RESTORE_POSITIVITY >> 2] = Number(subcellsAreStable(scheme));
  const detectors = { positivity: layout.POSITIVITY, "shock-aware": layout.SHOCK_AWARE, strict: layout.STRICT };
  i32[layout.DETECTOR >> 2] = detectors[scheme.detector];

  const write = (table: number, values: ArrayLike<number>): void => {
    for (let k = 0; k < 2 * values.length; k++) f64[(table >> 3) + k] = values[k >> 1];
  };
  const { nodes, weights } = gaussLegendre(layout.NODES);
  const { derivative, weakDerivative, extrapolate, project, fit, halve, merge, topModes, timeIntegral } = operators(
    scheme.degree,
  );
  const alongAxis = Math.max(lebesgueConstant(extrapolate), lebesgueConstant(project));
  const overshootOf = (lebesgue: number): number => (aspects.reduce((product) => product * lebesgue, 1) - 1) / 2;
  write(layout.SYSTEM_CONSTANTS, systemOf(problem).constants);
  write(layout.TRACER_SCALES, systemOf(problem).tracerScales);
  write(layout.OVERSHOOT, [overshootOf(alongAxis)]);
  write(layout.SUBCELL_OVERSHOOT, [overshootOf(lebesgueConstant(project))]);
  write(layout.POSITIONS, nodes);
  write(layout.WEIGHTS, weights);
  write(layout.BOUNDARY_WEIGHTS, gaussLegendre(layout.BOUNDARY_TIMES).weights);
  write(
    layout.LIFT,
    weights.map((weight, j) => extrapolate[0][j] / weight),
  );
  write(layout.EDGE, project.slice(0, 2).flat());
  write(
    layout.EDGE_LESS_TRACE,
    project[0].map((value, j) => value - extrapolate[0][j]),
  );
  write(layout.TOP_MODES, topModes.flat());
  write(layout.HALVE, halve.flat());
  write(layout.MERGE, merge.flat());
  write(layout.TIME_INTEGRAL, timeIntegral.flat());
  write(layout.ASPECTS, aspects);
  for (const [axis, aspect] of aspects.entries()) {
    const scaled = (matrix: Matrix): number[] => folded(matrix).map((value) => value * aspect);
    write(layout.DERIVATIVE + axis * layout.DERIVATIVE_BYTES, scaled(derivative));
    write(layout.WEAK_DERIVATIVE + axis * layout.WEAK_DERIVATIVE_BYTES, scaled(weakDerivative));
  }
  write(layout.EXTRAPOLATE, folded(extrapolate));
  write(layout.PROJECT, folded(project));
  write(layout.FIT, folded(fit));
}
