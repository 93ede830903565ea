import type { Config, GroupMark, Spec } from "vega";
import { InputError } from "../errors.js";
import { listWords } from "../problem/suggest.js";
import { plainText } from "../results/export-text.js";
import { encodeGif, encodePng, FONT } from "./encode.js";
import type { Picture, PictureFormat, PictureOptions } from "./types.js";

export const FORMATS: PictureFormat[] = ["gif", "png", "svg"];
export const MOST_PIXELS = 4000;

const CONFIG: Config = {
  background: "white",
  font: `${FONT}, Verdana, sans-serif`,
  axis: {
    labelFontSize: 11,
    titleFontSize: 12,
    titleFontWeight: "normal",
    titlePadding: 6,
    tickColor: "#333",
    domain: false,
    gridColor: "#e8e8e8",
  },
  legend: { labelFontSize: 11, titleFontSize: 12, titleFontWeight: "normal", labelLimit: 600, titleLimit: 600 },
  title: { fontSize: 12, fontWeight: "normal", subtitleFontSize: 11, subtitleColor: "#555", frame: "group", offset: 8 },
} as Config;

/** The parts of a Vega specification that a figure and a group of panels share. */
export type Figure = Pick<Spec, "marks" | "scales" | "legends" | "layout">;

export function checkPicture({ format, width, height, columns }: PictureOptions): void {
  if (format !== undefined && !FORMATS.includes(format)) {
    throw new InputError(`format is ${format}. It must be ${listWords(FORMATS)}.`);
  }
  for (const [name, size] of Object.entries({ width, height })) {
    if (size === undefined || (size >= 50 && size <= MOST_PIXELS)) continue;
    throw new InputError(`${name} is ${size}. It must be from 50 to ${MOST_PIXELS} pixels.`);
  }
  if (columns !== undefined && !(Number.isInteger(columns) && columns > 0)) {
    throw new InputError(`columns is ${columns}. It must be a whole number above 0.`);
  }
}

/** Text for a title or a legend, cut to what a picture can hold. */
export function caption(text: string, most = 90): string {
  const characters = [...plainText(text)];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : characters.join("");
}

/**
 * A title for Vega, whose parser takes the string "if", or a member of every object such as "toString", for the name of
 * a variable. Such a title is given as an expression.
 */
export function titleText(text: string | undefined): string | { signal: string } | undefined {
  if (!text) return undefined;
  return text === "if" || text in Object.prototype ? { signal: `substring(" ${text}", 1)` } : text;
}

/** Panels in rows. */
export function grid(marks: GroupMark[], columns: number): Figure {
  return { marks, layout: { columns, padding: { row: 14, column: 18 }, bounds: "full", align: "each" } };
}

/** A framed panel. Its scales may use the ranges "width" and "height". */
export function panel(width: number, height: number, title: string | undefined, parts: Partial<GroupMark>): GroupMark {
  const size = { width: { value: width }, height: { value: height } };
  return {
    ...parts,
    type: "group",
    title: title ? { text: titleText(caption(title)) ?? "" } : undefined,
    signals: Object.entries(size).map(([name, { value }]) => ({ name, value })),
    encode: { enter: size },
    marks: [...(parts.marks ?? []), { type: "rect", encode: { enter: { ...size, stroke: { value: "#333" } } } }],
  };
}

export async function render<Format extends PictureFormat>(
  figure: Figure,
  { format, title }: PictureOptions<Format>,
  subtitle?: string,
): Promise<Picture<Format>> {
  const { View, parse } = await import("vega");
  const heading = {
    text: titleText(caption(title ?? "")) ?? "",
    subtitle: titleText(subtitle && caption(subtitle, 160)),
    fontSize: 14,
  };
  const spec: Spec = { ...figure, padding: 12, autosize: "pad" };
  if (title || subtitle) spec.title = { ...heading, frame: "bounds", anchor: "middle", offset: 10 };
  const view = new View(parse(spec, CONFIG), { renderer: "none" });
  // Vega would log a fault and draw the rest.
  let fault: unknown;
  Object.assign(view, { error: (error: unknown) => (fault ??= error) });
  const svg = await view.toSVG().finally(() => view.finalize());
  if (fault) throw fault;
  return (format === "svg" ? svg : await (format === "gif" ? encodeGif([svg], 1) : encodePng(svg))) as Picture<Format>;
}
