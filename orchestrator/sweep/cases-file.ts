import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "../errors.js";
import { type KeyPath, keyName, plainKey } from "../problem/keys.js";
import { isTable, PACKAGED } from "../problem/schema/document.js";
import { readToml } from "../problem/schema/toml.js";
import { didYouMean, listWords, quote } from "../problem/suggest.js";
import { findBuiltIn } from "../setup/load.js";
import { axisOf, canonicalKey, type Setting } from "./settings.js";

const CASES_FORMAT = 1;
const KEYS = ["format", "problem", "fixed", "vary", "case"];

export interface CasesFile {
  fixed: Setting[];
  /** The [[case]] blocks, then each key of [vary]. */
  axes: Setting[][][];
}

/** The values inside nested tables, each with its path of keys. */
export function leavesOf(table: Record<string, unknown>, path: KeyPath = []): [KeyPath, unknown][] {
  return Object.entries(table).flatMap(([key, value]): [KeyPath, unknown][] => {
    if (value === undefined) return [];
    return isTable(value) ? leavesOf(value, [...path, key]) : [[[...path, key], value]];
  });
}

/** Resolves a setting that is a path, relative to the folder of the file of cases. */
function anchored({ key, value, where }: Setting, folder: string): Setting {
  if (typeof value !== "string" || value.startsWith(PACKAGED)) return { key, value, where };
  const isProblemFile =
    key === "problem" && !findBuiltIn(value) && (existsSync(resolve(folder, value)) || /[./]/.test(value));
  return { key, value: isProblemFile || key.endsWith(".file") ? resolve(folder, value) : value, where };
}

export function readCasesFile(path: string): CasesFile {
  const { data, lineOf } = readToml(path);
  const at = (keys: KeyPath) => [path, lineOf(keys)].filter(Boolean).join(":");
  const anchor = (setting: Setting) => anchored(setting, dirname(path));
  const entriesOf = (table: unknown, keys: KeyPath) => {
    if (!isTable(table)) throw new InputError(`${at(keys)}: ${keys[0]} must be a table of settings.`);
    return leavesOf(table).map(([inner, value]) => ({ key: keyName(inner), value, where: at([...keys, ...inner]) }));
  };
  const settingsOf = (table: unknown, keys: KeyPath) =>
    entriesOf(table, keys).map((entry) => anchor({ ...entry, key: canonicalKey(entry.key) }));

  const file: CasesFile = { fixed: [], axes: [] };
  const { format = CASES_FORMAT } = data;
  if (format !== CASES_FORMAT) {
    const fault = `this list of cases has format ${format}, and this aderdg reads format ${CASES_FORMAT}`;
    throw new InputError(`${at(["format"])}: ${fault}.`);
  }
  for (const [written, value] of Object.entries(data)) {
    const key = plainKey(written).replace(/^cases$/, "case");
    if (key === "problem") file.fixed.push(...settingsOf({ [written]: value }, []));
    else if (key === "fixed") file.fixed.push(...settingsOf(value, [written]));
    else if (key === "case") file.axes.unshift([value].flat().map((block, k) => settingsOf(block, [written, k])));
    else if (key === "vary") {
      for (const entry of entriesOf(value, [written])) {
        file.axes.push(axisOf(entry.key, entry.value, entry.where).map((settings) => settings.map(anchor)));
      }
    } else if (key !== "format") {
      const advice = `The keys here are ${listWords(KEYS, "and")}. A setting of every case goes in [fixed].`;
      throw new InputError(`${at([written])}: unknown key ${quote(written)}.${didYouMean(written, KEYS)} ${advice}`);
    }
  }
  if (file.axes.length === 0 || file.axes[0].length === 0) {
    throw new InputError(`${path}: the file lists no cases. Give [[case]] blocks, or lists of values in [vary].`);
  }
  return file;
}
