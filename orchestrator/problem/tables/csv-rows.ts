import { InputError } from "../../errors.js";
import { eachRow, type Layout } from "./csv-layout.js";
import { NumberReader } from "./csv-numbers.js";
import type { Wanted } from "./sheet.js";

/** A field of a row of units below the header: "cm", "[g/cm^3]", "1/s" or "-". */
const isUnit = (field: string) => !/^\s*([-+−.]*\d(?!\/)|#|[-+]?(nan|inf|n\/a))/i.test(field);

/** A line that is drawn across a table. */
const RULE = /^\s*(-{4,}|={4,})\s*$/;

/** Where a table's rows are, and which of their fields to read. */
export interface Plan extends Pick<Layout, "above" | "delimiter"> {
  width: number;
  /** What gave the number of columns, for a message: "the header". */
  source: string;
  /** Whether a row may have more fields than `width`. */
  isRagged?: boolean;
  wanted: (Wanted & { optional?: boolean })[];
}

/** The numbers in each wanted column, and the place of each row. */
export function readRows(text: string, label: string, { above, delimiter, width, isRagged, source, wanted }: Plan) {
  let start = 0;
  for (let i = 0; i < above; i++) start = text.indexOf("\n", start) + 1 || text.length;
  // Comments go first, so that a quote in one opens no field. A spreadsheet's #N/A or #DIV/0! is no comment.
  const body = text.slice(start).replace(/^[ \t]*#(?!N\/A|[A-Z/0]+[!?]|#+[,;\t]).*/gm, "");
  const numbers = new NumberReader(label);
  const values = wanted.map((): number[] => []);
  const lines: number[] = [];
  // With these characters alone, whatever JavaScript reads as a number is one beyond doubt.
  const isPlain = delimiter !== ";" && !new RegExp(`[^-+.\\deE\\n${delimiter}]`).test(body);
  eachRow(body, delimiter, (fields, row) => {
    const line = above + 1 + row;
    if (!fields) throw new InputError(`${label}:${line}: a quote is misplaced or never closed.`);
    let count = fields.length;
    while (count > 0 && !fields[count - 1].trim()) count--;
    if (count === 0 || (row === 0 && fields.every(isUnit))) return;
    if (RULE.test(fields[0]) && fields.slice(0, count).every((field) => RULE.test(field))) return;
    if ((count > width && !isRagged) || fields.length < width) {
      const advice = count > width && delimiter === "," ? " With decimal commas, separate columns by semicolons." : "";
      const fault = `this row has ${count} ${count === 1 ? "value" : "values"}, and ${source} has ${width}`;
      throw new InputError(`${label}:${line}: ${fault}.${advice}`);
    }
    for (let k = 0; k < wanted.length; k++) {
      const { name, index, needed } = wanted[k];
      const value = fields[index] && (isPlain || !needed) ? Number(fields[index]) : Number.NaN;
      values[k].push(Number.isFinite(value) || !needed ? value : numbers.read(fields[index], name, line));
    }
    lines.push(line);
  });
  numbers.finish(delimiter);
  return { values: values.map((list) => new Float64Array(list)), placeOf: (row: number) => `${label}:${lines[row]}` };
}
