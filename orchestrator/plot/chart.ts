import type { GroupMark, Mark } from "vega";
import type { Interval } from "../analysis/flow.js";
import { InputError } from "../errors.js";
import { axisOf, checkRange, isDrawable, spanOf, widen } from "./axes.js";
import { DASH, Key } from "./legend.js";
import { checkPicture, grid, panel, render } from "./render.js";
import type { Axis, Chart, Picture, PictureFormat, PictureOptions, Series } from "./types.js";

/** Intervals of x, shaded between two shares of the panel's height. */
export interface Bands {
  label?: string;
  color: string;
  opacity: number;
  intervals: Interval[];
  between: Interval;
}

export interface ChartPanel extends Chart {
  series: (Series & { weight?: number })[];
  bands?: Bands[];
  height?: number;
  /** The ticks of y. */
  ticks?: number[];
}

function pointsOf({ label, x, y, style }: Series, logX?: boolean, logY?: boolean) {
  if (x.length !== y.length + (style === "steps" ? 1 : 0)) {
    const wanted = style === "steps" ? "one more x than y" : "as many of each";
    throw new InputError(`the series ${label ?? ""} has ${x.length} x and ${y.length} y. It needs ${wanted}.`);
  }
  return Array.from(x, (position, k) => {
    const value = y[Math.min(k, y.length - 1)];
    return { x: position, y: value, drawn: isDrawable(position, logX) && isDrawable(value, logY) };
  });
}

function marksOf(series: ChartPanel["series"][number], data: string, key: Key): Mark[] {
  const { style = "line", weight = 1.4 } = series;
  const dotted = style === "points" || style === "line-points";
  const color = { value: key.colorOf(series, dotted ? "circle" : "stroke", style === "dashed") };
  const at = { x: { scale: "x", field: "x" }, y: { scale: "y", field: "y" } };
  const line = {
    ...at,
    defined: { field: "drawn" },
    stroke: color,
    strokeWidth: { value: weight },
    strokeJoin: { value: "round" },
    strokeDash: { value: style === "dashed" ? DASH : null },
    interpolate: { value: style === "steps" ? "step-after" : "linear" },
  };
  const dots = { ...at, fill: color, size: { value: 45 } };
  return [
    ...(style === "points" ? [] : [{ type: "line", from: { data }, encode: { enter: line } }]),
    ...(dotted ? [{ type: "symbol", from: { data: `${data}Drawn` }, encode: { enter: dots } }] : []),
  ] as Mark[];
}

function bandMark(bands: Bands, data: string, height: number, key: Key): Mark {
  key.colorOf(bands, "square");
  // Half a pixel on each side keeps the finest cells visible.
  const enter = {
    x: { scale: "x", field: "from", offset: -0.4 },
    x2: { scale: "x", field: "to", offset: 0.4 },
    y: { value: (1 - bands.between[1]) * height },
    y2: { value: (1 - bands.between[0]) * height },
    fill: { value: bands.color },
    opacity: { value: bands.opacity },
  };
  return { type: "rect", from: { data }, encode: { enter } };
}

function withRange(axis: Axis | undefined, lists: ArrayLike<number>[], share: number): Axis & { range: Interval } {
  checkRange(axis ?? {});
  return { ...axis, range: axis?.range ?? widen(spanOf(lists, axis?.log), share, axis?.log) };
}

function panelOf(chart: ChartPanel, width: number, fullHeight: number, key: Key): GroupMark {
  const { series, bands = [], height = fullHeight } = chart;
  const dotted = series.some(({ style }) => style?.endsWith("points"));
  const x = axisOf(
    "x",
    withRange(
      chart.x,
      series.map(({ x }) => x),
      dotted ? 0.05 : 0,
    ),
    width,
    { grid: true },
  );
  const steps = chart.ticks && { values: chart.ticks, tickCount: undefined };
  const y = axisOf(
    "y",
    withRange(
      chart.y,
      series.map(({ y }) => y),
      0.05,
    ),
    height,
    { grid: true, minExtent: 40, ...steps },
  );
  const data = series.flatMap((one, k) => {
    const values = pointsOf(one, chart.x?.log, chart.y?.log);
    return [
      { name: `series${k}`, values },
      { name: `series${k}Drawn`, values: one.style?.endsWith("points") ? values.filter(({ drawn }) => drawn) : [] },
    ];
  });
  const lines = series.flatMap((one, k) => marksOf(one, `series${k}`, key));
  const shades = bands.map((one, k) => bandMark(one, `bands${k}`, height, key));
  return panel(width, height, chart.title, {
    data: [
      ...data,
      ...bands.map(({ intervals }, k) => ({
        name: `bands${k}`,
        values: intervals.map(([from, to]) => ({ from, to })),
      })),
    ],
    scales: [...x.scales, ...y.scales],
    axes: [x.axis, y.axis],
    marks: [...shades, ...lines].map((mark) => ({ ...mark, clip: true, aria: false })),
  });
}

export function drawCharts<Format extends PictureFormat>(
  charts: ChartPanel[],
  options: PictureOptions<Format>,
  subtitle?: string,
): Promise<Picture<Format>> {
  const { width = 520, height = 340, columns = 2 } = options;
  const key = new Key();
  const panels = charts.map((chart) => panelOf(chart, width, height, key));
  return render({ ...grid(panels, Math.min(columns, charts.length)), ...key.figure() }, options, subtitle);
}

/** Draws series of (x, y) points. Several charts become the panels of one picture, with one legend. */
export async function plotChart<Format extends PictureFormat = "png">(
  charts: Chart | Chart[],
  options: PictureOptions<Format> = {},
): Promise<Picture<Format>> {
  checkPicture(options);
  const all = [charts].flat();
  if (all.length === 0) throw new InputError("there is no chart to draw.");
  return drawCharts(all, options);
}
