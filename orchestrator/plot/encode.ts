// From the SVG that Vega draws to the formats made of pixels.

import { createRequire } from "node:module";
import type { RenderedImage } from "@resvg/resvg-js";
import { packagePath } from "../paths.js";

/** A PNG has this many pixels for each pixel of the SVG. */
export const PNG_SCALE = 2;

export const FONT = "DejaVu Sans";

/** A movie takes about this long, within the limits on a frame's time. All are in milliseconds. */
const MOVIE = { length: 5000, quickest: 40, slowest: 500, rest: 1000 };

type Palette = number[][];

/** What we use of gifenc, which has no declarations. */
interface Gifenc {
  quantize(rgba: Uint8Array, colors: number): Palette;
  nearestColorIndex(palette: Palette, color: number[]): number;
  GIFEncoder(): {
    writeFrame(pixels: Uint8Array, width: number, height: number, options: { palette: Palette; delay: number }): void;
    finish(): void;
    bytes(): Uint8Array;
  };
}

async function rasterise(svg: string, scale: number, background?: string): Promise<RenderedImage> {
  const { Resvg } = await import("@resvg/resvg-js");
  const fontFiles = [packagePath("dist", "DejaVuSans.ttf")];
  // The machine's own fonts are slow to list, and are needed only for scripts that ours lacks.
  const font = { fontFiles, defaultFontFamily: FONT, loadSystemFonts: /[\u0900-\u1cff\u2e80-\ud7ff]/.test(svg) };
  return new Resvg(svg, { font, background, fitTo: { mode: "zoom", value: scale } }).render();
}

export async function encodePng(svg: string): Promise<Uint8Array> {
  return (await rasterise(svg, PNG_SCALE)).asPng();
}

/** gifenc's own palette has 32 levels a channel, which would band a map. So the commonest colours are added to it exactly. */
function inPalette(pixels: Uint8Array, { quantize, nearestColorIndex }: Gifenc) {
  const rgba = new Uint8Array(pixels);
  const colors = new Int32Array(rgba.buffer);
  const counts = new Map<number, number>();
  for (const color of colors) counts.set(color, (counts.get(color) ?? 0) + 1);
  const rgbOf = (color: number) => [...new Uint8Array(Int32Array.of(color).buffer, 0, 3)];
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).map(([color]) => color);
  const palette = [...quantize(rgba, 96), ...commonest.slice(0, 160).map(rgbOf)];
  const nearest = new Map(commonest.map((color) => [color, nearestColorIndex(palette, rgbOf(color))]));
  return { palette, indices: new Uint8Array(colors.map((color) => nearest.get(color) ?? 0)) };
}

/** A movie of `count` pictures that loops. A picture of another size is fitted to the first. */
export async function encodeGif(svgs: Iterable<string> | AsyncIterable<string>, count: number): Promise<Uint8Array> {
  const gifenc: Gifenc = createRequire(import.meta.url)("gifenc");
  const gif = gifenc.GIFEncoder();
  const delay = Math.max(MOVIE.quickest, Math.min(MOVIE.slowest, MOVIE.length / count));
  const sizes = /width="[^"]*" height="[^"]*"/;
  let size: string | undefined;
  let left = count;
  for await (const svg of svgs) {
    size ??= String(sizes.exec(svg));
    const { pixels, width, height } = await rasterise(svg.replace(sizes, size), 1, "white");
    const { indices, palette } = inPalette(pixels, gifenc);
    gif.writeFrame(indices, width, height, { palette, delay: --left ? delay : MOVIE.rest });
  }
  gif.finish();
  return gif.bytes();
}
