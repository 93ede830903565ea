import { InputError } from "../errors.js";
import { keyName } from "../problem/keys.js";
import { isTable } from "../problem/schema/document.js";
import { type CasesFile, leavesOf, readCasesFile } from "./cases-file.js";
import { axisOf, canonicalKey, combine, PROBLEM_FLAGS, RUN_KEYS, type Setting } from "./settings.js";
import type { SweepOptions } from "./types.js";

/** The cases that the options ask for, before any is validated. */
export interface Family {
  /** The settings that a file of cases fixes. The options override these, and a case's own settings override both. */
  fixed: Setting[];
  cases: Setting[][];
}

function listed(cases: SweepOptions["cases"]): CasesFile {
  if (cases === undefined) return { fixed: [], axes: [] };
  if (typeof cases === "string") return readCasesFile(cases);
  if (cases.length === 0 || !cases.every(isTable)) {
    throw new InputError("cases must be a list of one object or more, as in [{ degree: 2 }, { degree: 4 }].");
  }
  const settingsOf = (table: Record<string, unknown>, k: number) =>
    leavesOf(table).map(([path, value]) => ({ key: canonicalKey(keyName(path)), value, where: `cases[${k}]` }));
  return { fixed: [], axes: [cases.map(settingsOf)] };
}

/** The keys that the options fix for every case. */
export function fixedKeys(options: SweepOptions): string[] {
  const { set = [] } = options;
  const assigned = Array.isArray(set) ? set.map((text) => text.split("=")[0]) : Object.keys(set);
  const flags = [...Object.values(PROBLEM_FLAGS), ...RUN_KEYS];
  return [...assigned, ...flags.filter((name) => options[name as keyof SweepOptions] !== undefined)].map(canonicalKey);
}

export function expand(options: SweepOptions): Family {
  const { fixed, axes } = listed(options.cases);
  const taken = fixedKeys(options);
  for (const [key, values] of Object.entries(options.vary ?? {})) {
    if (taken.includes(canonicalKey(key))) {
      throw new InputError(`--vary ${key}: ${key} is both varied and fixed. Leave one of the two out.`);
    }
    axes.push(axisOf(key, values, `--vary ${key}`));
  }
  if (axes.length === 0) {
    throw new InputError("a sweep needs cases. Give --vary KEY=A,B,C, or --cases with a TOML file that lists them.");
  }
  return { fixed: fixed.filter(({ key }) => !taken.includes(key)), cases: combine(axes) };
}
