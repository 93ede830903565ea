import { plotChart } from "../../plot/chart.js";
import type { Chart } from "../../plot/types.js";
import { Field } from "../../results/field.js";
import { readSummary } from "../../results/summary.js";
import { ONE_DIMENSIONAL } from "../experiments.js";
import { type Content, html, image, percent, scientific, sideBySide, table } from "../html.js";
import { PAPER } from "../published.js";
import { type Figure, finished, meshNote, type Run, select } from "../runs.js";
import { picture } from "./profiles.js";

const PROBLEMS = [...ONE_DIMENSIONAL, "vortex-sheet", "shock-interface"];

function labelOf({ group, row }: Run): string {
  return group === "vortex-sheet" ? `p0 = ${row.p0}` : `N = ${row.degree}`;
}

function historyChart(problem: string, runs: Run[]): Chart {
  const series = runs.map((run) => {
    const history = readSummary(run.path).troubledHistory;
    return {
      label: labelOf(run),
      x: history.map(({ time }) => time),
      y: history.map(({ fraction }) => 100 * fraction),
    };
  });
  return { title: problem, x: { label: "t" }, y: { label: "troubled updates (%)" }, series };
}

/** The share of the domain that lies in troubled cells. */
function troubledVolume(field: Field): number {
  let [troubled, all] = [0, 0];
  for (let cell = 0; cell < field.cellCount; cell++) {
    all += field.volume(cell);
    troubled += field.troubled[cell] * field.volume(cell);
  }
  return troubled / all;
}

export async function limiterFigure(all: Run[]): Promise<Figure> {
  const runs = PROBLEMS.flatMap((problem) => select(all, problem));
  const content: Content[] = [];
  for (const problem of PROBLEMS) {
    const chart = historyChart(problem, finished(select(runs, problem)));
    if (chart.series.length === 0) continue;
    content.push(
      image(await plotChart(chart, { width: 200, height: 170 }), `Troubled updates over time in ${problem}`),
    );
  }
  const planar = PROBLEMS.slice(-2).flatMap((problem) => finished(select(runs, problem)).slice(0, 1));
  const maps: Content[] = [];
  for (const run of planar) {
    const options = { fields: ["rho"], mesh: true, troubled: true, width: 380, height: 380, title: run.group };
    maps.push(
      await picture(
        [{ result: run.path, label: labelOf(run) }],
        `The mesh and the troubled cells of ${run.group}`,
        options,
      ),
    );
  }
  content.push(sideBySide(maps));
  const measured = finished(runs).map((run) => ({ run, volume: troubledVolume(new Field(run.path)) }));
  const rows = measured.map(({ run, volume }) => {
    const { troubledFraction, driftMass, driftEnergy } = run.row;
    return [
      run.group,
      labelOf(run),
      percent(troubledFraction),
      percent(volume),
      scientific(driftMass),
      scientific(driftEnergy),
    ];
  });
  content.push(
    table(["problem", "run", "troubled updates", "troubled volume at the end", "mass drift", "energy drift"], rows),
  );
  const blast = measured.filter(({ run }) => run.group === "woodward-colella").map(({ volume }) => volume);
  const caption = html`The share of cell updates that the limiter recomputed, over time and in all, and the mesh and the
    troubled cells at the end of two 2D runs. Fine cells take more steps, so the share of updates tends to exceed the share of the
    domain. The drifts are relative, and net of what crossed the boundary. The paper gives no such figures, and says that
    on the blast wave its limiter is active across a large fraction of the domain.
    ${blast.length > 0 && `Ours ends that problem with at most ${percent(Math.max(...blast))} of the domain troubled.`}
    Figure 10 shows how much of the difference the paper's time step and detector make.
    For the 2D runs: ${meshNote(select(runs, "shock-interface")[0], PAPER.planarWidth)}`;
  return { id: "limiter", title: "Limiter statistics", runs, content, caption };
}
