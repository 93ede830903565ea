import type { Box, Interval } from "../analysis/flow.js";
import type { Probe } from "../analysis/probe.js";
import type { Field } from "../results/field.js";
import { isDrawable } from "./axes.js";
import type { Plane } from "./plane.js";

export type Rgb = [number, number, number];

/** A quantity at each pixel, row by row from the top. */
export interface Raster {
  width: number;
  height: number;
  values: Float64Array;
  /** The opacity of the mesh's lines, out of 255. */
  mesh?: Uint8Array;
  troubled?: Uint8Array;
}

/** Pixels are visited in strips this wide, so that most fall in the cell that the last one did. */
const TILE = 8;

/** Where the pixel in a column and a row lies. Fractions move within it. */
function locator(box: Box, width: number, height: number) {
  return {
    xOf: (column: number) => box[0] + ((column + 0.5) / width) * (box[1] - box[0]),
    yOf: (row: number) => box[3] - ((row + 0.5) / height) * (box[3] - box[2]),
  };
}

/**
 * Samples a plane at one pixel in `every` along each axis. Where the nodes are finer than the pixels, a pixel is the
 * mean of two points.
 */
export function rasterOf(field: Field, at: Probe, plane: Plane, columns: number, rows: number, every: number): Raster {
  const { box, axes } = plane;
  const valueAt = plane.lift(at);
  const cellAt = plane.lift((x, y, z) => field.locate(x, y, z));
  const { xOf, yOf } = locator(box, columns, rows);
  const [width, height] = [Math.ceil(columns / every), Math.ceil(rows / every)];
  const values = new Float64Array(width * height);
  const isCoarse = (cell: number) => field.width(cell, axes[0]) / (field.degree + 1) >= (box[1] - box[0]) / columns;
  const allCoarse = isCoarse(field.level.indexOf(field.level.reduce((a, b) => Math.max(a, b))));
  const pixel = (column: number, row: number): number => {
    const x = xOf(column);
    const y = yOf(row);
    if (allCoarse || isCoarse(cellAt(x, y))) return valueAt(x, y);
    return (valueAt(xOf(column - 0.25), yOf(row + 0.25)) + valueAt(xOf(column + 0.25), yOf(row - 0.25))) / 2;
  };
  for (let left = 0; left < width; left += TILE) {
    for (let row = 0; row < height; row++) {
      for (let column = left; column < Math.min(left + TILE, width); column++) {
        values[row * width + column] = pixel(every * column, every * row);
      }
    }
  }
  return { width, height, values };
}

/** The faces and the troubled cells at each pixel. Lines fade as the cells shrink, so the flow shows through them. */
export function overlaysOf(
  field: Field,
  { box, axes, lift }: Plane,
  { width, height }: Raster,
): Required<Pick<Raster, "mesh" | "troubled">> {
  const { xOf, yOf } = locator(box, width, height);
  const [mesh, troubled] = [new Uint8Array(width * height), new Uint8Array(width * height)];
  const cellAt = lift((x, y, z) => field.locate(x, y, z));
  const above = new Int32Array(width);
  for (let row = 0, at = 0; row < height; row++) {
    for (let column = 0; column < width; column++, at++) {
      const cell = cellAt(xOf(column), yOf(row));
      if ((column > 0 && cell !== above[column - 1]) || (row > 0 && cell !== above[column])) {
        mesh[at] = Math.min(130, 50 + (12 * width * field.width(cell, axes[0])) / (box[1] - box[0]));
      }
      above[column] = cell;
      troubled[at] = field.troubled[cell];
    }
  }
  return { mesh, troubled };
}

export interface Shading {
  range: Interval;
  log?: boolean;
  colors: Rgb[];
  troubledColor: Rgb;
}

const UNDEFINED: Rgb = [160, 160, 160];

/** Red, green and blue for each pixel. Values beyond the range take its ends' colours, and NaN is grey. */
export function paint({ values, mesh, troubled }: Raster, { range, log, colors, troubledColor }: Shading): Uint8Array {
  const stretch = log ? Math.log : (value: number) => value;
  const [low, high] = range.map((end) => stretch(end));
  const pixels = new Uint8Array(3 * values.length);
  for (let at = 0; at < values.length; at++) {
    const share = isDrawable(values[at], log) ? (stretch(values[at]) - low) / (high - low) : 0;
    const color = Number.isNaN(values[at])
      ? UNDEFINED
      : colors[Math.round(Math.max(0, Math.min(1, share)) * (colors.length - 1))];
    // Green carries most of a colour's lightness.
    const line = color[1] > 130 ? 0 : 255;
    for (let k = 0; k < 3; k++) {
      let level = color[k];
      if (troubled?.[at]) level += 0.6 * (troubledColor[k] - level);
      if (mesh) level += (mesh[at] / 255) * (line - level);
      pixels[3 * at + k] = level;
    }
  }
  return pixels;
}
