import type { Scale } from "./experiments.js";
import { blastDegreesFigure, blastReferenceFigure } from "./figures/blast.js";
import { convergenceFigure } from "./figures/convergence.js";
import { limiterFigure } from "./figures/limiter.js";
import { literalFigure } from "./figures/literal.js";
import { interfaceFigure, sheetFigure } from "./figures/planar.js";
import { entropyFigure, shuOsherFigure } from "./figures/shu-osher.js";
import { sodFigure } from "./figures/sod.js";
import { Html, html, seconds, table } from "./html.js";
import { PAPER } from "./published.js";
import { type Figure, finished, type Run } from "./runs.js";

const FIGURES = [
  sodFigure,
  shuOsherFigure,
  entropyFigure,
  blastReferenceFigure,
  blastDegreesFigure,
  sheetFigure,
  interfaceFigure,
  convergenceFigure,
  limiterFigure,
  literalFigure,
];

const STYLE = new Html(`
body { max-width: 72rem; margin: 2rem auto; padding: 0 1rem; font: 16px/1.5 system-ui, sans-serif; color: #1b1b1b; background: #fff; }
h1 { font-size: 1.7rem; line-height: 1.25; }
h2 { font-size: 1.25rem; }
p, figcaption { max-width: 56rem; }
figure { margin: 2.5rem 0; padding-top: 0.5rem; border-top: 1px solid #bbb; }
img { max-width: 100%; height: auto; vertical-align: top; }
.table { overflow-x: auto; margin: 1rem 0; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.15rem 1.4rem 0.15rem 0; text-align: left; vertical-align: top; }
thead { border-bottom: 1px solid #1b1b1b; }
tbody tr:nth-child(even) { background: #f4f4f4; }
.pair { display: flex; gap: 0 1.5rem; align-items: flex-start; margin: 1rem 0; }
.pair > div { min-width: 0; }
.pair .table { margin: 0; white-space: nowrap; }
@media (max-width: 60rem) { .pair { flex-wrap: wrap; } }
.coarser { background: #ffe9a8; padding: 0 0.2em; }
.unfinished { color: #a32d2d; }
`);

const MESHES: Record<Scale, Html> = {
  full: html`The meshes are the paper's, wherever it states them.`,
  default: html`The 1D meshes are the paper's, wherever it states them.
    <strong class="coarser">The 2D meshes are coarser</strong>, and <code>--full</code> runs the paper's.`,
  draft: html`<strong class="coarser">This is a draft, on meshes far too coarse to judge the method by.</strong>`,
};

/** What the paper has, what we have, why, and the figure that shows it. */
const DEPARTURES = [
  [
    "Time step",
    "0.9 / (2N + 1) of a cell crossing",
    "0.9 × 2 / ((N + 1)(N + 2))",
    "The paper's is beyond the linear stability limit from N = 2 on.",
    "literal",
  ],
  [
    "Detector",
    "maximum principle and entropy in every cell",
    "those checks only near jumps",
    "A smooth extremum fails them, and is then clipped.",
    "literal",
  ],
  [
    "Troubled cells",
    "restart from the cell average",
    "keep their subcell averages",
    "One average loses where in the cell a jump is.",
    "limiter",
  ],
  [
    "Predictor",
    "Picard iteration",
    "a Taylor series of the same order",
    "It is cheaper. --kernel simd-picard runs the paper's.",
    "convergence",
  ],
  ["Blast wave's ends", "outflow", "walls", "The paper's own shock positions need walls.", "blast-reference"],
  [
    "References",
    "fine runs of the same code",
    "tables from another method",
    "A code cannot reveal its own faults.",
    "blast-reference",
  ],
  [
    "Vortex sheet's states",
    "as in its table",
    "left and right exchanged",
    "The table's states collide, and the text has no shocks.",
    "vortex-sheet",
  ],
  [
    "2D boundaries",
    "periodic across the shock",
    "outflow on all sides",
    "Neither problem's data are periodic.",
    "shock-interface",
  ],
  [
    "Not stated",
    "Shu–Osher's cells and bins, the 2D end times",
    "as each caption says",
    "A run needs them.",
    "entropy",
  ],
];

function renderFigure({ id, title, runs, content, caption }: Figure, number: number): Html {
  const notes = runs
    .filter(({ row }) => row.status !== "finished")
    .map(
      ({ row }) =>
        html`<p class="unfinished">The run <code>${row.case}</code> did not finish: ${row.reason ?? row.status}</p>`,
    );
  return html`<figure id="${id}">
<h2>${number}. ${title}</h2>
${content}${notes}
<figcaption>${caption}</figcaption>
</figure>
`;
}

/** One page that needs no other file. `runsFolder` is where its runs are, from the page. */
export async function renderPage(runs: Run[], scale: Scale, runsFolder: string): Promise<string> {
  const figures: Figure[] = [];
  for (const make of FIGURES) figures.push(await make(runs));
  const link = (id: string) => html`<a href="#${id}">${figures.findIndex((figure) => figure.id === id) + 1}</a>`;
  const departures = DEPARTURES.map((row) => [...row.slice(0, -1), link(row[row.length - 1])]);
  const stepping = runs.reduce((sum, { row }) => sum + (row.wallSeconds ?? 0), 0);
  const title = "The paper's experiments, run with aderdg";
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<h1>${title}</h1>
<p>The paper is <cite>${PAPER.title}</cite>, by ${PAPER.authors}. This page repeats its experiments, and adds the
convergence tables and the limiter statistics that it leaves to later work. ${MESHES[scale]}</p>
<p>Every number of ours is computed from the runs in <code>${runsFolder}</code>, of which ${finished(runs).length} of
${runs.length} finished, in ${seconds(stepping)} s of stepping in all. N is the degree, and N + 1 the order. Unless a
figure says otherwise, the scheme has the paper's Rusanov flux and minmod slopes. L1 and L2 are the mean and the root mean
square of the density's error over the domain, and "troubled" is the share of cell updates that the limiter recomputed.</p>
<nav><ol>${figures.map(({ id, title }) => html`<li><a href="#${id}">${title}</a></li>`)}</ol></nav>
<h2>Where we depart from the paper</h2>
${table(["", "the paper", "here", "why", "figure"], departures)}
${figures.map((figure, k) => renderFigure(figure, k + 1))}
</body>
</html>
`.text;
}
