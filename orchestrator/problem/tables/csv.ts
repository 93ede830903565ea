import { InputError } from "../../errors.js";
import { type ColumnOptions, type Columns, chooseColumns, plainHeading, SAY_WHICH } from "./columns.js";
import { layoutOf } from "./csv-layout.js";
import { type Plan, readRows } from "./csv-rows.js";
import { describeColumns } from "./sheet.js";
import { textSheet } from "./text-sheet.js";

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

function refuseHeadings(text: string, label: string): never {
  const [line, sheet] = [text.slice(0, text.search(/\S/)).split("\n").length, textSheet(text, label)];
  const advice = sheet.headers.length
    ? `${describeColumns(sheet)} ${SAY_WHICH}`
    : 'A table needs a line such as x,rho,u,p or x,y,rho,u,v,p above its numbers, or in a problem a key such as columns = ["x", "rho", "u", "p"] beside its file.';
  throw new InputError(`${label}:${line}: no header names a column "x". ${advice}`);
}

/** Reads the columns of a text table of states, in the dialect that it shows. */
export function parseCsv(text: string, label: string, options: ColumnOptions = {}): Columns {
  const { columns: names } = options;
  const { above, delimiter, headings } = layoutOf(text, label, names) ?? refuseHeadings(text, label);
  const header = names ? `${label}, as "columns" names it` : `${label}:${above}`;
  const { wanted, gather } = chooseColumns(headings, header, options);
  const width = names?.length ?? headings.findLastIndex(plainHeading) + 1;
  const source = names ? '"columns"' : "the header";
  const { values, placeOf } = readWithOptional(text, label, { above, delimiter, width, source, wanted });
  if (values[0].length < 2)
    throw new InputError(`${header}: a table needs two rows or more${names ? "" : " below its header"}.`);
  return gather(values, placeOf);
}
