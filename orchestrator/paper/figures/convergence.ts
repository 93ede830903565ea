import { readFileSync } from "node:fs";
import { packagePath } from "../../paths.js";
import { plotChart } from "../../plot/chart.js";
import { type ConvergenceRow, convergenceChart, densityNorms, observeOrders } from "../../sweep/orders.js";
import { type Content, fixed, html, image, percent, scientific, sideBySide, table } from "../html.js";
import { type Figure, type Run, select } from "../runs.js";

const STUDIES = {
  "density-wave": "A smooth wave in 1D",
  "isentropic-vortex": "A smooth vortex in 2D",
  sod: "The shock tube",
};

/** The vortex's L1 error in a plain ADER-DG code that shares nothing with this one. */
function independentError({ degree, cells }: ConvergenceRow): number | undefined {
  const lines = readFileSync(packagePath("benchmarks", "reference", "isentropic-vortex-errors.csv"), "utf8").split(
    "\n",
  );
  return lines.map((line) => line.split(",").map(Number)).find((row) => row[0] === degree && row[1] === cells)?.[2];
}

function orderTable(problem: string, rows: ConvergenceRow[]) {
  const isVortex = problem === "isentropic-vortex";
  const lines = rows.map((row): Content[] => [
    row.degree,
    row.cellsY ? `${row.cells} × ${row.cellsY}` : row.cells,
    ...[scientific(row.errorL1), fixed(row.orderL1, 2), scientific(row.errorL2), fixed(row.orderL2, 2)],
    ...(isVortex ? [scientific(independentError(row))] : []),
  ]);
  return table(
    ["N", "cells", "L1 error", "order", "L2 error", "order", ...(isVortex ? ["L1, plain code"] : [])],
    lines,
  );
}

/** The range, over the degrees, of the observed order minus the `expected` one, on each degree's two finest meshes. */
function lastOrders(rows: ConvergenceRow[], expected: (degree: number) => number): string {
  const last = rows.filter((row, k) => row.orderL1 !== null && rows[k + 1]?.degree !== row.degree);
  const gaps = last.map(({ orderL1, degree }) => Number(orderL1) - expected(degree));
  if (gaps.length === 0) return "unknown";
  return [...new Set([Math.min(...gaps), Math.max(...gaps)].map((gap) => gap.toFixed(2)))].join(" to ");
}

export async function convergenceFigure(all: Run[]): Promise<Figure> {
  const studies = Object.entries(STUDIES).map(([problem, title]) => {
    const runs = select(all, `${problem} convergence`);
    return {
      problem,
      title,
      runs,
      rows: observeOrders(
        runs.map(({ row }) => row),
        densityNorms,
      ),
    };
  });
  const content: Content[] = [];
  for (const { problem, title, rows } of studies) {
    const chart = convergenceChart(rows, "density", title);
    const plot =
      chart.series.length > 0 &&
      image(await plotChart(chart, { width: 280, height: 280 }), `${title}: error against cell width`);
    content.push(sideBySide([plot, orderTable(problem, rows)]));
  }
  const [wave, vortex, tube] = studies.map(({ rows }) => rows);
  const gaps = vortex.map((row) => Math.abs(Number(row.errorL1) / Number(independentError(row)) - 1));
  const compared = gaps.filter((gap, k) => vortex[k].errorL1 !== null && Number.isFinite(gap));
  const agreement =
    compared.length > 0 &&
    html`The vortex's errors are within ${percent(Math.max(...compared))} of those of
    a plain ADER-DG code that shares nothing with this one, which shows how much of that is the method's own.`;
  const design = (degree: number) => degree + 1;
  const caption = html`Errors of the density against exact solutions, on uniform meshes. The paper expects order N + 1 in
    smooth flow, and leaves the table to later work. Between the two finest meshes, the observed order in L1 less N + 1 is
    ${lastOrders(wave, design)} for the wave, and ${lastOrders(vortex, design)} for the vortex. ${agreement}
    A jump limits the order in L1 to 1 at any degree, and the shock tube gives
    ${lastOrders(tube, () => 0)}.`;
  return { id: "convergence", title: "Convergence", runs: studies.flatMap(({ runs }) => runs), content, caption };
}
