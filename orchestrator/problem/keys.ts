import { InputError } from "../errors.js";
import type { Problem } from "./types.js";

/** The keys that lead to a setting: `["mesh", "refine", 0, "level"]`. */
export type KeyPath = (string | number)[];

/** Says where a setting came from: "blast.toml:14" or "--degree". */
export type Locator = (path: KeyPath) => string;

/** A fault in one setting. `locating` adds the file and line, or the flag, that the setting came from. */
export class SettingError extends InputError {
  constructor(
    readonly path: KeyPath,
    message: string,
  ) {
    super(message);
  }
}

/** Runs `work`, and puts the place in front of a `SettingError`'s message. */
export function locating<T>(locate: Locator, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof SettingError ? new InputError(`${locate(error.path)}: ${error.message}`) : error;
  }
}

/**
 * Each problem's locator. It is kept outside the problem, so that what is stored does not depend on the file's name.
 */
export const locators = new WeakMap<object, Locator>();

export function locatorOf(problem: Partial<Pick<Problem, "name">>): Locator {
  return locators.get(problem) ?? (() => (typeof problem.name === "string" ? problem.name : "problem"));
}

/** `mesh.refine[0].level`. */
export function keyName(path: KeyPath): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : i ? `.${key}` : key)).join("");
}

/** Reads `mesh.refine[0].level` and `mesh.refine.0.level`. */
export function parseKey(name: string): KeyPath {
  const keys = name.replace(/\[(\d+)\]/g, ".$1").split(".");
  return keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key.trim()));
}

/** A key or a word, whatever its case and whether it has hyphens or underscores. */
export function plainKey(key: string): string {
  return key.trim().toLowerCase().replace(/[-\s]/g, "_");
}

export function startsWith(path: KeyPath, prefix: KeyPath): boolean {
  return prefix.every((key, i) => key === path[i]);
}
