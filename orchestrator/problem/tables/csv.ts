import { InputError } from "../../errors.js";
import { type ColumnOptions, type Columns, chooseColumns, plainHeading } from "./columns.js";
import { eachRow, type Layout, layoutOf } from "./csv-layout.js";
import { NumberReader } from "./csv-numbers.js";

/** A field of a row of units below the header: "cm", "[g/cm^3]", "1/s" or "-". */
const isUnit = (field: string) => !/^\s*([-+−.]*\d(?!\/)|#|[-+]?(nan|inf|n\/a))/i.test(field);

/** Where a table's rows are, and which of their fields to read. */
interface Plan extends Pick<Layout, "above" | "delimiter"> {
  width: number;
  /** What gave the number of columns, for a message: "the header". */
  source: string;
  wanted: { name: string; index: number; needed: boolean; optional?: boolean }[];
}

/** The numbers in each wanted column, and the place of each row. */
export function readRows(text: string, label: string, { above, delimiter, width, source, wanted }: Plan) {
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
    if (count > width || fields.length < width) {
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

/** Reads optional columns as strictly as the others. One that fails is all NaN, and does not spoil the table. */
function readWithOptional(text: string, label: string, plan: Plan): ReturnType<typeof readRows> {
  const optional = plan.wanted.filter((column) => column.optional);
  const reading = (chosen: Plan["wanted"]) => {
    const wanted = plan.wanted.map((column) => ({ ...column, needed: column.needed || chosen.includes(column) }));
    const read = readRows(text, label, { ...plan, wanted });
    for (const column of optional)
      if (!chosen.includes(column)) read.values[plan.wanted.indexOf(column)].fill(Number.NaN);
    return read;
  };
  const attempts =
    optional.length > 1 ? [optional, ...optional.map((column) => [column])] : optional.map(() => optional);
  for (const chosen of attempts) {
    try {
      return reading(chosen);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return reading([]);
}

/** Reads the columns of a text table of states, in the dialect that it shows. */
export function parseCsv(text: string, label: string, options: ColumnOptions = {}): Columns {
  const { columns: names } = options;
  const { above, delimiter, headings } = layoutOf(text, label, names);
  const header = names ? `${label}, as "columns" names it` : `${label}:${above}`;
  const { wanted, gather } = chooseColumns(headings, header, options);
  const width = names?.length ?? headings.findLastIndex(plainHeading) + 1;
  const source = names ? '"columns"' : "the header";
  const { values, placeOf } = readWithOptional(text, label, { above, delimiter, width, source, wanted });
  if (values[0].length < 2)
    throw new InputError(`${header}: a table needs two rows or more${names ? "" : " below its header"}.`);
  return gather(values, placeOf);
}
