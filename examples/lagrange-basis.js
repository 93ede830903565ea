// The nodes of a cell and its Lagrange basis: node examples/lagrange-basis.js [DEGREE] [PICTURE.svg]
import { writeFileSync } from "node:fs";
import { gaussLegendre, lagrangeValues, plotChart } from "aderdg";

const degree = Number(process.argv[2] ?? 4);
const picture = process.argv[3];

// A cell of degree N holds its values at the N + 1 Gauss-Legendre nodes of [0, 1].
const { nodes, weights } = gaussLegendre(degree + 1);
console.log("node, weight");
for (const [k, node] of nodes.entries()) console.log(`${node.toFixed(12)}, ${weights[k].toFixed(12)}`);

// Basis function k is 1 at node k and 0 at the others, so a polynomial is the sum of its nodal values times the basis.
const interpolate = (f, zeta) => lagrangeValues(nodes, zeta).reduce((sum, phi, k) => sum + phi * f(nodes[k]), 0);
const grid = Array.from({ length: 201 }, (_, k) => k / 200);
const errorOf = (f) => Math.max(...grid.map((zeta) => Math.abs(interpolate(f, zeta) - f(zeta)))).toExponential(2);

console.log("\nThe greatest error of interpolation");
console.log(`polynomial of degree N: ${errorOf((zeta) => zeta ** degree)}`);
console.log(`smooth wave: ${errorOf((zeta) => Math.sin(Math.PI * zeta))}`);
// No degree helps here, which is why troubled cells turn to subcells.
console.log(`jump: ${errorOf((zeta) => (zeta < 0.4 ? 1 : 0))}`);

if (picture) {
  const basis = Array.from(nodes, (_, k) => ({
    label: `φ${k}`,
    x: grid,
    y: grid.map((zeta) => lagrangeValues(nodes, zeta)[k]),
  }));
  const dots = { label: "nodes", x: nodes, y: nodes.map(() => 0), style: "points", color: "black" };
  const chart = { x: { label: "ζ", range: [0, 1] }, series: [...basis, dots] };
  const format = picture.endsWith(".svg") ? "svg" : "png";
  writeFileSync(picture, await plotChart(chart, { format, title: `Lagrange basis of degree ${degree}` }));
}
