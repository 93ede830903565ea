// Finds the rows and the headings of a text table from its layout alone, since it is not known what the headings say.

import { InputError } from "../../errors.js";
import { DELIMITERS, fieldsOf, firstRowIn, formsOf, headOf, isProse, splitsOf } from "./csv-layout.js";
import { NUMBER } from "./csv-numbers.js";
import { readRows } from "./csv-rows.js";
import type { Sheet } from "./sheet.js";

/** A line, split in the way that gives the most numbers. */
interface Line {
  index: number;
  delimiter: string;
  fields: string[];
  isRow: boolean;
  startsWithNumber: boolean;
}

const isNumber = (field = "") => NUMBER.test(field.replaceAll("−", "-"));

function lineOf(text: string, index: number): Line {
  // Tabs are preferred where they serve, since the fields between them may have blanks and commas of their own.
  const tabbed = fieldsOf(text, "\t").map((field) => field.trim());
  const hasTabs = tabbed.slice(0, 2).filter(isNumber).length === 2 && !text.includes("\t\t");
  const { delimiter, numbers } = hasTabs ? { delimiter: "\t", numbers: tabbed.length } : splitsOf(text)[0];
  const fields = fieldsOf(text, delimiter).map((field) => field.trim());
  const isRow = !/^\s*#/.test(text) && numbers >= 2 && 2 * numbers >= fields.filter(Boolean).length;
  return { index, delimiter, fields, isRow, startsWithNumber: isNumber(fields[0]) };
}

/** Whether a line numbers the columns: 1, 2, 3 and so on. */
const isNumbering = (line?: Line) => line?.isRow && line.fields.every((field, k) => field === String(k + 1));

const hasOnlyIntegers = ({ fields }: Pick<Line, "fields">) => fields.every((field) => /^\d+$/.test(field));

/**
 * Passes over the blocks of single values that MESA writes first. Each has a line of column numbers, a line of names and
 * one line of values. The table itself starts with the same two lines.
 */
function afterPreamble(lines: Line[]): Line[] {
  const startsBlock = (k: number) => isNumbering(lines[k]) && lines[k + 1]?.startsWithNumber === false;
  let start = lines.findIndex(({ isRow }) => isRow);
  if (!startsBlock(start)) return lines;
  while (startsBlock(start + 3)) start += 3;
  return lines.slice(start + 1);
}

/** The first row of the data. A line of numbers may also count the rows, number the columns, or head them. */
function firstRowOf(lines: Line[]): Line | undefined {
  const all = lines.filter(({ isRow }) => isRow);
  const numeric = all.filter(({ startsWithNumber }) => startsWithNumber);
  const [first, second] = 2 * numeric.length >= all.length ? numeric : all;
  if (!second || !hasOnlyIntegers(first) || hasOnlyIntegers(second)) return first;
  const isData = first.fields.length >= second.fields.length && !(isNumbering(first) && first.fields.length > 2);
  return isData ? first : second;
}

/** What stands for a missing number, and a number with words around it. */
const NO_HEADING = /^(nan|inf(inity)?|n\/?a|null|none|#[A-Z/0]+[!?]|#N\/A)$|\s[-+−.]*\p{Nd}/iu;

/** Whether a line above the first sound row is a row with a fault. It must be reported, and not taken for a title. */
function isFaultyRow(text: string, { delimiter, fields }: Line): boolean {
  const own = fieldsOf(text.replaceAll('"', ""), delimiter).map((field) => field.trim());
  const numbers = own.filter(isNumber).length;
  if (numbers === 0 || hasOnlyIntegers({ fields: own })) return false;
  if (2 * numbers < own.length && own.length !== fields.length) return false;
  return !/^[\p{L}#%!]/u.test(own[0]) || (NO_HEADING.test(own[0]) && !/^#\s/.test(own[0]));
}

/** Tabs that only align a table leave empty fields, which are no columns unless the header names them. */
function withoutAlignment(first: Line, head: string[]): Line {
  if (first.delimiter !== "\t") return first;
  const header = fieldsOf(head.slice(0, first.index).findLast((line) => /\p{L}.*\t.*\p{L}/u.test(line)) ?? "", "\t");
  const isAligned = first.fields.some(
    (field, k) => !field && !(header[k]?.trim() && header.length === first.fields.length),
  );
  return isAligned ? { ...first, delimiter: " ", fields: fieldsOf(head[first.index], " ") } : first;
}

/** The ways to split a header. Between blanks, a heading may have a blank of its own, as in "log T" or "T [K]". */
function splitsOfHeader(text: string): string[][] {
  const joined = text.replace(/\s+(?=[[(])|(?<=\b(?:log|log10|lg|ln))\s+|(?<=[[(][^[(\])]{0,40})\s+/gi, "\0");
  const ways = [
    ...DELIMITERS.map((delimiter) => fieldsOf(text, delimiter)),
    text.trim().split(/\s{2,}/),
    fieldsOf(joined, " "),
  ];
  return ways.map((headings) => headings.map((heading) => heading.replaceAll("\0", " ").trim()));
}

/** Headers near the rows come first, but sentences and lines of units come last. */
function headersIn(lines: string[], width: number): string[][] {
  const headers = lines
    .toReversed()
    .flatMap((line) => formsOf(line).toSorted((a, b) => Number(/^\s*[#%!]/.test(a)) - Number(/^\s*[#%!]/.test(b))))
    .flatMap(splitsOfHeader)
    .filter((headings) => headings.length === width && /\p{L}/u.test(headings.join("")));
  const isUnit = (heading: string) => /^([[(].*|K|cm|-+|erg\b.*)$/.test(heading);
  const doubt = (headings: string[]) => Number(isProse(headings) || headings.some(isUnit));
  return headers.sort((a, b) => doubt(a) - doubt(b));
}

/** Enough lines to hold the header and some rows below it. */
const HEAD_LINES = 260;

export function textSheet(text: string, label: string): Sheet {
  const head = headOf(text).slice(0, HEAD_LINES);
  const lines = afterPreamble(head.flatMap((line, index) => (line.trim() ? lineOf(line, index) : [])));
  const found = firstRowOf(lines);
  if (!found) {
    firstRowIn(head, label, "row of numbers");
    throw new InputError(`${label}: there is no row of numbers.`);
  }
  const first = withoutAlignment(found, head);
  const { delimiter } = first;
  const start = head.slice(0, first.index).findLastIndex((line) => line.trim() && !isFaultyRow(line, first)) + 1;
  const titles = head.slice(lines[0].index, start);
  // Cloudy follows the named columns of each row with a varying number of others. Only tabs keep those apart for sure.
  const named = delimiter === "\t" ? fieldsOf(titles.at(-1) ?? "", "\t").length : 0;
  const isRagged = named >= 2 && /^#\p{L}/u.test(titles.at(-1) ?? "") && named <= first.fields.length;
  // The first row may end in empty fields, which count as columns where the header or another row fills them.
  const filled = [...titles.slice(-1), ...head.slice(start)].map((line) => fieldsOf(line, delimiter).length);
  const room = delimiter === " " ? 0 : head[first.index].split(delimiter).length;
  const width = isRagged ? named : Math.max(first.fields.length, ...filled.filter((count) => count <= room));
  return {
    label,
    width,
    headers: headersIn(titles, width),
    read: (wanted) =>
      readRows(text, label, { above: start, delimiter, width, isRagged, source: `line ${first.index + 1}`, wanted }),
  };
}
