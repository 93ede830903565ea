// The space-time predictor in one cell, for u_t + a u_x = 0: node examples/advection-predictor.js [DEGREE] [COURANT]
import { gaussLegendre, lagrangeSlopes, lagrangeValues } from "aderdg";

const degree = Number(process.argv[2] ?? 4);
/** a dt / dx */
const courant = Number(process.argv[3] ?? 0.1);

const { nodes, weights } = gaussLegendre(degree + 1);
const each = (f) => Array.from(nodes, (_, k) => f(k));
const dot = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);

/** Solves a small linear system by Gauss-Jordan elimination. The time matrix needs no pivoting. */
function solve(matrix, right) {
  let rows = matrix.map((row, k) => [...row, right[k]]);
  for (const k of rows.keys()) {
    const pivot = rows[k].map((value) => value / rows[k][k]);
    rows = rows.map((row, m) => (m === k ? pivot : row.map((value, n) => value - row[k] * pivot[n])));
  }
  return rows.map((row) => row.at(-1));
}

// The same nodes serve space (zeta) and time (tau), so the weak form splits into a matrix for each.
const [atStart, atEnd] = [0, 1].map((tau) => lagrangeValues(nodes, tau));
const derivative = each((k) => lagrangeSlopes(nodes, nodes[k]));
// K1 - Ktau: the time derivative, integrated by parts.
const timeMatrix = each((k) => each((m) => atEnd[k] * atEnd[m] - weights[m] * derivative[m][k]));

const initial = each((i) => Math.exp(2 * nodes[i]));

/** One Picard sweep, (K1 - Ktau) q' = F0 - Kzeta f(q), on q[node in space][node in time]. */
function sweep(q) {
  const fluxSlope = (i, k) =>
    courant *
    dot(
      derivative[i],
      each((j) => q[j][k]),
    );
  return each((i) =>
    solve(
      timeMatrix,
      each((k) => atStart[k] * initial[i] - weights[k] * fluxSlope(i, k)),
    ),
  );
}

// With no word from its neighbours, the cell's own polynomial just slides: q(zeta, tau) = u(zeta - courant tau).
const exact = (i, k) => dot(lagrangeValues(nodes, nodes[i] - courant * nodes[k]), initial);

// Each sweep gains one order in time, so after N of them a linear equation's predictor is exact.
console.log("sweeps, greatest error");
let q = each((i) => each(() => initial[i]));
for (let sweeps = 0; sweeps <= degree; sweeps++, q = sweep(q)) {
  const errors = each((i) => each((k) => Math.abs(q[i][k] - exact(i, k)))).flat();
  console.log(`${sweeps}, ${Math.max(...errors).toExponential(3)}`);
}
