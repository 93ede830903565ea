// A table whose headings mean nothing in advance. The problem's key `columns` says which of its columns to read.

import { listWords, quote } from "../suggest.js";

export interface Wanted {
  /** What a message calls the column. */
  name: string;
  index: number;
  /** If false, a field that is not a number is NaN and no fault. */
  needed: boolean;
}

export interface Sheet {
  /** The file's name. */
  label: string;
  width: number;
  /** Each way to read a line above the rows as a heading for each column, the likeliest first. */
  headers: string[][];
  read(wanted: Wanted[]): { values: Float64Array[]; placeOf(row: number): string };
}

/** A stellar model may have hundreds of columns. */
const MOST_LISTED = 40;

/** "The columns are "a" (1) and "b" (2).", for a message. */
export function describeColumns({ width, headers }: Sheet, headings: string[] | undefined = headers[0]): string {
  if (!headings) return `It has ${width} columns, and no line above them has a heading for each.`;
  const listed = headings.slice(0, MOST_LISTED).map((heading, index) => `${quote(heading)} (${index + 1})`);
  if (width > MOST_LISTED) listed.push(`${width - MOST_LISTED} more`);
  return `Its columns are ${listWords(listed, "and")}.`;
}

/** A heading as a name that an expression can use: "log(T)" becomes log_T. */
export const nameOfHeading = (heading: string): string =>
  heading
    .replace(/[^\p{L}\d_]+/gu, " ")
    .trim()
    .replaceAll(" ", "_");

/** The columns that a name may mean: those with that whole heading, or else with that heading before a unit. */
export function columnsNamed(name: string, headings: string[] = []): number[] {
  const withoutUnit = (heading: string) => nameOfHeading(heading.replace(/[[(].*/, ""));
  const [whole, short] = [nameOfHeading, withoutUnit].map((form) =>
    [...headings.keys()].filter((index) => form(headings[index]) === name),
  );
  return whole.length > 0 ? whole : short;
}

/** The same for a heading as it is written. An exact match wins, since "Z=-1" and "Z=1" have the same name. */
export function columnsHeaded(heading: string, headings: string[] = []): number[] {
  const exact = [...headings.keys()].filter((index) => headings[index] === heading.trim());
  if (exact.length > 0) return exact;
  const signsOf = (text: string) => text.replace(/[[(][^=]*$|[^-+]/g, "");
  return columnsNamed(nameOfHeading(heading), headings).filter(
    (index) => signsOf(headings[index]) === signsOf(heading),
  );
}

/** The reading of the header that has the most of these names. */
export function headerWith({ headers }: Sheet, names: string[]): string[] | undefined {
  const counts = headers.map((headings) => names.filter((name) => columnsNamed(name, headings).length > 0).length);
  return headers[counts.indexOf(Math.max(...counts))];
}
