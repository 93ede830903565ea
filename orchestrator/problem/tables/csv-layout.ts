// How a text table is laid out: where its header is, and what separates its columns.

import { createRequire } from "node:module";
import { InputError } from "../../errors.js";
import { LIMITS } from "../limits.js";
import { quote } from "../suggest.js";
import { meaningOf, plainHeading } from "./columns.js";
import { NUMBER } from "./csv-numbers.js";

export interface Layout {
  /** How many lines stand above the rows, the header's included. */
  above: number;
  delimiter: string;
  headings: string[];
}

export const DELIMITERS = [",", ";", "\t", "|", " "];

/** Loaded on first use, since every program that imports the library would wait for it. */
let papa: typeof import("papaparse") | undefined;

/** Visits each row with its line, counted from 0. A row whose quotes are wrong has no fields. */
export function eachRow(
  text: string,
  delimiter: string,
  visit: (fields: string[] | undefined, line: number) => void,
): void {
  papa ??= createRequire(import.meta.url)("papaparse") as typeof import("papaparse");
  // In a table that is laid out in columns, a run of blanks is one delimiter.
  const rows = delimiter === " " ? text.replace(/[^\S\n]{2,}|[^\S\n ]/g, " ").replace(/^ | $/gm, "") : text;
  const isQuoted = text.includes('"');
  let line = 0;
  const chunk = ({ data, errors }: import("papaparse").ParseResult<string[]>) => {
    const broken = new Set(errors.map(({ row }) => row));
    for (let row = 0; row < data.length; row++) {
      visit(broken.has(row) ? undefined : data[row], line);
      line += isQuoted ? data[row].join("").split("\n").length : 1;
    }
  };
  // Its declarations allow chunks for files alone.
  papa.parse(rows, { delimiter, newline: "\n", chunkSize: 2 ** 18, chunk } as import("papaparse").ParseConfig);
}

/** The fields of a line, without the empty ones at its end. */
export function fieldsOf(line: string, delimiter: string): string[] {
  let found: string[] = [];
  eachRow(line, delimiter, (fields = []) => {
    found = fields;
  });
  return found.slice(0, found.findLastIndex((field) => field.trim()) + 1);
}

/** Each way to split a row, with how many numbers it gives. */
export function splitsOf(line: string) {
  return DELIMITERS.map((delimiter) => {
    const fields = fieldsOf(line, delimiter);
    const numbers = fields.filter((field) => NUMBER.test(field.trim().replaceAll("−", "-"))).length;
    return { delimiter, width: fields.length, numbers };
  }).sort((a, b) => b.numbers - a.numbers);
}

