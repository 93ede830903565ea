import { unphysicalVariable } from "../equations/gas.js";
import { indicesIn, newState, REQUIRED, STATE_LENGTH, VARIABLES } from "../equations/state.js";
import { InputError } from "../errors.js";
import { Scope } from "./expression.js";
import { type KeyPath, locatorOf, SettingError } from "./keys.js";
import type { Formula } from "./operators.js";
import { compileState, describePoint, describeUnphysical, type StateSource } from "./state.js";
import { quote } from "./suggest.js";
import type { Conditions, InitialBlock, InitialFunction, Problem } from "./types.js";

interface Block {
  index: number;
  where?: Formula;
  source?: StateSource;
  formulas: (Formula | undefined)[];
}

const ZERO: Formula = () => 0;
/** A set of variables is a bit mask. */
const maskOf = (indices: readonly number[]) => indices.reduce((mask, k) => mask | (1 << k), 0);
const ALL_VARIABLES = (1 << STATE_LENGTH) - 1;
const NEEDED = maskOf(REQUIRED);
const absentFrom = ({ domain }: Problem) => ALL_VARIABLES & ~maskOf(indicesIn(domain.y ? 2 : 1));

function clear(state: Float64Array, variables: number): void {
  for (let k = 0; variables >> k; k++) if (variables & (1 << k)) state[k] = 0;
}

function compileBlock(block: InitialBlock, index: number, scope: Scope, source?: StateSource): Block {
  const path = ["initial", index];
  const { formulas, lacking } = compileState(block, scope, path);
  if (block.file === undefined) {
    if (!formulas.some(Boolean))
      throw new SettingError(path, `initial block ${index + 1} sets nothing. Give rho and p.`);
    if (!lacking) for (const k of formulas.keys()) formulas[k] ??= ZERO;
  }
  const where = block.where === undefined ? undefined : scope.compile(block.where, [...path, "where"]).at;
  return { index, where, source, formulas };
}

function fromBlocks(problem: Problem, written: InitialBlock[], sources: (StateSource | undefined)[]) {
  const scope = Scope.of(problem);
  const blocks = written.map((block, i) => compileBlock(block, i, scope, sources[i])).reverse();
  const fromFile = newState();
  const absent = absentFrom(problem);
  const owners = new Int32Array(STATE_LENGTH);
  const fail = (path: KeyPath, message: string) => new InputError(`${locatorOf(problem)(path)}: ${message}`);

  function uncovered(x: number, y: number, missing: number): InputError {
    const point = describePoint(problem.domain, x, y);
    if (missing !== ALL_VARIABLES) {
      const name = VARIABLES.find((_, k) => missing & NEEDED & (1 << k));
      const path = ["initial", owners.find((_, k) => !(missing & (1 << k))) ?? 0];
      return fail(path, `the initial ${name} is missing at ${point}. Give ${name} in a block that covers that point.`);
    }
    const reach = written.some((block) => block.file) ? " A file covers only the span of its own points." : "";
    return fail(["initial"], `no [[initial]] block covers ${point}.${reach} Start with a block that has no "where".`);
  }

  function unphysical(x: number, y: number, state: Float64Array, variable: number): InputError {
    const [index, name] = [owners[variable], VARIABLES[variable]];
    const key = written[index][name] === undefined ? "file" : name;
    const value = written[index][key];
    const setting = `${key} = ${typeof value === "string" ? quote(value) : value}`;
    const place = `${describePoint(problem.domain, x, y)} (block ${index + 1}, ${setting})`;
    return fail(["initial", index, key], `the initial ${describeUnphysical(state, variable, place)}`);
  }

  // From the last block back, so that an expression is evaluated only where it holds.
  return (x: number, y: number, out: Float64Array) => {
    let missing = ALL_VARIABLES;
    for (let b = 0; b < blocks.length && missing; b++) {
      const { index, where, source, formulas } = blocks[b];
      if ((where && !where(x, y, 0)) || (source && !source(x, y, fromFile))) continue;
      for (let k = 0; k < STATE_LENGTH; k++) {
        if (!(missing & (1 << k))) continue;
        const formula = formulas[k];
        if (formula) out[k] = formula(x, y, 0);
        else if (source && !Number.isNaN(fromFile[k])) out[k] = fromFile[k];
        else if (source && !(NEEDED & (1 << k))) out[k] = 0;
        else continue;
        missing &= ~(1 << k);
        owners[k] = index;
      }
    }
    if (missing & NEEDED) throw uncovered(x, y, missing);
    clear(out, missing | absent);
    const variable = unphysicalVariable(out);
    if (variable >= 0) throw unphysical(x, y, out, variable);
  };
}

function fromFunction(problem: Problem, stateAt: InitialFunction): Conditions["initial"] {
  const { domain, name } = problem;
  const absent = absentFrom(problem);
  let checked = false;
  return (x, y, out) => {
    const state = stateAt(x, y);
    if (!checked) {
      const stray = Object.keys(state ?? {}).find((key) => !(VARIABLES as readonly string[]).includes(key));
      if (stray !== undefined || REQUIRED.some((k) => state?.[VARIABLES[k]] === undefined)) {
        const fault = stray === undefined ? "" : `, without ${quote(stray)}`;
        throw new InputError(`${name}: the initial function must return { ${VARIABLES.join(", ")} }${fault}.`);
      }
      checked = true;
    }
    for (let k = 0; k < STATE_LENGTH; k++) out[k] = state?.[VARIABLES[k]] ?? (NEEDED & (1 << k) ? Number.NaN : 0);
    clear(out, absent);
    const variable = unphysicalVariable(out);
    if (variable < 0) return;
    const place = `${describePoint(domain, x, y)} (from the initial function)`;
    throw new InputError(`${name}: the initial ${describeUnphysical(out, variable, place)}`);
  };
}

/** True when the problem's own text gives its initial data, with no file and no code. */
export function isSelfContained({ initial }: Problem): boolean {
  return Array.isArray(initial) && initial.every((block) => block.file === undefined);
}

/** `sources` holds the opened file of each block that has one. */
export function compileInitial(problem: Problem, sources?: (StateSource | undefined)[]): Conditions["initial"] {
  const { initial, name } = problem;
  if (typeof initial === "function") return fromFunction(problem, initial);
  const compiled = initial === "function" ? undefined : fromBlocks(problem, initial, sources ?? []);
  if (compiled && (sources || isSelfContained(problem))) return compiled;
  const reason = compiled ? "are in a file that has not been read" : 'were a function. Pass it again as "initial"';
  return () => {
    throw new InputError(`${name}: the initial data ${reason}.`);
  };
}
