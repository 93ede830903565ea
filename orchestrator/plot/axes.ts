import type { Scale, Axis as VegaAxis } from "vega";
import { checkInterval, type Interval } from "../analysis/flow.js";
import { InputError } from "../errors.js";
import { scientific } from "./numbers.js";
import { caption, titleText } from "./render.js";
import type { Axis } from "./types.js";

export function isDrawable(value: number, log?: boolean): boolean {
  return Number.isFinite(value) && (!log || value > 0);
}

/** The least and the greatest of the values that an axis can show. Inverted if there are none. */
export function spanOf(lists: ArrayLike<number>[], log?: boolean): Interval {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const values of lists) {
    for (let k = 0; k < values.length; k++) {
      if (!isDrawable(values[k], log)) continue;
      if (values[k] < low) low = values[k];
      if (values[k] > high) high = values[k];
    }
  }
  return [low, high];
}

/** Adds a share of a span at each of its ends. A span that is empty, or no wider than rounding, is given some width. */
export function widen([low, high]: Interval, share: number, log?: boolean): Interval {
  if (!(low <= high)) return log ? [1, 10] : [0, 1];
  const size = Math.max(-low, high);
  if (high - low <= 1e-11 * size) return log ? [low / 2, high * 2] : [low - (size / 10 || 1), high + (size / 10 || 1)];
  if (log) return [low / (high / low) ** share, high * (high / low) ** share];
  return [low - share * (high - low), high + share * (high - low)];
}

export function checkRange({ range, log }: Axis): void {
  if (!range) return;
  checkInterval("the range", range);
  if (log && range[0] <= 0) throw new InputError(`the range starts at ${range[0]}. A log scale must start above 0.`);
}

function logLabel(mantissa: number, exponent: number, plain: boolean): string {
  return plain ? String(Number(`${mantissa}e${exponent}`)) : scientific(mantissa, exponent);
}

function logTicks([low, high]: Interval, most: number): [number, string][] {
  const decades = Math.log10(high / low);
  const mantissas = decades > 3 ? [1] : decades > 1.1 ? [1, 2, 5] : [1, 2, 3, 4, 6, 8];
  const stride = Math.ceil(decades / most);
  const ticks: [number, string][] = [];
  for (let exponent = stride * Math.floor(Math.log10(low) / stride); exponent <= Math.log10(high); exponent += stride) {
    for (const mantissa of mantissas) {
      const value = Number(`${mantissa}e${exponent}`);
      if (value >= low && value <= high) ticks.push([value, logLabel(mantissa, exponent, low > 1e-3 && high < 1e5)]);
    }
  }
  return ticks;
}

/** Round values within a range too narrow for `logTicks`. */
function evenTicks([low, high]: Interval, unit: number): [number, string][] {
  const step = 10 ** Math.floor(Math.log10((high - low) / 2));
  const stride = step * Math.ceil((high - low) / step / 5);
  const ticks: [number, string][] = [];
  for (let k = Math.ceil(low / stride); k * stride <= high; k++) {
    ticks.push([Number((k * stride).toPrecision(12)), String(Number(((k * stride) / unit).toPrecision(12)))]);
  }
  return ticks;
}

/**
 * The ticks of an axis or a colour bar `length` pixels long, and the scale that labels them if they need one.
 * Very large or small labels leave their power of ten, `factor`, to the title.
 */
export function ticksOf(name: string, range: Interval, log: boolean | undefined, length: number) {
  let ticks = log ? logTicks(range, Math.max(4, length / 45)) : [];
  const size = Math.max(-range[0], range[1]);
  const isEven = !log || (ticks.length < 3 && range[1] < 100 * range[0]);
  const exponent = isEven && (size >= 1e5 || size < 1e-3) ? Math.floor(Math.log10(size)) : 0;
  const factor = exponent ? scientific(1, exponent) : undefined;
  if (!log) {
    const scaled = { text: { signal: `format(datum.value / 1e${exponent}, '.13~r')` } };
    const guide = { tickCount: Math.max(2, Math.round(length / 48)), format: "~f" };
    return { scales: [], guide: { ...guide, ...(factor && { encode: { labels: { update: scaled } } }) }, factor };
  }
  if (isEven) ticks = evenTicks(range, 10 ** exponent);
  const [values, labels] = [ticks.map(([value]) => value), ticks.map(([, label]) => label)];
  const scales: Scale[] = [{ name: `${name}Labels`, type: "ordinal", domain: values, range: labels }];
  return {
    scales,
    guide: { values, encode: { labels: { update: { text: { scale: `${name}Labels`, field: "value" } } } } },
    factor,
  };
}

export function titleOf(label = "", factor?: string): string {
  return `${caption(label, 60)}${factor ? ` (×${factor})` : ""}`.trim();
}

/** The scale "x" or "y" of a panel, and its axis. */
export function axisOf(
  name: "x" | "y",
  { label, log, range }: Axis & { range: Interval },
  length: number,
  extra: Partial<VegaAxis> = {},
): { scales: Scale[]; axis: VegaAxis } {
  const { scales, guide, factor } = ticksOf(name, range, log, name === "x" ? length / 1.5 : length);
  const scale = {
    name,
    type: log ? "log" : "linear",
    domain: range,
    range: name === "x" ? "width" : "height",
    zero: false,
  };
  const title = titleText(titleOf(label, factor));
  return {
    scales: [scale as Scale, ...scales],
    axis: { scale: name, orient: name === "x" ? "bottom" : "left", title, labelOverlap: true, ...guide, ...extra },
  };
}
