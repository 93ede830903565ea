// Von Neumann analysis of ADER-DG for u_t + u_x = 0 with the upwind flux.

import { operators } from "../../orchestrator/basis/operators.js";
import { gaussLegendre } from "../../orchestrator/basis/quadrature.js";

const tabulate = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
const product = (a, b) =>
  a.map((row) => {
    const sums = row.map(() => 0);
    for (let k = 0; k < row.length; k++) for (let j = 0; j < row.length; j++) sums[j] += row[k] * b[k][j];
    return sums;
  });

/** By Gelfand's formula, from the matrix to the power 2^40. */
function logSpectralRadius(matrix) {
  let logarithm = 0;
  for (let power = matrix, k = 0; k < 40; k++) {
    const norm = Math.sqrt(power.reduce((sum, row) => row.reduce((total, value) => total + value * value, sum), 0));
    logarithm += Math.log(norm) / 2 ** k;
    const unit = power.map((row) => row.map((value) => value / norm));
    power = product(unit, unit);
  }
  return logarithm;
}

/** The logarithm of the most that any Fourier mode grows in a step. */
export function growthPerStep(degree, courant, sweeps = Math.max(2, degree)) {
  const n = degree + 1;
  const { derivative, extrapolate } = operators(degree);
  const [low, high] = extrapolate;
  const { weights } = gaussLegendre(n);
  let term = tabulate(n, (i, j) => Number(i === j));
  let mean = term;
  for (let k = 1; k <= sweeps; k++) {
    term = product(derivative, term).map((row) => row.map((value) => (-courant * value) / (k + 1)));
    mean = tabulate(n, (i, j) => mean[i][j] + term[i][j]);
  }
  const own = product(
    tabulate(n, (i, j) => -courant * (derivative[i][j] + (low[i] * low[j]) / weights[i])),
    mean,
  );
  const upwind = product(
    tabulate(n, (i, j) => (courant * low[i] * high[j]) / weights[i]),
    mean,
  );
  const growths = Array.from({ length: 25 }, (_, k) => {
    const [cos, sin] = [Math.cos((Math.PI * k) / 24), Math.sin((Math.PI * k) / 24)];
    // The complex matrix 1 + own + upwind e^(−iθ), as a real one of twice the size.
    const step = tabulate(2 * n, (row, column) => {
      const [i, j] = [row % n, column % n];
      if (row < n === column < n) return Number(i === j) + own[i][j] + cos * upwind[i][j];
      return (row < n ? sin : -sin) * upwind[i][j];
    });
    return logSpectralRadius(step);
  });
  return Math.max(...growths);
}
