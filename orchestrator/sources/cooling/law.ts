import { Scope } from "../../problem/expression/expression.js";
import { power } from "../../problem/expression/power.js";
import { Term } from "../../problem/expression/term.js";
import { filePath } from "../../problem/files.js";
import { locatorOf, SettingError } from "../../problem/keys.js";
import { quote } from "../../problem/suggest.js";
import type { Cooling, CoolingPiece, Problem } from "../../problem/types.js";
import { systemOf } from "../../systems/index.js";
import { piecesOfFormula, Unfit } from "./formula.js";
import { above } from "./pieces.js";
import { checkRows, piecesOfTable, readCoolingTable } from "./table.js";

/** A formula's default floor lies this many decades below the coldest initial gas. */
const BELOW_INITIAL = 10;
/** A formula must be finite and not negative up to this many times its floor, or without one the coldest initial T. */
const SOUND_RANGE = 1e8;

const PATH = ["cooling", "function"];

/** The term's first coordinate stands for T. */
function termOf(problem: Problem, written: number | string): Term {
  const compile = (T: Term) => Scope.of(problem, new Map([["T", T]])).compile(written, PATH);
  const asVariable = Term.variable(() => 1);
  if (compile(asVariable).uses & ~asVariable.uses) {
    throw new SettingError(PATH, "cooling.function depends on T alone, not on the place or the time t.");
  }
  return compile(Term.coordinate(0));
}

/** Checks all that needs neither a file nor the initial data. */
export function checkCooling(problem: Problem): void {
  const { cooling } = problem;
  if (!cooling) return;
  const isTable = cooling.file !== undefined || cooling.table !== undefined;
  if (isTable === (cooling.function !== undefined)) {
    const fault = isTable ? "has both a function and a table" : "has no function and no file";
    throw new SettingError(["cooling"], `[cooling] ${fault}. Give one: an expression in T, or a table's file.`);
  }
  if (cooling.function !== undefined) termOf(problem, cooling.function);
  if (cooling.log && !isTable) {
    throw new SettingError(
      ["cooling", "log"],
      "cooling.log is for the columns of a file. In a function, write 10^(...).",
    );
  }
  if (cooling.table && cooling.file === undefined) {
    checkRows(
      cooling.table,
      cooling,
      (row) => `${locatorOf(problem)(["cooling", "table", row])}: cooling.table[${row}]`,
    );
  }
}

/** The cooling as the user wrote it, without what an earlier run has stored in it. */
export function asWritten({ coldest: _coldest, table, ...cooling }: Cooling): Cooling {
  return table && cooling.file === undefined ? { ...cooling, table } : cooling;
}

/** Stores in the cooling what it needs from its file and from the initial data, so that a resumed run needs neither. */
export function completed(problem: Problem, cooling: Cooling, initialStates: () => Float64Array[]): Cooling {
  const { file, table, floor, coldest } = cooling;
  if (file !== undefined && !table) return { ...cooling, table: readCoolingTable(problem, filePath(file), cooling) };
  if (table || floor || coldest) return cooling;
  const system = systemOf(problem);
  const least = Math.min(...initialStates().map((state) => system.temperature(state)));
  return { ...cooling, coldest: least };
}

/** The power laws of a `cooling` that `completed` has returned. */
export function piecesOf(problem: Problem, cooling: Cooling): CoolingPiece[] {
  const { function: written = 0, table, scale = 1, floor = 0, coldest = floor } = cooling;
  if (table) return above(floor, piecesOfTable(table, cooling));
  const lowest = floor || power(10, Math.floor(Math.log10(coldest)) - BELOW_INITIAL);
  try {
    return piecesOfFormula(termOf(problem, written), scale, lowest, (floor || coldest) * SOUND_RANGE);
  } catch (error) {
    if (!(error instanceof Unfit)) throw error;
    const advice = floor ? "" : " Where it should not apply to cold gas, give cooling.floor.";
    throw new SettingError(PATH, `cooling.function = ${quote(String(written))} ${error.message}${advice}`);
  }
}
