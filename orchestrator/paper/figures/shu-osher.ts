import type { Interval } from "../../analysis/flow.js";
import { amplitudeHistogram } from "../../analysis/histogram.js";
import { openFlow } from "../../analysis/reference.js";
import { packagePath } from "../../paths.js";
import { plotChart } from "../../plot/chart.js";
import type { Series } from "../../plot/types.js";
import { brief, fixed, html, image, percent, sideBySide, table } from "../html.js";
import { jumpIn } from "../measures.js";
import { PAPER } from "../published.js";
import { byDegree, describeMesh, errorTrend, type Figure, finished, type Run, select } from "../runs.js";
import { errorTable, picture } from "./profiles.js";

const TABLE = packagePath("benchmarks", "reference", "shu-osher.csv");
/** The waves that the shock has passed, clear of the shock itself and of the first contact. */
const WINDOW: Interval = [-1.5, 3];
const BINS = 32;
/** The mesh of the preset "paper": the paper gives the levels but not the cells. */
const PRESET_WIDTH = 0.01;

export const SHU_OSHER_ZOOM: Interval = [2.5, 3.4];

/** The standard deviation of the density in the window, from a histogram fine enough for three digits. */
function spreadOf(path: string): number {
  const { edges, probabilities } = amplitudeHistogram(path, { window: { x: WINDOW }, bins: 1000 });
  const moment = (power: number) => probabilities.reduce((sum, share, k) => sum + share * edges[k] ** power, 0);
  return Math.sqrt(moment(2) - moment(1) ** 2);
}

function meshSentence({ row }: Run) {
  const coarser = row.width > 1.001 * PRESET_WIDTH;
  return html`${coarser && html`<strong class="coarser">A coarser mesh than that of the preset "paper".</strong>`}
    The mesh is ${describeMesh(row)}. The paper states one level, but no cell size.`;
}

export async function shuOsherFigure(all: Run[]): Promise<Figure> {
  const runs = [...select(all, "shu-osher"), ...select(all, "shu-osher reference")];
  const [ours, reference] = [select(runs, "shu-osher"), finished(select(runs, "shu-osher reference"))];
  const results = [
    ...byDegree(ours),
    ...reference.map(({ path, row }) => ({ result: path, label: `N = ${row.degree}, ${row.cells} cells` })),
  ];
  const shockOf = (path: string) => fixed(jumpIn(openFlow(path), "p", SHU_OSHER_ZOOM, 0.03), 4);
  const spread = spreadOf(TABLE);
  const view = { fields: ["rho"], width: 900, height: 220 };
  const content = [
    await picture(results, "The density of the shock-entropy problem", view),
    await picture(results, "The density just behind the shock", { ...view, zoom: { x: SHU_OSHER_ZOOM } }),
    await picture(results, "The density of the oldest waves", { ...view, zoom: { x: [-2.2, -1.3] } }),
    errorTable(runs, {
      cells: ({ row }) => row.cells,
      "wave height kept": ({ path }) => percent(spreadOf(path) / spread),
      [`shock (reference: ${shockOf(TABLE)})`]: ({ path }) => shockOf(path),
    }),
  ];
  const caption = html`The density at t = 5: all of it, the waves just behind the shock, and the waves that the shock
    passed first. ${meshSentence(ours[0])} ${errorTrend(ours)} The paper finds the waves damped at N = 2 and shifted at
    every degree. The table measures both: the density's standard deviation on [${WINDOW.join(", ")}] over the reference's,
    and the shock's position. Figure 10 shows what the paper's time step and detector do to these waves.
    The reference is a table from another method, in mass
    coordinates, so a fault of this solver cannot hide in it. The paper's reference is its own run at degree 6 on
    ${PAPER.shuOsher.referenceCells} cells, which ${reference.length > 0 ? "is shown too" : "--full adds"}.
    The paper names the problem after Shu and Osher, but its data are those of Titarev and Toro's variant.`;
  return { id: "shu-osher", title: "Shu–Osher profiles", runs, content, caption };
}

