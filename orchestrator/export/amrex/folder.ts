// Puts plotfiles in the user's folder. They are written in a hidden folder first, so an export that fails leaves the
// earlier one whole. Only files that an earlier export wrote are ever removed.

import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError, RunError } from "../../errors.js";
import { causeOf } from "../../results/files.js";
import { isFolder } from "../../results/solution.js";
import { renameWithRetries } from "../../runtime/rename.js";
import { SIGNATURE } from "./plotfile.js";

/** ParaView recognises a plotfile by the "plt" that starts its name. */
export const seriesName = (number: number): string => `plt${String(number).padStart(5, "0")}`;

const SERIES_NAME = /^plt\d{5}$/;
const STAGING_NAME = /^\.aderdg-export-\w{6}$/;
const PART_NAME = /^(Header|job_info|Level_\d+)$/;

const namesIn = (folder: string, pattern: RegExp) => readdirSync(folder).filter((name) => pattern.test(name));

/** The folder and the plotfiles of a series within it, once it is certain that none is another program's. */
function replaceableIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  const checked = (path: string) => {
    if (!isFolder(path)) throw new InputError(`cannot write a plotfile to ${path}: it is a file, not a folder.`);
    const [part] = namesIn(path, PART_NAME);
    const info = join(path, "job_info");
    if (!part || (existsSync(info) && readFileSync(info, "utf8").startsWith(SIGNATURE))) return path;
    throw new InputError(`${path} holds a ${part} that aderdg did not write. Choose another folder.`);
  };
  return [checked(folder), ...namesIn(folder, SERIES_NAME).map((name) => checked(join(folder, name)))];
}

/** job_info is removed last and moved in first, so that even half a plotfile is known to be ours. */
const partsOf = (folder: string) => namesIn(folder, PART_NAME).sort();

function moveParts(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const part of partsOf(from).reverse()) renameWithRetries(join(from, part), join(to, part));
}

/**
 * Has `write` make a plotfile for each name, and puts them in `folder` in the place of any earlier export.
 * The name "" stands for the folder itself. Returns the plotfiles' paths.
 */
export async function replacePlotfiles(
  folder: string,
  names: string[],
  write: (path: string, number: number) => Promise<void>,
): Promise<string[]> {
  let [made, staging]: (string | undefined)[] = [];
  try {
    const earlier = replaceableIn(folder);
    made = mkdirSync(folder, { recursive: true });
    // An export that was killed leaves its hidden folder behind.
    for (const name of namesIn(folder, STAGING_NAME)) rmSync(join(folder, name), { recursive: true });
    staging = mkdtempSync(join(folder, ".aderdg-export-"));
    for (const [k, name] of names.entries()) await write(join(staging, name), k);
    for (const path of earlier) {
      for (const part of partsOf(path)) rmSync(join(path, part), { recursive: true });
      if (readdirSync(path).length === 0) rmdirSync(path);
    }
    for (const name of names) moveParts(join(staging, name), join(folder, name));
    return names.map((name) => join(folder, name));
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    throw new RunError(`cannot write ${folder}: ${causeOf(error)}.`, { cause: error });
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true });
    if (made && readdirSync(folder).length === 0) rmdirSync(folder);
  }
}
