import { measureError } from "../../analysis/error.js";
import { solveAlongAxis } from "../../analysis/formula.js";
import { openResult } from "../../analysis/reference.js";
import { solutionOf } from "../../problem/conditions/solution.js";
import type { KnownSolution } from "../../problem/types.js";
import { Field } from "../../results/field.js";
import { loadProblem } from "../../setup/load.js";
import { systemOf } from "../../systems/index.js";
import { fixed, html, percent, scientific, table } from "../html.js";
import { jumpIn, spanOf } from "../measures.js";
import { PAPER } from "../published.js";
import { byDegree, errorTrend, type Figure, meshNote, type Run, select } from "../runs.js";
import { ALL_VARIABLES, errorTable, picture } from "./profiles.js";

/** Where the exact solution has its waves at the end time, and its greatest density. */
function exactWaves() {
  const problem = loadProblem("sod");
  const known = solutionOf(problem) as Extract<KnownSolution, { kind: "riemann" }>;
  const { leftWave, rightWave, star } = solveAlongAxis(known, systemOf(problem));
  const [head, tail, contact, shock] = [leftWave.head, leftWave.tail, star.u, rightWave.head].map(
    (speed) => known.position + speed * problem.t_end,
  );
  return { head, tail, contact, shock, peak: star.rhoRight };
}

export async function sodFigure(all: Run[]): Promise<Figure> {
  const runs = select(all, "sod");
  const { head, tail, contact, shock, peak } = exactWaves();
  const results = byDegree(runs);
  const { fan } = PAPER.sod;
  const inside = (shock - contact) / 2;
  const found = (around: number) =>
    results.map(({ result }) =>
      fixed(jumpIn(openResult(result), "rho", [around - inside, around + inside], 1.99 * inside), 3),
    );
  const overshoot = Math.max(0, ...results.map(({ result }) => spanOf(result.rho)[1] / peak - 1));
  const content = [
    await picture(results, "Density, velocity and pressure of the shock tube at four degrees", ALL_VARIABLES),
    await picture(results, "The density between the contact and the shock", {
      fields: ["rho"],
      zoom: { x: [contact - 0.06, shock + 0.05] },
      width: 700,
      height: 240,
    }),
    errorTable(runs, {
      "L1 error in the fan": ({ path }) =>
        scientific(measureError(path, undefined, { window: { x: [head, tail] } }).rho?.l1),
      [`greatest density (exact: ${peak.toFixed(3)})`]: ({ path }) => fixed(spanOf(new Field(path).rho)[1], 3),
    }),
    table(
      ["position", "the paper", "exact solution", ...results.map(({ label }) => label)],
      [
        [
          "rarefaction fan",
          `≈ ${fan[0]} to ${fan[1]}`,
          `${fixed(head, 3)} to ${fixed(tail, 3)}`,
          ...results.map(() => ""),
        ],
        ["contact", `≈ ${PAPER.sod.contact}`, fixed(contact, 3), ...found(contact)],
        ["shock", "not given", fixed(shock, 3), ...found(shock)],
      ],
    ),
  ];
  const caption = html`The strong shock tube at its end time against the exact solution, and a closer look at the
    dense shell, which is ${fixed((shock - contact) / runs[0].row.width, 1)} of the finest cells wide.
    ${meshNote(runs[0], PAPER.sod.width)} ${errorTrend(runs)} The paper gives no errors, and reports ripples at the
    contact for N = 8. ${results.length > 0 && `Here no degree overshoots the shell's density by more than ${percent(overshoot)}.`}
    The paper names the problem after Sod, but its data are those of Toro's test 3.`;
  return { id: "sod", title: "Sod profiles at four degrees", runs, content, caption };
}
