import { isUtf8 } from "node:buffer";
import { closeSync, existsSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { InputError } from "../errors.js";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** Reads up to `count` bytes. It reads until the data end, since a pipe or a device reports no size. */
export function readBytes(path: string, count: number): Buffer {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    const size = Math.min(count, fstatSync(file).size || 2 ** 20);
    const chunks: Buffer[] = [];
    for (let left = count; left > 0; ) {
      const chunk = Buffer.allocUnsafe(Math.min(size, left));
      const length = readSync(file, chunk);
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
      left -= length;
    }
    return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: cannot be read: ${REASONS[code] ?? message}.`);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

const FORMATS: [start: string, name: string][] = [
  ["PAR1", "a Parquet file"],
  ["FEA1", "a Feather file of version 1"],
  ["\xff\xff\xff\xff", "an Arrow stream"],
  ["\x89HDF", "an HDF5 file"],
  ["\x93NUMPY", "a NumPy array"],
  ["\x1f\x8b", "a gzip archive"],
];

/** Recognises the common formats of tables that aderdg does not read, and refuses them by name. */
export function refuseOtherFormat(path: string, bytes: Buffer): void {
  const name = FORMATS.find(([start]) => bytes.toString("latin1", 0, start.length) === start)?.[1];
  if (name)
    throw new InputError(
      `${path} is ${name}, which aderdg does not read. Save it as CSV, or as an Arrow file (Feather version 2).`,
    );
}

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a byte-order mark, UTF-16 is recognised by the zero byte in each ASCII character.
  const head = bytes.subarray(0, 512);
  const zeros = (parity: number) => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(1) > head.length / 4) return "utf-16le";
  return zeros(0) > head.length / 4 ? "utf-16be" : "utf-8";
}

/** Drops byte-order marks, DOS's end-of-file mark and Markdown's fences, and ends every line with a line feed. */
export function cleanText(text: string): string {
  return text
    .slice(0, text.endsWith("\x1a") ? -1 : undefined)
    .replaceAll("\ufeff", "")
    .replace(/\r\r?\n|\r/g, "\n")
    .replace(/^```\w*$/gm, "");
}

/** Reads UTF-16 of either byte order, or UTF-8 with Windows-1252 for any word that is not valid in it. */
function decode(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  if (encoding !== "utf-8" || isUtf8(bytes)) return new TextDecoder(encoding).decode(bytes);
  const windows = new TextDecoder("windows-1252");
  return bytes.toString("latin1").replace(/[\x80-\xff]+/g, (letters) => {
    const run = Buffer.from(letters, "latin1");
    // Streaming avoids a shortcut in some versions of Node that reads this encoding as Latin-1.
    return isUtf8(run) ? run.toString() : windows.decode(run, { stream: true });
  });
}

export function checkSize(label: string, bytes: number, limit: number): void {
  if (bytes > limit) throw new InputError(`${label}: the file is larger than the limit of ${limit / 2 ** 20} MiB.`);
}

/** A text file of `limit` bytes at most, however it was saved. */
export function readText(path: string, limit: number): string {
  // Checking the size first refuses a huge file without reading it.
  if (existsSync(path)) checkSize(path, statSync(path).size, limit);
  const bytes = readBytes(path, limit + 1);
  checkSize(path, bytes.length, limit);
  const isBinary = encodingOf(bytes) === "utf-8" && bytes.includes(0);
  const text = isBinary ? "\0" : decode(bytes);
  if (!text.includes("\0")) return cleanText(text);
  refuseOtherFormat(path, bytes);
  throw new InputError(`${path}: this is not a text file. Save it as plain text, in UTF-8.`);
}
