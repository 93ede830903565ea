// Checks each key `columns` of a problem, as far as that is possible without its file.

import { AXES } from "../../axes.js";
import { VARIABLES } from "../../systems/state.js";
import { type KeyPath, keyName, SettingError } from "../keys.js";
import { didYouMean, listWords, quote } from "../suggest.js";
import type { ColumnOptions } from "../tables/columns.js";
import { type Conversion, checkConversion, expressionsIn } from "../tables/expressions.js";
import type { Problem, TableColumns } from "../types.js";
import { matches, valueAt } from "./document.js";

/** The paths of the keys `columns` that a problem has. */
function columnsKeys(problem: Problem): KeyPath[] {
  const owners = [...matches(problem, ["initial", "*"]), ["solution"], ["cooling"]];
  return owners.map((path) => [...path, "columns"]).filter((path) => valueAt(problem, path) !== undefined);
}

/** The expressions of the key `columns` in the table at `owner`, if it has any. */
export function conversionAt(problem: Problem, owner: KeyPath): Conversion | undefined {
  const path = [...owner, "columns"];
  const expressions = expressionsIn(valueAt(problem, path) as TableColumns | undefined);
  return expressions && { problem, path, expressions };
}

/** What the key `columns` beside a table of states says, as options for reading that table. */
export function columnsAt(problem: Problem, owner: KeyPath): Pick<ColumnOptions, "columns" | "conversion"> {
  const conversion = conversionAt(problem, owner);
  return conversion ? { conversion } : { columns: valueAt(problem, [...owner, "columns"]) as string[] | undefined };
}

/** Whether a problem has a key `columns` that does more than name all the columns of a table of states. */
export const choosesColumns = (problem: Problem): boolean =>
  columnsKeys(problem).some((path) => path[0] === "cooling" || !Array.isArray(valueAt(problem, path)));

function checkKeys({ problem, path, expressions }: Conversion): void {
  const isCooling = path[0] === "cooling";
  const allowed = isCooling ? ["T", "function"] : [...AXES, ...VARIABLES, "T", ...(problem.tracers ?? [])];
  const keys = Object.keys(expressions);
  const unknown = keys.find((key) => !allowed.includes(key));
  if (unknown !== undefined) {
    const advice = `${didYouMean(unknown, allowed)} The keys here are ${listWords(allowed, "and")}.`;
    throw new SettingError([...path, unknown], `unknown key ${quote(unknown)} in ${keyName(path)}.${advice}`);
  }
  const fault = (text: string) => new SettingError(path, `${keyName(path)} ${text}`);
  const lacking = (isCooling ? allowed : ["x"]).find((key) => !keys.includes(key));
  if (lacking) throw fault(`lacks ${lacking}. Only what it names is read from the file.`);
  if (keys.every((key) => AXES.some((axis) => axis === key))) throw fault("names no variable, such as rho.");
  if (keys.includes("z") && !keys.includes("y")) throw fault("has z, and so needs y too.");
  if (keys.includes("p") && keys.includes("T")) throw fault("has both p and T. Give one: p is rho * gas_constant * T.");
  const across = keys.find((key) => key === "v" || key === "w");
  if (across && problem.domain.geometry === "spherical") {
    throw fault(`has ${across}, which has no meaning in a sphere. The velocity along the radius is u.`);
  }
}

export function checkColumns(problem: Problem): void {
  for (const path of columnsKeys(problem)) {
    const owner = path.slice(0, -1);
    if (!valueAt(problem, [...owner, "file"])) {
      throw new SettingError(path, `${keyName(path)} names the columns of a file, and there is no file beside it.`);
    }
    const conversion = conversionAt(problem, owner);
    if (conversion) for (const check of [checkKeys, checkConversion]) check(conversion);
  }
}