export async function entropyFigure(all: Run[]): Promise<Figure> {
  const [ours, literal] = [select(all, "shu-osher"), select(all, "shu-osher", "literal")];
  const options = { window: { x: WINDOW }, bins: BINS };
  const reference = amplitudeHistogram(TABLE, options);
  const measured = (runs: Run[]) =>
    finished(runs).map(({ path, row }) => ({
      degree: row.degree,
      ...amplitudeHistogram(path, { ...options, range: reference.range }),
    }));
  const [oursMeasured, literalMeasured] = [measured(ours), measured(literal)];
  const { degrees, entropies, referenceEntropy } = PAPER.shuOsher;

  const histograms: Series[] = [
    ...oursMeasured.map(({ degree, ...histogram }) => ({ label: `N = ${degree}`, histogram, color: undefined })),
    { label: "reference", histogram: reference, color: "black" },
  ].map(({ histogram, ...rest }) => ({ ...rest, x: histogram.edges, y: histogram.probabilities, style: "steps" }));
  const lineOf = (label: string, list: typeof oursMeasured): Series => ({
    label,
    x: list.map(({ degree }) => degree),
    y: list.map(({ entropy }) => entropy),
    style: "line-points",
  });
  const lines: Series[] = [
    lineOf("ours", oursMeasured),
    lineOf("the paper's method, run here", literalMeasured),
    { label: "the paper's table", x: degrees, y: entropies, style: "line-points" },
    { label: "reference", x: degrees, y: degrees.map(() => reference.entropy), style: "dashed", color: "black" },
  ];
  const size = { width: 340, height: 260 };
  const entropyAt = (list: typeof oursMeasured, degree: number) =>
    fixed(list.find((entry) => entry.degree === degree)?.entropy, 2);
  const rows = degrees.map((degree, k) => [
    `N = ${degree}`,
    entropies[k],
    entropyAt(oursMeasured, degree),
    entropyAt(literalMeasured, degree),
  ]);
  const tallest = Math.max(...histograms.flatMap(({ y }) => Array.from(y)));
  const share = { label: "share of the window", range: [0, 1.05 * tallest] as Interval };
  const content = [
    sideBySide([
      image(
        await plotChart({ x: { label: "density" }, y: share, series: histograms }, size),
        "Histograms of the density",
      ),
      image(
        await plotChart({ x: { label: "degree N" }, y: { label: "entropy (bits)" }, series: lines }, size),
        "Entropy against degree",
      ),
    ]),
    table(
      ["entropy (bits)", "the paper", "ours", "the paper's method, run here"],
      [...rows, ["reference", referenceEntropy, fixed(reference.entropy, 2), ""]],
    ),
  ];
  const gapOf = (list: typeof oursMeasured) =>
    fixed(Math.max(...list.map(({ entropy }) => Math.abs(entropy - reference.entropy))), 2);
  const gaps = [
    oursMeasured.length > 0 && `Ours are within ${gapOf(oursMeasured)} bits of the reference at every degree. `,
    literalMeasured.length > 0 &&
      `With the paper's time step and detector, ours miss it by up to ${gapOf(literalMeasured)}. `,
  ];
  const finer = amplitudeHistogram(TABLE, { ...options, bins: 40 }).entropy;
  const caption = html`Histograms of the density on [${WINDOW.join(", ")}], in ${BINS} equal bins over the reference's
    span, ${brief(reference.range[0])} to ${brief(reference.range[1])}, and their Shannon entropies.
    ${meshSentence(ours[0])} The paper's entropies rise with each degree, and stay below its reference. ${gaps}
    The paper states neither its window nor its bins, and the value depends on both: with 40 bins the same reference gives
    ${fixed(finer, 2)} bits. So the columns compare in their trends, not in their digits, and the bins were not tuned to
    match. Nor is the reference an upper bound: ${BINS} bins allow ${Math.log2(BINS)} bits, and waves that are damped
    unevenly can fill them more evenly than the true ones do.`;
  return { id: "entropy", title: "Shu–Osher histograms and entropies", runs: [...ours, ...literal], content, caption };
}
