import type { Interval } from "../../analysis/flow.js";
import { COMPARED_DEGREE, METHODS, type Method, ONE_DIMENSIONAL } from "../experiments.js";
import { brief, type Content, html, percent, scientific, table } from "../html.js";
import { literalCfl, PAPER } from "../published.js";
import { type Figure, finished, type Run, select } from "../runs.js";

import { picture } from "./profiles.js";
import { SHU_OSHER_ZOOM } from "./shu-osher.js";

const ZOOMS: Record<string, Interval> = {
  sod: [0.6, 0.9],
  "shu-osher": SHU_OSHER_ZOOM,
  "woodward-colella": [0.588, 0.6],
};

/** How the paper's whole method fares beside ours on one problem, in words. */
function verdict(problem: string, runs: Run[]): string {
  const [ours, literal] = (["ours", "literal"] as const).map((method) => select(runs, problem, method)[0].row);
  if (literal.status !== "finished") return `On ${problem} the paper's method does not reach the end. `;
  if (ours.status !== "finished") return "";
  const error = brief(Number(literal.errorL1) / Number(ours.errorL1));
  const limited = `${percent(literal.troubledFraction)} of its updates against our ${percent(ours.troubledFraction)}`;
  return `On ${problem} the paper's method has ${error} times our error, and limits ${limited}. `;
}

export async function literalFigure(all: Run[]): Promise<Figure> {
  const methods = Object.keys(METHODS) as Method[];
  const runs = ONE_DIMENSIONAL.flatMap((problem) => methods.flatMap((method) => select(all, problem, method))).filter(
    ({ row }) => row.degree === COMPARED_DEGREE,
  );
  const content: Content[] = [];
  for (const problem of ONE_DIMENSIONAL) {
    const pair = finished([...select(runs, problem), ...select(runs, problem, "literal")]);
    const results = pair.map(({ path, method }) => ({ result: path, label: METHODS[method].label }));

    const options = { fields: ["rho"], zoom: { x: ZOOMS[problem] }, width: 800, height: 200 };
    content.push(await picture(results, `The density of ${problem} by both methods`, options));
  }
  const rows = runs.map(({ group, method, row }) => [
    group,
    METHODS[method].label,
    brief(row.cfl as number),
    row.status === "finished" ? scientific(row.errorL1) : row.status,
    percent(row.troubledFraction),
    scientific(row.dofUpdates),
  ]);
  content.push(table(["problem", "method", "step over its limit", "L1 error", "troubled", "DOF updates"], rows));
  const caption = html`The paper's time step and detector beside ours, at N = ${COMPARED_DEGREE} on the meshes of the
    figures above, together and one at a time. The rest of the scheme is ours in every run.
    Its time step, ${PAPER.cfl} / (2N + 1) of a cell crossing, is
    ${brief(literalCfl(COMPARED_DEGREE))} times the scheme's linear stability limit at this degree, so smooth flow grows
    noise until the limiter takes over. Ours is 0.9 of that limit. The strict detector applies the paper's maximum principle
    and entropy check in every cell, smooth extrema included, and ours only where the flow jumps.
    ${ONE_DIMENSIONAL.map((problem) => verdict(problem, runs))}`;
  return { id: "literal", title: "The paper's literal method beside ours", runs, content, caption };
}
