import { InputError } from "../../errors.js";
import { quote } from "../suggest.js";

/** Fortran writes D for E, and leaves the letter out before an exponent of three digits: 1.5-100. */
export const NUMBER = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)([eEdD][-+]?\d+|(?<=\.\d+)[-+]\d{3})?$/;

/** What 1,000 and 1.000 look like when the mark separates thousands. */
const GROUPED = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Reads numbers with a decimal point or a decimal comma, and refuses a file that leaves in doubt which it has. */
export class NumberReader {
  private readonly decimalMarks = new Set<string>();
  /** For each mark, the first number in which it could be either a decimal mark or a separator of thousands. */
  private readonly doubtful = new Map<string, string>();

  constructor(private readonly label: string) {}

  read(field: string, name: string, line: number): number {
    const text = field
      .trim()
      .replace(/^"(.*)"$/, "$1")
      .replaceAll("−", "-");
    const value = NUMBER.test(text) ? Number(text.replace(",", ".").replace(/d|(?<=\d)(?=[-+])/i, "e")) : Number.NaN;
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
