import { join } from "node:path";
import { Field } from "../../results/field.js";
import { readSummary } from "../../results/summary.js";
import { snapshotFile } from "../../run/folder.js";
import { brief, fixed, html, percent, scientific, seconds, table } from "../html.js";
import { diagonalAsymmetry, spanOf } from "../measures.js";
import { PAPER } from "../published.js";
import { type Figure, finished, meshNote, type Run, select } from "../runs.js";
import { picture } from "./profiles.js";

const PANELS = { fields: ["rho"], columns: 2, width: 420, height: 420 };

const densityRange = ({ rho }: Field) =>
  spanOf(rho)
    .map((value) => fixed(value, 3))
    .join(" to ");
const compression = ({ p, problem }: Field) => fixed(spanOf(p)[1] / problem.parameters.p0, 2);

export async function sheetFigure(all: Run[]): Promise<Figure> {
  const [runs, printed] = [select(all, "vortex-sheet"), select(all, "sheet as printed")];
  const fields = finished(runs).map(({ path, row }) => ({ result: new Field(path), label: `p0 = ${row.p0}`, row }));
  const rows = fields.map(({ result, row }) => [
    row.p0 as number,
    densityRange(result),
    compression(result),
    result.cellCount,
    percent(row.troubledFraction),
    seconds(row.wallSeconds),
  ]);
  const content = [
    await picture(fields, "The density of the vortex sheet at four pressures", PANELS),
    table(["p0", "density", "greatest p / p0", "cells at the end", "troubled", "seconds"], rows),
  ];
  const [asPrinted] = finished(printed);
  const evidence =
    asPrinted &&
    html` As printed, at p0 = 1, they collide and raise the pressure to
    ${compression(new Field(asPrinted.path))} times p0.`;
  const caption = html`The density at four background pressures, at t = ${runs[0].row.t_end as number}: the paper states no
    end time. ${meshNote(runs[0], PAPER.planarWidth)} The paper gives pictures and no numbers. Its secondary vortices
    grow from the scale of the mesh, so their number and their places depend on it. Any straight faint lines are sound waves from the start, when
    the scheme gives each sheet a thickness and so heats it. The paper's table of states has left and right
    exchanged, since its text describes a spiral without shocks, which is Lax and Liu's configuration 6. These runs
    exchange them back.${evidence} All four sides are outflow, where the paper names periodic sides for its 2D problems.`;
  return {
    id: "vortex-sheet",
    title: "The vortex sheet at four pressures",
    runs: [...runs, ...printed],
    content,
    caption,
  };
}

export async function interfaceFigure(all: Run[]): Promise<Figure> {
  const runs = select(all, "shock-interface");
  const snapshots = finished(runs).flatMap(({ path }) =>
    readSummary(path).snapshots.map((time, k) => ({
      result: new Field(join(path, snapshotFile(k))),
      label: `t = ${brief(time)}`,
    })),
  );
  const rows = snapshots.map(({ result }) => [
    brief(result.time),
    densityRange(result),
    result.cellCount,
    scientific(diagonalAsymmetry(result)),
  ]);
  const content = [
    await picture(snapshots, "The density of the shock-interface problem at four times", PANELS),
    table(["t", "density", "cells", "greatest asymmetry of the density"], rows),
  ];
  const caption = html`The density at four times: the paper states none. ${meshNote(runs[0], PAPER.planarWidth)}
    The paper gives pictures and no numbers. The roll-up along the jet grows from the scale of the mesh, so a finer mesh
    shows more of it. Any faint lines from x = 0.8 and y = 0.8 are entropy left where each shock began as a sharp jump.
    The problem is symmetric about its diagonal, and the last column says how well the run keeps that.
    All four sides are outflow, as in the paper's table, where its section on boundaries names periodic ones.`;
  return { id: "shock-interface", title: "Shock–interface snapshots", runs, content, caption };
}
