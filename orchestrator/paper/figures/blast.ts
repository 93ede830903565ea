import type { Interval } from "../../analysis/flow.js";
import { openResult } from "../../analysis/reference.js";
import { packagePath } from "../../paths.js";
import { readTable } from "../../problem/tables/table.js";
import { brief, fixed, html, scientific, seconds, table } from "../html.js";
import { jumpIn } from "../measures.js";
import { PAPER } from "../published.js";
import { byDegree, errorTrend, type Figure, finished, meshNote, type Run, select } from "../runs.js";
import { ALL_VARIABLES, errorTable, picture } from "./profiles.js";

const COLLISION: Interval = [0.55, 0.9];

const { shocks, contacts, referenceWidth, referenceHours } = PAPER.blast;
/** From left to right, each with the position that the paper gives it. */
const JUMPS = [
  ["contact"],
  ["shock", shocks[0]],
  ["contact", contacts[0]],
  ["contact", contacts[1]],
  ["shock", shocks[1]],
];

/** The reference table repeats an x where it jumps. */
function referenceJumps(): number[] {
  const { x } = readTable(packagePath("benchmarks", "reference", "woodward-colella.csv")).columns;
  return [...x.filter((position, k) => position === x[k - 1])];
}

function jumpTable({ path, row }: Run) {
  const flow = openResult(path);
  // A contact spreads over a few cells, and the two nearest jumps are 0.033 apart.
  const reach = Math.min(0.012, 40 * row.width);
  const rows = referenceJumps().map((position, k) => {
    const [kind, published] = JUMPS[k];
    const ours = jumpIn(flow, "rho", [position - 0.015, position + 0.015], reach);
    return [
      kind,
      published ? `≈ ${published}` : "not given",
      fixed(ours, 6),
      fixed(position, 6),
      scientific(ours - position),
    ];
  });
  return table(["jump", "the paper", "ours", "independent table", "ours less the table's"], rows);
}

/** The two shocks of a run: its greatest jump of pressure on each side of the paper's last contact. */
function shocksOf({ path }: Run): string {
  const flow = openResult(path);
  const shockIn = (window: Interval) => fixed(jumpIn(flow, "p", window, 0.01), 3);
  return `${shockIn([0, contacts[1]])} and ${shockIn([contacts[1], 1])}`;
}

export async function blastReferenceFigure(all: Run[]): Promise<Figure> {
  const [reference, open] = [select(all, "blast reference"), select(all, "blast with outflow")];
  const [run] = finished(reference);
  const [opened] = finished(open);
  const results = byDegree(reference);
  const content = run && [
    await picture(results, "Density, velocity and pressure of the blast wave's reference run", ALL_VARIABLES),
    await picture(results, "The density and the mesh where the blast waves have met", {
      fields: ["rho"],
      zoom: { x: COLLISION },
      mesh: true,
      width: 900,
      height: 260,
    }),
    jumpTable(run),
    table(
      ["", "the paper", "ours"],
      [
        ["finest cell", brief(referenceWidth), brief(run.row.width)],
        ["cells at the end", `${Math.round(1 / referenceWidth)}, uniform`, `${run.row.leaves}, adaptive`],
        [
          "wall time",
          `more than ${referenceHours} hours on one node`,
          `${seconds(run.row.wallSeconds)} s on ${run.row.threads} ${run.row.threads === 1 ? "thread" : "threads"}`,
        ],
        ["L1 error of the density", "not given", scientific(run.row.errorL1)],
      ],
    ),
  ];
  const evidence =
    run &&
    opened &&
    html` With outflow the shocks end at ${shocksOf(opened)}, with walls at
    ${shocksOf(run)}, and in the paper at ${shocks.join(" and ")}.`;
  const caption = html`The blast wave at t = 0.038 against a table from another method, in mass coordinates.
    ${meshNote(reference[0], referenceWidth)} The times are no race between codes: the paper's mesh was uniform, ours is
    fine only at the jumps, and the paper does not name its hardware. The paper says that its 1D problems have outflow at
    both ends, and this run has walls.${evidence}`;
  return {
    id: "blast-reference",
    title: "The Woodward–Colella reference",
    runs: [...reference, ...open],
    content,
    caption,
  };
}

export async function blastDegreesFigure(all: Run[]): Promise<Figure> {
  const runs = select(all, "woodward-colella");
  const results = byDegree(runs);
  const content = [
    await picture(results, "Density, velocity and pressure of the blast wave at three degrees", ALL_VARIABLES),
    await picture(results, "The density at the two contacts on the right", {
      fields: ["rho"],
      zoom: { x: [0.755, 0.805] },
      width: 700,
      height: 240,
    }),
    errorTable(runs),
  ];
  const caption = html`The blast wave at three degrees against the independent table, and a closer look at the two
    contacts that bound its densest gas. ${meshNote(runs[0], PAPER.blast.width)} ${errorTrend(runs)} The paper gives no
    errors, and finds N = 6 the closest to its reference. Our predictor makes two sweeps on this problem at every degree,
    since the error lies at the jumps, where its order in time is lost anyway.`;
  return { id: "blast-degrees", title: "Woodward–Colella at three degrees", runs, content, caption };
}
