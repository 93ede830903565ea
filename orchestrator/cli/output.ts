import { causeOf, codeOf } from "../results/files.js";

export const EXIT = { done: 0, failed: 1, badInput: 2, interrupted: 130 };

let outputOpen = true;

/** A reader that leaves early, as `head` does, is no error, and a lost terminal must not end a run. */
export function guardStreams(): void {
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error) => {
    if (outputOpen && codeOf(error) !== "EPIPE") {
      note(`error: cannot write to standard output: ${causeOf(error)}.`);
      process.exitCode = EXIT.failed;
    }
    outputOpen = false;
  });
}

/** Text from users' files, with nothing left in it that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

/** A line of results, to standard output. */
export function print(line: string): void {
  if (outputOpen) process.stdout.write(`${printable(line)}\n`);
}

/** Long output, exactly as given and no faster than it is read. Stops if the reader leaves. */
export async function printAll(chunks: Iterable<string>): Promise<void> {
  for (const chunk of chunks) {
    if (!outputOpen || (await new Promise<unknown>((written) => process.stdout.write(chunk, written)))) return;
  }
}

/** A line of progress or advice, to standard error. It replaces a progress bar, which then draws itself again. */
export function note(line: string): void {
  process.stderr.write(`${isTerminal() ? CLEAR_LINE : ""}${printable(line)}\n`);
}

export function warn(message: string): void {
  note(`warning: ${message}`);
}

/** A path as it must be typed in a shell. */
export function shellWord(text: string): string {
  return /^[\w./:@+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export const CLEAR_LINE = "\r\x1b[K";

export function isTerminal(): boolean {
  return Boolean(process.stderr.isTTY) && process.env.TERM !== "dumb";
}

/** A number for people: whole numbers in full, others to four digits. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (Number.isInteger(value) && size < 1e9) return String(value);
  return size >= 1e-2 && size < 1e5 ? String(Number(value.toPrecision(4))) : value.toExponential(2);
}

export function formatDuration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const minutes = Math.round(whole / 60);
  if (minutes < 48 * 60) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  return `${formatNumber(Math.round(minutes / (24 * 60)))} days`;
}

export type TableCell = string | number | boolean | null | undefined;

/** Aligned columns under a header. A column of numbers is set to the right. */
export function formatTable(header: string[], rows: TableCell[][]): string {
  const show = (cell: TableCell) => (typeof cell === "number" ? formatNumber(cell) : String(cell ?? "-"));
  const lines = [header, ...rows].map((row) => row.map((cell) => show(cell).replace(/\s*[\n\t]\s*/g, " ")));
  const padders = header.map((_, k) => {
    const width = lines.reduce((widest, line) => Math.max(widest, line[k]?.length ?? 0), 0);
    const numeric = rows.some((row) => typeof row[k] === "number");
    return (text = "") => (numeric ? text.padStart(width) : text.padEnd(width));
  });
  const layOut = (line: string[]) => padders.map((pad, k) => pad(line[k])).join("  ");
  return lines.map((line) => layOut(line).trimEnd()).join("\n");
}
