// Keeps a study in a result folder. The best run so far lies there as an ordinary result, except that its summary is
// written only when the study ends. The run that is under way has a folder of its own inside.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../errors.js";
import { causeOf, writeWhole } from "../../results/files.js";
import { checkVersion } from "../../results/format.js";
import { SUMMARY_FILE } from "../../results/summary.js";
import { renameWithRetries } from "../../runtime/rename.js";
import { NEXT_RUN_FOLDER, PICTURE_FILE, type ResultFolder, resultsAmong, STUDY_FILE } from "../folder.js";
import type { Study } from "./types.js";

export function readStudy(folder: ResultFolder): Study {
  const path = folder.file(STUDY_FILE);
  let stored: Study & { version: number };
  try {
    stored = JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    if (error instanceof SyntaxError) throw new InputError(`${path} is damaged: it is not valid JSON.`);
    throw new InputError(`cannot read ${path}: ${causeOf(error)}.`);
  }
  checkVersion(path, "ladder", stored?.version);
  const { version: _, ...study } = stored;
  if (!study.problem?.mesh || !Array.isArray(study.steps) || !Array.isArray(study.kept) || !(study.asked > 0)) {
    throw new InputError(`${path} is damaged: it does not list the runs towards an accuracy.`);
  }
  return study;
}

/** Writes the study's record. If a run has just finished, its files then replace those of the run before. */
export async function saveStudy(folder: ResultFolder, study: Study): Promise<void> {
  // A reader of version 1 would take the differences of any quantity for those of the density.
  const text = `${JSON.stringify({ version: study.of === undefined ? 1 : 2, ...study })}\n`;
  await writeWhole(folder.file(STUDY_FILE), text, { durable: study.seconds >= 1 });
  if (!study.started) promote(folder);
}

/** Moves the finished run over the one before it. A kill may cut that short, and it is then done again. */
export function promote(folder: ResultFolder): void {
  const next = folder.file(NEXT_RUN_FOLDER);
  if (existsSync(join(next, SUMMARY_FILE))) {
    folder.remove([PICTURE_FILE]);
    for (const name of resultsAmong(readdirSync(next))) {
      if (name !== SUMMARY_FILE) renameWithRetries(join(next, name), folder.file(name));
    }
  }
  folder.remove([NEXT_RUN_FOLDER]);
}
