import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { makeFolder } from "../run/folder.js";
import type { Case, Manifest, SweepRow } from "./types.js";

/** The file in a case's folder that has a line for each warning of its run, over all invocations. */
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

/**
 * Appends a warning to the file at once, since a run that is killed and resumed does not repeat the warnings of its
 * start.
 */
export function keepWarning(caseFolder: string, line: string): void {
  try {
    makeFolder(caseFolder);
    appendFileSync(join(caseFolder, WARNINGS_FILE), `${line}\n`);
  } catch {
    // The run's own next write will fail too, and say why.
  }
}

/**
 * The warnings of a case's planning and of its run, without repeats. The run gives some of the planning's again, but
 * begins them with the problem's name in place of a file and a line.
 */
export function allWarnings({ problem, warnings = [] }: Case, warned: string[]): string[] {
  const isRepeat = (line: string) =>
    line.startsWith(`${problem.name}: `) && warnings.some((known) => known.endsWith(line.slice(problem.name.length)));
  return [...new Set([...warnings, ...warned.filter((line) => !isRepeat(line))])];
}

export function plannedWarnings({ cases }: Manifest): Set<string> {
  return new Set(cases.flatMap(({ warnings = [] }) => warnings));
}

/**
 * Makes a function that passes on the warnings of a row. Cases tend to have the same warnings, so each is reported
 * once, with the first case that has it.
 */
export function warningTeller(
  onWarning?: (message: string) => void,
  warned = new Set<string>(),
): (row: SweepRow) => void {
  return ({ case: name, warnings }) => {
    for (const line of typeof warnings === "string" ? warnings.split("\n") : []) {
      if (!warned.has(line)) onWarning?.(`case ${name}: ${line}`);
      warned.add(line);
    }
  };
}
