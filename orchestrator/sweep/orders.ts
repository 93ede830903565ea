import type { Chart } from "../plot/types.js";
import type { Norms } from "../results/summary.js";
import { observedOrder } from "../run/refinement/order.js";
import type { CaseStatus, SweepRow } from "./types.js";

/** One mesh at one degree. An order is observed between this mesh and the one before it. */
export interface ConvergenceRow {
  case: string;
  status: CaseStatus;
  reason: string | null;
  degree: number;
  cells: number;
  cellsY: number | null;
  /** In 3D. */
  cellsZ?: number;
  levels: number;
  /** The width along x of the finest cell that the mesh allows. */
  width: number;
  wallSeconds: number | null;
  errorL1: number | null;
  orderL1: number | null;
  errorL2: number | null;
  orderL2: number | null;
  errorMax: number | null;
  orderMax: number | null;
}

/**
 * Groups the rows into sequences of ever finer meshes: one for each degree, and for each number of levels too if both
 * the cells and the levels vary.
 */
function sequencesOf<Row extends Pick<SweepRow, "degree" | "cells" | "levels" | "width">>(rows: Row[]) {
  const varies = (key: "cells" | "levels") => rows.some((row) => row[key] !== rows[0][key]);
  const byLevel = varies("cells") && varies("levels");
  const sequences = new Map<string, Row[]>();
  for (const row of rows) {
    const label = `degree ${row.degree}${byLevel ? `, ${row.levels} levels` : ""}`;
    sequences.set(label, [...(sequences.get(label) ?? []), row]);
  }
  return [...sequences].map(([label, members]) => ({ label, members: members.sort((a, b) => b.width - a.width) }));
}

/** Errors and observed orders, each sequence from its coarsest mesh to its finest. */
export function observeOrders(runs: SweepRow[], errorOf: (run: SweepRow) => Norms | undefined): ConvergenceRow[] {
  return sequencesOf(runs).flatMap(({ members }) => {
    let coarser: { width: number; norms: Norms } | undefined;
    return members.map((run) => {
      const { status, reason, degree, cells, cellsY, levels, width, wallSeconds } = run;
      const depth = typeof run.cellsZ === "number" && { cellsZ: run.cellsZ };
      const norms = status === "finished" ? errorOf(run) : undefined;
      const order = (norm: keyof Norms) => {
        const value = norms && coarser && observedOrder(coarser.norms[norm], norms[norm], coarser.width / width);
        return Number.isFinite(value) ? (value as number) : null;
      };
      const row = {
        ...{ case: run.case, status, reason, degree, cells, cellsY, ...depth, levels, width, wallSeconds },
        ...{ errorL1: norms?.l1 ?? null, orderL1: order("l1") },
        ...{ errorL2: norms?.l2 ?? null, orderL2: order("l2") },
        ...{ errorMax: norms?.max ?? null, orderMax: order("max") },
      };
      if (norms) coarser = { width, norms };
      return row;
    });
  });
}

/** The density's errors that a sweep's row holds, if it does. */
export function densityNorms({ errorL1: l1, errorL2: l2, errorMax: max }: SweepRow): Norms | undefined {
  return l1 === null || l2 === null || max === null ? undefined : { l1, l2, max };
}

/** The L1 error against the cells' width, with the last order of each sequence in the legend. */
export function convergenceChart(rows: ConvergenceRow[], field: string, title?: string): Chart {
  const series = sequencesOf(rows.filter(({ errorL1 }) => errorL1)).map(({ label, members }) => {
    const order = members.at(-1)?.orderL1;
    return {
      label: typeof order === "number" ? `${label}: order ${order.toFixed(1)}` : label,
      x: members.map(({ width }) => width),
      y: members.map(({ errorL1 }) => errorL1 as number),
      style: "line-points" as const,
    };
  });
  return {
    title,
    x: { label: "finest cell width", log: true },
    y: { label: `L1 error of ${field}`, log: true },
    series,
  };
}
