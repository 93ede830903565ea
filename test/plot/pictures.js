import { decode } from "fast-png";

/** The texts of an SVG picture, with its entities read. */
export function textsOf(svg) {
  const entities = { "&lt;": "<", "&gt;": ">", "&amp;": "&" };
  return [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text.replace(/&\w+;/g, (name) => entities[name]));
}

/** The vertices of each curve, in pixels from its panel's upper left. */
export function curvesOf(svg) {
  return [...svg.matchAll(/class="mark-line[^>]*><path[^>]* d="([^"]*)"/g)].map(([, path]) =>
    [...path.matchAll(/[ML]([^,]+),([^MLZ]+)/g)].map(([, x, y]) => [Number(x), Number(y)]),
  );
}

/** Each map in an SVG picture, as its colour at shares of its width and height from the lower left. */
export function mapsOf(svg) {
  return [...svg.matchAll(/href="data:image\/png;base64,([^"]*)"/g)].map(([, text]) => {
    const { width, height, data } = decode(Buffer.from(text, "base64"));
    return (x, y) => {
      const at =
        3 * (Math.min(height - 1, Math.floor((1 - y) * height)) * width + Math.min(width - 1, Math.floor(x * width)));
      return [...data.subarray(at, at + 3)];
    };
  });
}

/** The ends and the middle of viridis. */
export const VIRIDIS = { low: [68, 1, 84], middle: [33, 145, 140], high: [253, 231, 37] };

export const distance = (a, b) => Math.hypot(...a.map((value, k) => value - b[k]));
