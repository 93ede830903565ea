import { xmlText } from "../results/export-text.js";

/** Text that is already HTML. All other text is escaped wherever it is put in. */
export class Html {
  constructor(readonly text: string) {}
}

export type Content = Html | string | number | false | undefined | Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.text;
  if (Array.isArray(content)) return content.map(render).join("");
  if (content === false || content === undefined) return "";
  return xmlText(String(content));
}

export function html(strings: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(String.raw({ raw: strings }, ...contents.map(render)));
}

export function table(header: Content[], rows: Content[][]): Html {
  const heads = header.map((cell) => html`<th scope="col">${cell}</th>`);
  const body = rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>\n`);
  return html`<div class="table"><table><thead><tr>${heads}</tr></thead>\n<tbody>${body}</tbody></table></div>`;
}

/** Embeds a PNG in the page, at half its size in pixels. */
export function image(png: Uint8Array, description: string): Html {
  const bytes = Buffer.from(png);
  const [width, height] = [bytes.readUInt32BE(16) / 2, bytes.readUInt32BE(20) / 2].map(Math.round);
  const source = `data:image/png;base64,${bytes.toString("base64")}`;
  return html`<img alt="${description}" width="${width}" height="${height}" src="${source}">`;
}

export function sideBySide(parts: Content[]): Html {
  return html`<div class="pair">${parts.map((part) => html`<div>${part}</div>`)}</div>`;
}

const NONE = "–";

/** Two decimals and a power of ten. */
export function scientific(value: number | null | undefined): string {
  return value?.toExponential(2) ?? NONE;
}

export function fixed(value: number | null | undefined, decimals: number): string {
  return value?.toFixed(decimals) ?? NONE;
}

export function percent(fraction: number | null | undefined): string {
  return typeof fraction === "number" ? `${(100 * fraction).toFixed(1)}%` : NONE;
}

export function seconds(value: number | null): string {
  return value === null || value >= 10 ? fixed(value, 0) : value.toPrecision(2);
}

/** At most three significant digits, without trailing zeros. */
export function brief(value: number): string {
  const rounded = Number(value.toPrecision(3));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}
