import { basename } from "node:path";
import { packagePath } from "../paths.js";
import { PACKAGED } from "./schema/document.js";
import { readBytes } from "./text.js";

/** Where a problem's `file` is on this machine. */
export function filePath(file: string): string {
  if (!file.startsWith(PACKAGED)) return file;
  return packagePath("benchmarks", "reference", basename(file.slice(PACKAGED.length)));
}

/** Judges by the name as well as the first bytes, so that a damaged result is not taken for a CSV table. */
export function isArrowFile(path: string): boolean {
  return /\.arrow$/i.test(path) || readBytes(path, 6).toString("latin1") === "ARROW1";
}
