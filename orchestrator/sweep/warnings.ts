import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { makeFolder } from "../run/folder.js";
import type { Case, Manifest, SweepRow } from "./types.js";

/** In a case's folder: a line for each warning of its run, over all its sittings. */
export const WARNINGS_FILE = "warnings.txt";

export function oneLine(message: string): string {
  return message.replace(/\s*\n\s*/g, " ");
}

export function readWarnings(caseFolder: string): string[] {
  try {
    return readFileSync(join(caseFolder, WARNINGS_FILE), "utf8").split("\n").filter(Boolean);
  } catch {
    return [];
  }
}

/** Writes it at once, since a run that is killed and resumed does not repeat what it found at its start. */
export function keepWarning(caseFolder: string, line: string): void {
  try {
    makeFolder(caseFolder);
    appendFileSync(join(caseFolder, WARNINGS_FILE), `${line}\n`);
  } catch {
    // The run's own next write will fail too, and say why.
  }
}

/** A case's run repeats what its planning found, but with the problem's name where the plan has a file's line. */
export function allWarnings({ problem, warnings = [] }: Case, heard: string[]): string[] {
  const isRepeat = (line: string) =>
    line.startsWith(`${problem.name}: `) && warnings.some((known) => known.endsWith(line.slice(problem.name.length)));
  return [...new Set([...warnings, ...heard.filter((line) => !isRepeat(line))])];
}

export function plannedWarnings({ cases }: Manifest): Set<string> {
  return new Set(cases.flatMap(({ warnings = [] }) => warnings));
}

/** Passes on the warnings of rows. Cases tend to share theirs, so each is told once, with the first case that has it. */
export function warningTeller(
  onWarning?: (message: string) => void,
  heard = new Set<string>(),
): (row: SweepRow) => void {
  return ({ case: name, warnings }) => {
    for (const line of typeof warnings === "string" ? warnings.split("\n") : []) {
      if (!heard.has(line)) onWarning?.(`case ${name}: ${line}`);
      heard.add(line);
    }
  };
}
