import type { GroupMark, Legend, Mark, Scale } from "vega";
import type { Box, Flow, Interval } from "../analysis/flow.js";
import { probe } from "../analysis/probe.js";
import type { Quantity } from "../analysis/quantities.js";
import { AXES } from "../axes.js";
import { InputError } from "../errors.js";
import type { Field } from "../results/field.js";
import { axisOf, spanOf, ticksOf, titleOf, widen } from "./axes.js";
import { PNG_SCALE } from "./encode.js";
import type { Plane } from "./plane.js";
import { projectionOf } from "./projection.js";
import { overlaysOf, paint, type Raster, type Rgb, rasterOf, type Shading } from "./raster.js";
import { type Figure, grid, MOST_PIXELS, panel, titleText } from "./render.js";
import type { SolutionPlotOptions } from "./types.js";
import { lengthUnitOf, type Unit, withUnit } from "./units.js";

/** Straight lines in CIELAB, so equal steps in the value look equal. */
const DIVERGING = ["#0b3d91", "#f7f7f7", "#870c14"];
const GREYS = ["#ffffff", "#000000"];

/** Gradients peak in a few subcells at shocks. This share of the pixels may saturate, so that the rest show. */
const SATURATED = 0.01;

/** A schlieren picture shows gradients down to this share of the strongest. */
const FAINTEST = 0.01;

/** A map that only sets the colour scale samples one pixel in this many along each axis. */
const SPARSE = 3;

export interface SceneOptions extends SolutionPlotOptions {
  /** The scene serves only to find the span of its values, and is not drawn. */
  spanOnly?: boolean;
  /** The map's pixels for each pixel of the SVG. By default, as in a PNG. */
  scale?: number;
}

/** Vega's colour functions, which its type declarations cover only in part. */
interface Palettes {
  interpolateColors(colors: string[], space: "lab"): (share: number) => string;
  scheme(name: string): (share: number) => string;
}

/** One result's pixels for one quantity. */
export interface MapPanel extends Raster, Pick<Plane, "axes" | "box"> {
  /** True if the result has troubled cells. */
  shocked: boolean;
  /** In an SVG's pixels. */
  size: [number, number];
  unit: Unit;
}

const isDerivative = ({ differentiates, isExpression }: Quantity) => differentiates && !isExpression;
const isSchlieren = ({ name }: Quantity) => name === "schlieren";

export const isLogMap = (quantity: Quantity, { log, range }: SolutionPlotOptions) =>
  log ?? (isSchlieren(quantity) && !(range && range[0] <= 0));

/** Equal scales on both axes, unless the panel would be a sliver or both sizes are given. */
function sizeOf(box: Box, { width, height }: SolutionPlotOptions, side: number): [number, number] {
  const aspect = Math.max(1 / 8, Math.min(8, (box[1] - box[0]) / (box[3] - box[2])));
  const across =
    width ?? (height ? height * aspect : side * Math.min(aspect > 1 ? Math.sqrt(aspect) : aspect ** 0.8, 2));
  const size: [number, number] = [Math.round(across), Math.round(height ?? across / aspect)];
  if (Math.max(...size) > MOST_PIXELS)
    throw new InputError(`a map would be ${size.join(" x ")} pixels. The limit is ${MOST_PIXELS} a side.`);
  return size;
}

/**
 * `side` is the size of a square panel, where the options give none. A map that only sets the colour scale is sampled
 * sparsely, unless the scale depends on its extreme pixels.
 */
export function mapOf(
  flow: Flow & { field: Field },
  quantity: Quantity,
  plane: Plane,
  side: number,
  options: SceneOptions,
): MapPanel {
  const { field } = flow;
  const shocked = field.troubled.includes(1);
  const every = options.spanOnly && (options.range || (shocked && isDerivative(quantity))) ? SPARSE : 1;
  const size = sizeOf(plane.box, options, side);
  const [width, height] = size.map((length) => (options.scale ?? PNG_SCALE) * length);
  const at = probe(flow, quantity);
  const pixels = plane.projected
    ? projectionOf(field, at, plane, width, height)
    : rasterOf(field, at, plane, width, height, every);
  const raster = {
    ...pixels,
    box: plane.box,
    axes: plane.axes,
    shocked,
    size,
    unit: lengthUnitOf(field.problem, options),
  };
  if (!(options.mesh || options.troubled)) return raster;
  const { mesh, troubled } = overlaysOf(field, plane, raster);
  return { ...raster, mesh: options.mesh ? mesh : undefined, troubled: options.troubled ? troubled : undefined };
}

