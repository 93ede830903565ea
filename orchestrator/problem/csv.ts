import { createRequire } from "node:module";
import { InputError } from "../errors.js";
import { listWords, nearestWord, quote } from "./suggest.js";
import type { Variable } from "./types.js";

export type ColumnName = "x" | "y" | Variable;

export interface Csv {
  columns: Partial<Record<ColumnName, Float64Array>> & { x: Float64Array };
  /** The file's line of each row. */
  lines: number[];
}

const HEADINGS = new Map(
  Object.entries({
    x: ["x"],
    y: ["y"],
    rho: ["rho", "density", "dens", "ρ"],
    u: ["u", "vx", "ux", "v_x", "velx", "vel", "velocity", "speed", "velocity_x", "x_velocity"],
    v: ["v", "vy", "uy", "v_y", "vely", "velocity_y", "y_velocity"],
    p: ["p", "pressure", "pres", "press"],
  }).flatMap(([name, headings]) => headings.map((heading) => [heading, name as ColumnName])),
);

/** The other columns of `aderdg export`. */
const BOOKKEEPING = ["t", "cell", "level", "weight", "troubled"];

const DELIMITERS = [",", ";", "\t", "|", " "];

/** How many lines of titles and comments may stand above the header. */
const PREAMBLE = 200;

/** Without its case, the "#" that numpy puts before a header, or a unit in brackets. */
const plainHeading = (heading: string) =>
  heading
    .slice(0, 200)
    .replace(/^\s*#|[[(].*/g, "")
    .trim()
    .replace(/^["']|["']$/g, "")
    .toLowerCase()
    .replace(/[\s-]+/g, "_");

/** Makes runs of blanks one delimiter, for a table that is laid out in columns. */
const squeeze = (text: string) => text.replace(/[^\S\n]+/g, " ").replace(/^ | $/gm, "");

/** Loaded on first use, since every program that imports the library would wait for it. */
let papa: typeof import("papaparse") | undefined;

/** Visits each row with its line, counted from 0. A row whose quotes are wrong has no fields. */
function eachRow(text: string, delimiter: string, visit: (fields: string[] | undefined, line: number) => void): void {
  let line = 0;
  papa ??= createRequire(import.meta.url)("papaparse") as typeof import("papaparse");
  const isQuoted = text.includes('"');
  papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data, errors }) {
      visit(errors.length ? undefined : data, line);
      line += isQuoted ? data.join("").split("\n").length : 1;
    },
  });
}

