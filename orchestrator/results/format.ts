import type { Schema } from "apache-arrow";
import { radialPower } from "../axes.js";
import { InputError } from "../errors.js";
import { choosesColumns } from "../problem/schema/columns.js";
import { temperatureKeys } from "../problem/schema/states.js";
import type { Problem } from "../problem/types.js";
import { kindOf, SYSTEM_KEYS } from "../systems/index.js";

/** The latest version of each format. This release reads that one and all before. */
export const VERSIONS = { solution: 3, checkpoint: 3, summary: 2, sweep: 3, arrays: 2, ladder: 2, history: 1 };

/** Whether the gas has variables, or the problem has keys, that only version 3 of a solution or checkpoint knows. */
const needsThird = (problem: Problem): boolean =>
  Boolean(problem.velocities || SYSTEM_KEYS.includes(kindOf(problem).key) || temperatureKeys(problem).length) ||
  choosesColumns(problem);

/**
 * The version of a summary or a sweep that holds these problems. It is 2 only where a reader of version 1 would
 * misread one of them, or pass over a part of it.
 */
export function versionFor(problems: Problem[]): number {
  const needsSecond = ({ domain, tracers, gas_constant, gravity, cooling, history }: Problem) =>
    radialPower(domain) || domain.z || tracers?.length || gas_constant || gravity || cooling || history;
  return problems.some(needsSecond) || problems.some(needsThird) ? 2 : 1;
}

export type Format = keyof typeof VERSIONS;

export function checkVersion(source: string, format: Format, version: number): void {
  if (!Number.isInteger(version) || version < 1)
    throw new InputError(`${source} is damaged: it has no format version.`);
  if (version > VERSIONS[format]) {
    throw new InputError(
      `${source} has version ${version} of the ${format} format, and this aderdg reads up to ${VERSIONS[format]}. ` +
        "Install a later aderdg.",
    );
  }
}

/** The schema metadata of one of our Arrow files. Each entry of `content` is stored as JSON. */
export function metadataOf(format: Format, content: { problem: Problem; [key: string]: unknown }): Map<string, string> {
  const entries = Object.entries(content).map(([key, value]) => [`aderdg.${key}`, JSON.stringify(value)] as const);
  const version = Math.min(VERSIONS[format], needsThird(content.problem) ? 3 : versionFor([content.problem]));
  return new Map([["aderdg.format", format], ["aderdg.version", String(version)], ...entries]);
}

/** Refuses a schema that is not of this format, or is of a later version. */
export function checkFormat(source: string, { metadata, fields }: Schema, format: Format): void {
  const found = metadata.get("aderdg.format");
  if (found !== format) {
    const columns = fields.map(({ name }) => name).join(", ");
    const what = found ? `an aderdg ${found}` : "an Arrow table without aderdg's metadata";
    throw new InputError(`${source} is not an aderdg ${format}: it is ${what}, with the columns ${columns}.`);
  }
  checkVersion(source, format, Number(metadata.get("aderdg.version")));
}

/** An entry that `metadataOf` stored. */
export function storedIn<T>(source: string, { metadata }: Schema, key: string): T {
  try {
    return JSON.parse(metadata.get(`aderdg.${key}`) ?? "");
  } catch {
    throw new InputError(`${source} is damaged: its metadata has no readable aderdg.${key}.`);
  }
}