/** The values that a map's colours should cover. */
export function mapSpan({ values, shocked }: MapPanel, quantity: Quantity, log: boolean): Interval {
  if (!isDerivative(quantity)) return spanOf([values], log);
  const stride = 2 * Math.floor(values.length / 4e5) + 1;
  const sizes = Float64Array.from({ length: Math.ceil(values.length / stride) }, (_, k) => Math.abs(values[k * stride]))
    .filter(Number.isFinite)
    .sort();
  const [low, high] = spanOf([values]);
  const greatest = Math.max(0, -low, high);
  const usual = sizes[Math.floor((1 - SATURATED) * sizes.length)] ?? 0;
  // A feature smaller than the saturated share may be all that there is to see.
  const top = shocked ? Math.max(usual, FAINTEST * greatest) : greatest;
  if (log) return top > 0 ? [FAINTEST * top, top] : spanOf([]);
  return [quantity.signed ? -top : 0, top];
}

async function shadingOf(quantity: Quantity, span: Interval, options: SolutionPlotOptions) {
  const { interpolateColors, scheme } = (await import("vega")) as unknown as Palettes;
  const log = isLogMap(quantity, options);
  const [low, high] = options.range ?? span;
  const top = Math.max(-low, high);
  // An expression in a tracer dips just below 0, which does not make it a field of both signs.
  const hasBothSigns = Math.min(-low, high) > (quantity.isExpression ? FAINTEST * top : 0);
  const diverging = quantity.signed && !log && (isDerivative(quantity) || hasBothSigns) && low <= 0;
  const faint = log && isDerivative(quantity) && low <= high;
  const range = options.range ?? widen(diverging ? [-top, top] : [faint ? FAINTEST * high : low, high], 0, log);
  const light = isSchlieren(quantity) ? GREYS : diverging && range[0] === -range[1] ? DIVERGING : undefined;
  const colorAt = light ? interpolateColors(light, "lab") : scheme("viridis");
  const css = Array.from({ length: 256 }, (_, k) => colorAt(k / 255));
  const colors = css.map((color) => color.match(/\d+/g)?.map(Number) as Rgb);
  const shading: Shading = { range, log, colors, troubledColor: light === DIVERGING ? [255, 170, 0] : [255, 0, 60] };
  return { ...shading, css, troubledName: light === DIVERGING ? "orange" : "red" };
}

async function panelOf(map: MapPanel, title: string | undefined, shading: Shading): Promise<GroupMark> {
  const { encode } = await import("fast-png");
  const png = encode({ width: map.width, height: map.height, channels: 3, data: paint(map, shading) });
  const src = `data:image/png;base64,${Buffer.from(png).toString("base64")}`;
  const [width, height] = map.size;
  const { box, axes, unit } = map;
  const [x, y] = (["x", "y"] as const).map((name, k) => {
    const range: Interval = [box[2 * k] / unit.size, box[2 * k + 1] / unit.size];
    return axisOf(name, { label: withUnit(AXES[axes[k]], unit.text), range }, map.size[k]);
  });
  const enter = {
    image: { field: "image" },
    width: { value: width },
    height: { value: height },
    aspect: { value: false },
  };
  return panel(width, height, title, {
    data: [{ name: "map", values: [{ image: { src, width, height, complete: true } }] }],
    scales: [...x.scales, ...y.scales],
    axes: [x.axis, y.axis],
    marks: [{ type: "image", aria: false, from: { data: "map" }, encode: { enter } } as Mark],
  });
}

/** Maps of one quantity beside one colour bar. */
export async function mapGroup(
  maps: MapPanel[],
  titles: string[],
  { quantity, span, columns }: { quantity: Quantity; span: Interval; columns: number },
  options: SolutionPlotOptions,
): Promise<{ figure: Figure; troubledName: string }> {
  const { css, troubledName, ...shading } = await shadingOf(quantity, span, options);
  const panels = await Promise.all(maps.map((map, k) => panelOf(map, titles[k], shading)));
  const length = Math.max(150, maps[0].size[1]);
  const { scales, guide, factor } = ticksOf("color", shading.range, shading.log, length);
  const type = shading.log ? "log" : "linear";
  const color = { name: "color", type, domain: shading.range, range: { scheme: css }, zero: false } as Scale;
  const bar = {
    fill: "color",
    type: "gradient",
    gradientLength: length,
    gradientThickness: 14,
    labelOffset: 4,
    ...guide,
  };
  const [low, high] = spanOf(maps.map(({ values }) => values));
  const clipped = high > shading.range[1] || (low < shading.range[0] && !isSchlieren(quantity));
  const heading = {
    title: titleText(
      `${titleOf(options.project ? `∫ ${quantity.label} d${options.project}` : quantity.label, factor)}${clipped ? ", clipped" : ""}`,
    ),
    titleOrient: "right",
    gradientStrokeColor: "#333",
    gradientStrokeWidth: 0.5,
  };
  const legends = [{ ...bar, ...heading } as Legend];
  return { figure: { ...grid(panels, columns), scales: [color, ...scales], legends }, troubledName };
}