/** The line and the delimiter that give the most known columns, x among them. */
function findHeader(text: string, label: string) {
  const lines = text.slice(0, 2 ** 20).split("\n", PREAMBLE);
  let best = { score: 0, index: 0, delimiter: ",", headings: [] as string[] };
  for (const [index, line] of lines.entries()) {
    if (best.score && /^[\s"]*[-+.]?\d/.test(line)) break;
    for (const delimiter of DELIMITERS) {
      const bare = delimiter === " " ? squeeze(line.replace(/^\s*#|\s[[(][^[(\])]*[\])]/g, "")) : line;
      let headings: string[] = [];
      eachRow(bare, delimiter, (fields = []) => {
        headings = fields.map(plainHeading);
      });
      const names = new Set(headings.flatMap((heading) => HEADINGS.get(heading) ?? []));
      if (names.has("x") && names.size >= best.score + (index === best.index ? 1 : 0)) {
        best = { score: names.size, index, delimiter, headings };
      }
    }
  }
  if (best.score) return best;
  const first = lines.findIndex((line) => line.trim());
  if (first < 0) throw new InputError(`${label}: the file is empty.`);
  const advice = "A table needs a line such as x,rho,u,p or x,y,rho,u,v,p above its numbers.";
  throw new InputError(`${label}:${first + 1}: no header names a column "x". ${advice}`);
}

/** Where each known column is. A heading that is nearly an absent one is a slip, not a column to pass over. */
function findColumns(headings: string[], place: string): [ColumnName, number][] {
  const found = new Map<ColumnName, number>();
  for (const [i, heading] of headings.entries()) {
    const name = HEADINGS.get(heading);
    if (name && found.has(name)) throw new InputError(`${place}: two columns give ${name}. Remove one.`);
    if (name) found.set(name, i);
  }
  const absent = [...HEADINGS].filter(([, name]) => !found.has(name)).map(([heading]) => heading);
  for (const heading of headings.filter((other) => !HEADINGS.has(other) && !BOOKKEEPING.includes(other))) {
    const nearest = nearestWord(heading, absent);
    if (nearest) {
      const advice = `Did you mean ${quote(HEADINGS.get(nearest) ?? nearest)}? If not, remove the column.`;
      throw new InputError(`${place}: unknown column ${quote(heading)}. ${advice}`);
    }
  }
  if ([...found.keys()].every((name) => name === "x" || name === "y")) {
    const given = listWords(headings.slice(0, 12).map(quote), "and");
    throw new InputError(`${place}: no column is rho, u, v or p. The columns are ${given}.`);
  }
  return [...found];
}

const NUMBER = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)([eEdD][-+]?\d+)?$/;

/** A field of a row of units below the header: "cm", "[g/cm^3]", "1/s" or "-". */
const isUnit = (field: string) => !/^\s*([-+−.]*\d(?!\/)|#|[-+]?(nan|inf|n\/a))/i.test(field);

/** What 1,000 and 1.000 look like when the mark separates thousands. */
const GROUPED = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Reads numbers with a decimal point or a decimal comma, and refuses a file that leaves in doubt which it has. */
class NumberReader {
  private readonly decimalMarks = new Set<string>();
  /** For each mark, the first number in which it could be either. */
  private readonly doubtful = new Map<string, string>();

  constructor(private readonly label: string) {}

  read(field: string, name: string, line: number): number {
    const text = field
      .trim()
      .replace(/^"(.*)"$/, "$1")
      .replaceAll("−", "-");
    const value = NUMBER.test(text) ? Number(text.replace(",", ".").replace(/d/i, "e")) : Number.NaN;
    if (!Number.isFinite(value)) {
      const fault = text ? `is ${quote(text)}` : "is empty";
      const advice = /^[-+]?\d[\d.,'’\s]+$/.test(text) ? ", without separators between thousands" : "";
      throw new InputError(`${this.label}:${line}: ${name} ${fault}. It must be a finite number${advice}.`);
    }
    const mark = text.includes(",") ? "," : text.includes(".") ? "." : undefined;
    if (mark && !GROUPED.test(text)) this.decimalMarks.add(mark);
    else if (mark && !this.doubtful.has(mark)) this.doubtful.set(mark, `${line}: ${name} is ${quote(text)}`);
    return value;
  }

  finish(delimiter: string): void {
    const marks = this.decimalMarks;
    // Spreadsheets separate by semicolons because the comma is decimal.
    if (marks.size === 0) marks.add(delimiter === ";" ? "," : ".");
    for (const [mark, place] of this.doubtful) {
      if (marks.size === 1 && marks.has(mark)) continue;
      const advice = "Use one decimal mark throughout and no such separators, or add a 0 to the decimals.";
      throw new InputError(`${this.label}:${place}, where "${mark}" may be decimal or separate thousands. ${advice}`);
    }
  }
}

/** Reads the columns of a table of states, in the dialect that its header shows. */
export function parseCsv(text: string, label: string): Csv {
  const { index, delimiter, headings } = findHeader(text, label);
  const wanted = findColumns(headings, `${label}:${index + 1}`);
  const width = headings.findLastIndex(Boolean) + 1;
  let start = 0;
  for (let i = 0; i <= index; i++) start = text.indexOf("\n", start) + 1 || text.length;
  // Comments go first, so that a quote in one opens no field. A spreadsheet's #N/A or #DIV/0! is no comment.
  const body = text.slice(start).replace(/^[ \t]*#(?!N\/A|[A-Z/0]+[!?]|#+[,;\t]).*/gm, "");
  const numbers = new NumberReader(label);
  const values = wanted.map((): number[] => []);
  const lines: number[] = [];
  // With these characters alone, whatever JavaScript reads as a number is one beyond doubt.
  const isPlain = delimiter === "," && !/[^-+.\de,\n]/.test(body);
  eachRow(delimiter === " " ? squeeze(body) : body, delimiter, (fields, row) => {
    const line = index + 2 + row;
    if (!fields) throw new InputError(`${label}:${line}: a quote is misplaced or never closed.`);
    let count = fields.length;
    while (count > 0 && !fields[count - 1].trim()) count--;
    if (count === 0 || (row === 0 && fields.every(isUnit))) return;
    if (count > width || fields.length < width) {
      const advice = count > width && delimiter === "," ? " With decimal commas, separate columns by semicolons." : "";
      const fault = `this row has ${count} ${count === 1 ? "value" : "values"}, and the header has ${width}`;
      throw new InputError(`${label}:${line}: ${fault}.${advice}`);
    }
    for (let k = 0; k < wanted.length; k++) {
      const field = fields[wanted[k][1]];
      const value = isPlain && field ? Number(field) : Number.NaN;
      values[k].push(Number.isFinite(value) ? value : numbers.read(field, wanted[k][0], line));
    }
    lines.push(line);
  });
  numbers.finish(delimiter);
  if (lines.length < 2) throw new InputError(`${label}:${index + 1}: a table needs two rows or more below its header.`);
  const columns = Object.fromEntries(wanted.map(([name], k) => [name, new Float64Array(values[k])]));
  return { columns: columns as Csv["columns"], lines };
}
