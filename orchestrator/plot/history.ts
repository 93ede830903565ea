import { dirname } from "node:path";
import { InputError } from "../errors.js";
import { Scope } from "../problem/expression/expression.js";
import { Term } from "../problem/expression/term.js";
import { didYouMean, listWords, quote } from "../problem/suggest.js";
import { openHistory, type StoredHistory } from "../results/history.js";
import { checkRange, isDrawable, spanOf } from "./axes.js";
import { drawCharts } from "./chart.js";
import { PNG_SCALE } from "./encode.js";
import { describeRuns, entryOf } from "./labels.js";
import { paletteColor } from "./legend.js";
import { PixelScale, Polyline } from "./polyline.js";
import { partsOf } from "./scene.js";
import type { Picture, PictureFormat, Plotted, SolutionPlotOptions } from "./types.js";
import { timeUnitOf, withUnit } from "./units.js";

/** Options that do not apply to a history. */
const FOR_SOLUTIONS = [
  "fields",
  "reference",
  "mesh",
  "troubled",
  "slice",
  "project",
  "line",
  "radial",
  "lengthUnit",
] as const;

/** A column by its name, or an expression in the columns. */
function columnIn({ path, problem, columns }: StoredHistory, name: string): number[] {
  const values = columns.get(name);
  if (values) return values;
  const names = [...columns.keys()];
  if (/^\w*$/.test(name)) {
    throw new InputError(
      `${path} has no column ${quote(name)}. It has ${listWords(names, "and")}.${didYouMean(name, names)}`,
    );
  }
  let row = 0;
  const variables = [...columns].map(([key, column]) => [key, Term.variable(() => column[row])] as const);
  const term = new Scope(problem, 0, new Map(variables.filter(([key]) => key !== "t"))).compile(name, ["history"]);
  return (columns.get("t") ?? []).map((t, k) => {
    row = k;
    return term.at(0, 0, 0, t);
  });
}

/** A panel for each column against time, with a curve for each run. By default, the columns that the runs share. */
export function drawHistories<Format extends PictureFormat>(
  results: Plotted[],
  options: SolutionPlotOptions<Format>,
): Promise<Picture<Format>> {
  const { history, log, logX, timeUnit, range, zoom } = options;
  const odd = FOR_SOLUTIONS.find((name) => options[name]) ?? (zoom?.y && "a zoom along y");
  if (odd) throw new InputError(`${odd} is for solutions, not for a history.`);
  const runs = results.map(partsOf).map(({ result, label }) => ({ ...openHistory(result as string), label }));
  const shared = [...runs[0].columns.keys()].filter((name) => runs.every(({ columns }) => columns.has(name)));
  const names = Array.isArray(history) && history.length > 0 ? history : shared.filter((name) => name !== "t");
  if (range && names.length > 1) throw new InputError(`a range is for one column, not ${names.length}.`);
  const entries = runs.map(({ problem, label, path }) => entryOf({ problem }, options, label, dirname(path)));
  const { title, subtitle, labels } = describeRuns(entries);
  const many = names.length > 4;
  const { width = many ? 340 : 480, height = many ? 170 : 260, columns = many ? 3 : 2 } = options;
  checkRange({ range: zoom?.x, log: logX });
  const units = runs.map(({ problem }) => timeUnitOf(problem, options).size);
  const allTimes = runs.map((run, k) => columnIn(run, "t").map((t) => t / units[k]));
  const span = spanOf(zoom?.x ? units.map((unit) => zoom.x?.map((t) => t / unit) ?? []) : allTimes, logX);
  const charts = names.map((name) => ({
    x: { label: withUnit("t", timeUnit), log: logX, range: zoom?.x && span },
    y: { label: name, log, range },
    series: runs.map((run, k) => {
      const [times, values] = [allTimes[k], columnIn(run, name)];
      const line = new Polyline(new PixelScale(span, PNG_SCALE * width, logX));
      for (const [row, t] of times.entries()) {
        const isInView = (times[row + 1] ?? t) >= span[0] && (times[row - 1] ?? t) <= span[1];
        if (isInView && isDrawable(t, logX)) line.add(t, values[row]);
      }
      const { x, y } = line.flush();
      return {
        label: labels[k],
        x,
        y,
        color: paletteColor(k),
        style: times.length > 1 ? undefined : ("points" as const),
      };
    }),
  }));
  return drawCharts(charts, { ...options, title: options.title ?? title, width, height, columns }, subtitle);
}
