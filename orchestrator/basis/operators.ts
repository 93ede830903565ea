import { lagrangeSlopes, lagrangeValues } from "./lagrange.js";
import { gaussLegendre, legendre } from "./quadrature.js";

/** Rows of numbers. */
export type Matrix = number[][];

/** The scheme's matrices on the unit interval, for the nodal basis on N+1 Gauss points. */
export interface Operators {
  derivative: Matrix;
  /** The derivative in weak form, from the values at 0, at the nodes and at 1. */
  weakDerivative: Matrix;
  /** From the nodal values to the values at 0 and at 1. */
  extrapolate: Matrix;
  /** From the nodal values to the averages over 2N+1 equal subcells. `fit` goes back, by least squares. */
  project: Matrix;
  fit: Matrix;
  /** Prolongation to the nodes of the lower half. `merge` is that half's share of the restriction, an L2 projection. */
  halve: Matrix;
  merge: Matrix;
  /** From the nodal values to the Legendre coefficients of degree N and N-1. */
  topModes: Matrix;
  /** From dq/dτ at the time nodes to q - q(0) there, by the weak form with upwinding in time. */
  timeIntegral: Matrix;
}

function tabulate(rows: number, columns: number, entry: (i: number, j: number) => number): Matrix {
  return Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));
}

function sum(count: number, term: (k: number) => number): number {
  let total = 0;
  for (let k = 0; k < count; k++) total += term(k);
  return total;
}

/** The X of A X = B, by Gauss–Jordan elimination with row pivoting. */
function solve(a: Matrix, b: Matrix): Matrix {
  const rows = a.map((row, i) => [...row, ...b[i]]);
  for (let k = 0; k < rows.length; k++) {
    for (let i = k + 1; i < rows.length; i++) {
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    }
    const pivot = rows[k].map((value) => value / rows[k][k]);
    for (let i = 0; i < rows.length; i++) {
      rows[i] = i === k ? pivot : rows[i].map((value, j) => value - rows[i][k] * pivot[j]);
    }
  }
  return rows.map((row) => row.slice(a.length));
}

const known = new Map<number, Operators>();

/** Computed once for each degree: a sweep starts thousands of small runs. Do not change what it returns. */
export function operators(degree: number): Operators {
  const found = known.get(degree) ?? computeOperators(degree);
  known.set(degree, found);
  return found;
}

export type Projection = Pick<Operators, "project" | "fit">;

/** The same two operators for averages that are weighted by a polynomial of degree 2 at most, as true volumes are. */
export function projectionBy(degree: number, weight: (place: number) => number): Projection {
  const [n, subcells] = [degree + 1, 2 * degree + 1];
  const { nodes, weights } = gaussLegendre(n);
  const volumes: number[] = [];
  const project = Array.from({ length: subcells }, (_, s) => {
    const shares = Array.from(nodes, (x, k) => weights[k] * weight((s + x) / subcells));
    const values = Array.from(nodes, (x) => lagrangeValues(nodes, (s + x) / subcells));
    volumes[s] = sum(n, (k) => shares[k]);
    return Array.from(nodes, (_, j) => sum(n, (k) => shares[k] * values[k][j]) / volumes[s]);
  });
  const normal = tabulate(n, n, (i, j) => sum(subcells, (s) => volumes[s] * project[s][i] * project[s][j]));
  const weighted = tabulate(n, subcells, (j, s) => volumes[s] * project[s][j]);
  return { project, fit: solve(normal, weighted) };
}

function computeOperators(degree: number): Operators {
  const n = degree + 1;
  const subcells = 2 * degree + 1;
  const { nodes, weights } = gaussLegendre(n);
  const values = (x: number): number[] => [...lagrangeValues(nodes, x)];

  const derivative = [...nodes].map((x) => [...lagrangeSlopes(nodes, x)]);
  const extrapolate = [values(0), values(1)];
  const inSubcell = Array.from({ length: subcells }, (_, s) => [...nodes].map((x) => values((s + x) / subcells)));
  const project = tabulate(subcells, n, (s, j) => sum(n, (k) => weights[k] * inSubcell[s][k][j]));
  const normal = tabulate(n, n, (i, j) => sum(subcells, (s) => project[s][i] * project[s][j]));
  const halve = [...nodes].map((x) => values(x / 2));
  const upwind = tabulate(n, n, (i, j) => extrapolate[1][i] * extrapolate[1][j] - weights[j] * derivative[j][i]);
  return {
    derivative,
    weakDerivative: [...weights].map((weight, i) =>
      [-extrapolate[0][i], ...weights.map((other, j) => -other * derivative[j][i]), extrapolate[1][i]].map(
        (value) => value / weight,
      ),
    ),
    extrapolate,
    project,
    fit: solve(
      normal,
      tabulate(n, subcells, (j, s) => project[s][j]),
    ),
    halve,
    merge: tabulate(n, n, (i, j) => (weights[j] * halve[j][i]) / (2 * weights[i])),
    topModes: tabulate(2, n, (m, j) => (2 * (degree - m) + 1) * weights[j] * legendre(degree - m, 2 * nodes[j] - 1)),
    timeIntegral: solve(
      upwind,
      tabulate(n, n, (i, j) => (i === j ? weights[i] : 0)),
    ),
  };
}