function isRowOfNumbers(line: string): boolean {
  if (/^\s*#/.test(line)) return false;
  return splitsOf(line).some(({ numbers, width }) => numbers >= 2 && 2 * numbers > width);
}

const PROSE = /^(=|and|against|are|as|at|by|for|from|in|is|of|on|the|versus|vs\.?|with)$|[,;:]$/;

export const isProse = (words: string[]): boolean => words.some((word) => PROSE.test(word));

/** A line that may be the header, read in one way. */
interface Candidate extends Layout {
  /** How many of x, y and the variables it names. */
  known: number;
  /** It reads as a sentence about the columns, which may have as many words by chance. */
  isSentence: boolean;
}

/** A header's line as it stands, then without a comment's mark, a label such as "columns:", or columns' numbers. */
export function formsOf(line: string): string[] {
  const bare = line
    .replace(/^\s*(#+|%+|!|\/\/)/, "")
    .replace(/\[\d+\]=?|(?<![\w.])\d+[:=](?=\s*\p{L})/gu, " ")
    .replace(/^[^:=,;]*[:=]/, "")
    .replace(/^\s*[[(](.*)[\])]\s*$/, "$1");
  return [line, bare];
}

function candidatesIn(line: string, above: number): Candidate[] {
  return formsOf(line).flatMap((form) =>
    DELIMITERS.flatMap((delimiter) => {
      const bare = delimiter === " " ? form.replace(/^\s*#|\s[[(][^[(\])]*[\])]/g, "") : form;
      const headings = fieldsOf(bare, delimiter);
      const names = new Set(headings.flatMap((heading) => meaningOf(plainHeading(heading)) ?? []));
      const isSentence = delimiter === " " && isProse(headings);
      return names.has("x") ? { above, delimiter, headings, known: names.size, isSentence } : [];
    }),
  );
}

/** The delimiter that gives the first row below a header a value for each heading. The header's own is preferred. */
function fittingDelimiter({ above, delimiter, headings, known }: Candidate, lines: string[]): string | undefined {
  const row = lines.find((line, i) => i >= above && /^(?!\s*#)(.*[,;|\s"])?[-+−.]*\d(?!\/)/.test(line));
  const fits = splitsOf(row ?? "").filter(({ width, numbers }) => width === headings.length && numbers >= known);
  return (fits.find((split) => split.delimiter === delimiter) ?? fits[0])?.delimiter;
}

/**
 * The header is the line that names the most columns, among those with as many fields as the rows. Of equals, the last
 * wins, and a line with the rows' own delimiter is preferred. A sentence is taken only as a last resort.
 */
function findHeader(lines: string[]): Candidate | undefined {
  const all: Candidate[] = [];
  for (const [index, line] of lines.slice(0, LIMITS.headerLines).entries()) {
    if (all.length && /^[\s"]*[-+.]?\d/.test(line)) break;
    if (/x/i.test(line)) all.push(...candidatesIn(line, index + 1));
  }
  all.sort((a, b) => b.known - a.known || b.above - a.above);
  const plain = all.filter(({ known, isSentence }) => known > 1 && !isSentence);
  const delimiters = plain.map((candidate) => fittingDelimiter(candidate, lines));
  const native = plain.find(({ delimiter }, k) => delimiter === delimiters[k]);
  const k = delimiters.findIndex(Boolean);
  return native ?? (k >= 0 ? { ...plain[k], delimiter: delimiters[k] as string } : (plain[0] ?? all[0]));
}

export const headOf = (text: string): string[] => text.slice(0, 2 ** 20).split("\n", 10 * LIMITS.headerLines);

/** The index of the first row of numbers, or -1. `what` names what the caller is looking for, in a message. */
export function firstRowIn(lines: string[], label: string, what: string): number {
  if (!lines.some((line) => line.trim())) throw new InputError(`${label}: the file is empty.`);
  const above = lines.slice(0, LIMITS.headerLines + 1).findIndex(isRowOfNumbers);
  if (above < 0 && lines.length > LIMITS.headerLines + 1) {
    throw new InputError(
      `${label}: there is no ${what} in the first ${LIMITS.headerLines} lines, which is the limit. Remove some of the lines above it.`,
    );
  }
  return above;
}

/** For a table of `count` columns that needs no header. All above its first row of numbers is passed over. */
export function rowsLayoutOf(text: string, label: string, count: number): Omit<Layout, "headings"> {
  const lines = headOf(text);
  const above = firstRowIn(lines, label, "row of numbers");
  if (above < 0) {
    const last = lines.findLastIndex((line) => line.trim());
    throw new InputError(
      `${label}:${last + 1}: there is no row of ${count} numbers. This one is ${quote(lines[last])}.`,
    );
  }
  const splits = splitsOf(lines[above]);
  const { delimiter } = splits.find(({ width, numbers }) => width === count && numbers >= 2) ?? splits[0];
  return { above, delimiter };
}

/** Finds the header, unless `names` stand in for it. Undefined if no line names a column x. */
export function layoutOf(text: string, label: string, names?: string[]): Layout | undefined {
  if (names) return { ...rowsLayoutOf(text, label, names.length), headings: names };
  const lines = headOf(text);
  const header = findHeader(lines);
  if (header && header.known > 1) return header;
  firstRowIn(lines, label, "header");
  return header;
}
