import type { Flowlike, Interval, Region } from "../analysis/flow.js";
import type { AxisName } from "../axes.js";
import type { Field } from "../results/field.js";
import type { Solution } from "../results/solution.js";

export type PictureFormat = "gif" | "png" | "svg";

/** SVG text, or the bytes of a PNG or GIF file. */
export type Picture<Format extends PictureFormat> = Format extends "svg" ? string : Uint8Array;

export interface PictureOptions<Format extends PictureFormat = PictureFormat> {
  /** "png" unless given. */
  format?: Format;
  title?: string;
  /** Of one panel, without its axes, in SVG pixels. A PNG has twice as many. */
  width?: number;
  height?: number;
  /** Panels in a row. */
  columns?: number;
}

export interface Axis {
  label?: string;
  log?: boolean;
  range?: Interval;
}

export interface Series {
  /** Its entry in the legend. Series with one label share a colour and an entry. */
  label?: string;
  x: ArrayLike<number>;
  /** A value that is not finite, or not positive on a log axis, leaves a gap. */
  y: ArrayLike<number>;
  /** "line" unless given. With "steps", x has one more entry than y: the edges of the bins. */
  style?: "line" | "dashed" | "points" | "line-points" | "steps";
  /** A CSS colour. */
  color?: string;
}

export interface Chart {
  title?: string;
  x?: Axis;
  y?: Axis;
  series: Series[];
}

export interface BarChart {
  x?: Pick<Axis, "label">;
  y?: Axis;
  categories: string[];
  /** A bar for each series in each category. */
  series: { label?: string; values: ArrayLike<number>; color?: string }[];
}

/** A result, alone or with its name in the legend or above its panel. */
export type Plotted = Field | Solution | string | { result: Field | Solution | string; label: string };

export interface SolutionPlotOptions<Format extends PictureFormat = PictureFormat> extends PictureOptions<Format> {
  /** The quantities to draw: by default rho, u and p in 1D, and otherwise rho. */
  fields?: string[];
  /** What to overlay on profiles. By default the problem's own solution, where it holds. */
  reference?: Flowlike | false;
  zoom?: Region;
  /** 3D: the plane to draw, such as `{ z: 0.5 }`. By default the middle along z. */
  slice?: Partial<Record<AxisName, number>>;
  /** 3D: draws the integral along this axis. */
  project?: AxisName;
  /** Draws profiles along the line between two points. */
  line?: number[][];
  /** Draws profiles of the means over shells about this point. */
  radial?: number[];
  /** The ends of the colour scale, or of the vertical axis in 1D. */
  range?: Interval;
  log?: boolean;
  /** Makes the horizontal axis of profiles or of a history logarithmic. */
  logX?: boolean;
  /** Shows lengths in this unit: an expression in the problem's names. Positions in other options stay in its own units. */
  lengthUnit?: string | number;
  /** The same for times. */
  timeUnit?: string | number;
  mesh?: boolean;
  troubled?: boolean;
  /** Draws these columns of the folders' histories, or all of them, in place of the solutions. */
  history?: string[] | boolean;
}
