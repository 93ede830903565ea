import type { Mark } from "vega";
import type { Interval } from "../analysis/flow.js";
import { axisOf, checkRange, isDrawable, spanOf, widen } from "./axes.js";
import { Key } from "./legend.js";
import { caption, checkPicture, grid, panel, render, titleText } from "./render.js";
import type { BarChart, Picture, PictureFormat, PictureOptions } from "./types.js";

/** The share of a category's width that its bars fill. */
const FILLED = 0.8;

/** Bars start from 0, or on a log axis from the power of ten below the least. */
function rangeOf({ series, y }: BarChart): Interval {
  const [low, high] = spanOf(
    series.map(({ values }) => values),
    y?.log,
  );
  if (y?.log) return low <= high ? [10 ** Math.floor(Math.log10(low / 1.5)), 1.5 * high] : [1, 10];
  return widen([1.05 * Math.min(0, low), 1.05 * Math.max(0, high)], 0);
}

/** Draws a group of bars for each category. */
export async function plotBars<Format extends PictureFormat = "png">(
  chart: BarChart,
  options: PictureOptions<Format> = {},
): Promise<Picture<Format>> {
  checkPicture(options);
  checkRange(chart.y ?? {});
  const { categories, series } = chart;
  const { width = 520, height = 320 } = options;
  const range = chart.y?.range ?? rangeOf(chart);
  const y = axisOf("y", { ...chart.y, range }, height, { grid: true });
  const key = new Key();
  const pitch = width / Math.max(1, categories.length);
  const barWidth = (FILLED * pitch) / series.length;
  const bars = series.flatMap((one, k) => {
    const color = key.colorOf(one, "square");
    const left = (category: number) => (category + (1 - FILLED) / 2) * pitch + k * barWidth;
    const all = categories.map((_, category) => ({ left: left(category), value: one.values[category], color }));
    return all.filter(({ value }) => isDrawable(value, chart.y?.log));
  });
  const enter = {
    x: { field: "left" },
    width: { value: 0.94 * barWidth },
    y: { scale: "y", field: "value" },
    y2: { scale: "y", value: chart.y?.log ? range[0] : 0 },
    fill: { field: "color" },
  };
  const [domain, names] = [[...categories.keys()], categories.map((name) => caption(name, 40))];
  const slant = names.some((name) => 6.5 * name.length > pitch)
    ? { labelAngle: -35, labelAlign: "right" as const }
    : {};
  const labels = { update: { text: { scale: "names", field: "value" } } };
  const title = titleText(caption(chart.x?.label ?? ""));
  const group = panel(width, height, undefined, {
    data: [{ name: "bars", values: bars }],
    scales: [
      ...y.scales,
      { name: "x", type: "band", domain, range: "width" },
      { name: "names", type: "ordinal", domain, range: names },
    ],
    axes: [{ scale: "x", orient: "bottom", title, labelLimit: 400, encode: { labels }, ...slant }, y.axis],
    marks: [{ type: "rect", clip: true, from: { data: "bars" }, encode: { enter } } as Mark],
  });
  return render({ ...grid([group], 1), ...key.figure() }, options);
}
