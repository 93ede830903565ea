import { InputError } from "../../errors.js";
import { unphysicalVariable } from "../../systems/euler/gas.js";
import { systemOf } from "../../systems/index.js";
import { FIRST_TRACER, REQUIRED, VARIABLES, type Variable } from "../../systems/state.js";
import { Scope } from "../expression/expression.js";
import { type KeyPath, keyName, locatorOf, SettingError } from "../keys.js";
import { valueAt } from "../schema/document.js";
import { quote } from "../suggest.js";
import type { Conditions, InitialBlock, InitialFunction, Problem } from "../types.js";
import { type Faults, type Layer, Patch } from "./patch.js";
import {
  compileLayer,
  describePoint,
  describeUndeclared,
  describeUnphysical,
  extentOf,
  isFraction,
  keyOf,
  type StateSource,
} from "./state.js";

function faultsOf(problem: Problem, written: InitialBlock[]): Faults {
  const fail = (path: KeyPath, message: string) => new InputError(`${locatorOf(problem)(path)}: ${message}`);
  return {
    uncovered(at, _t, owners) {
      const point = describePoint(problem.domain, at);
      const owner = owners.find((index) => index >= 0);
      if (owner !== undefined) {
        const name = VARIABLES[REQUIRED.find((k) => owners[k] < 0) as number];
        const advice = `Give ${name} in a block that covers that point.`;
        return fail(["initial", owner], `the initial ${name} is missing at ${point}. ${advice}`);
      }
      const reach = written.some((block) => block.file) ? " A file covers only the span of its own points." : "";
      return fail(["initial"], `no [[initial]] block covers ${point}.${reach} Start with a block that has no "where".`);
    },
    unphysical(at, _t, owners, state, variable) {
      const [index, system] = [owners[variable], systemOf(problem)];
      const key = valueAt(written[index], keyOf(system, variable)) === undefined ? ["file"] : keyOf(system, variable);
      const value = valueAt(written[index], key);
      const setting = `${keyName(key)} = ${typeof value === "string" ? quote(value) : value}`;
      const place = `${describePoint(problem.domain, at)} (block ${index + 1}, ${setting})`;
      return fail(["initial", index, ...key], `the initial ${describeUnphysical(system, state, variable, place)}`);
    },
  };
}

function fromFunction(problem: Problem, stateAt: InitialFunction): StateSource {
  const { domain, name } = problem;
  const system = systemOf(problem);
  const { dimension, tracers, names } = system;
  const ofGas = system.indices.filter((k) => k < FIRST_TRACER);
  const defaults = VARIABLES.map((_, k) => (REQUIRED.includes(k) ? Number.NaN : 0));
  const keys = ["rho", "u", "v", ...(dimension === 3 ? ["w"] : []), "p", ...(tracers.length ? ["tracers"] : [])];
  const misshapen = (stray?: string) => {
    const fault = stray === undefined ? "" : `, without ${quote(stray)}`;
    return new InputError(`${name}: the initial function must return { ${keys.join(", ")} }${fault}.`);
  };
  let checked = false;
  return (x, y, z, out) => {
    // A function of x and y may have a third parameter of its own, with a default.
    const state = dimension === 3 ? stateAt(x, y, z) : stateAt(x, y);
    if (!checked || tracers.length) {
      const stray = Object.keys(state ?? {}).find((key) => !keys.includes(key));
      if (stray !== undefined || (!checked && REQUIRED.some((k) => state?.[VARIABLES[k]] === undefined)))
        throw misshapen(stray);
      checked = true;
    }
    for (const k of ofGas) out[k] = state?.[names[k] as Variable] ?? defaults[k];
    let variable = unphysicalVariable(out);
    for (let k = FIRST_TRACER; k < names.length; k++) out[k] = 0;
    for (const tracer in state?.tracers) {
      const k = FIRST_TRACER + tracers.indexOf(tracer);
      if (k < FIRST_TRACER)
        throw new InputError(`${name}: the initial function gives ${describeUndeclared(tracer, tracers)}`);
      out[k] = state.tracers[tracer] ?? 0;
      if (!isFraction(out[k])) variable = k;
    }
    if (variable < 0) return true;
    const place = `${describePoint(domain, [x, y, z])} (from the initial function)`;
    throw new InputError(`${name}: the initial ${describeUnphysical(system, out, variable, place)}`);
  };
}

function refusal({ name }: Problem, reason: string): StateSource {
  return () => {
    throw new InputError(`${name}: the initial data ${reason}.`);
  };
}

function layersOf(problem: Problem, sources: (StateSource | undefined)[]): Layer[] {
  const { initial } = problem;
  if (!Array.isArray(initial)) {
    const source =
      initial === "function"
        ? refusal(problem, 'were a function. Pass it again as "initial"')
        : fromFunction(problem, initial);
    return [
      { index: 0, kind: "state", where: undefined, values: Array(systemOf(problem).length).fill(undefined), source },
    ];
  }
  const scope = Scope.of(problem);
  return initial.map((block, index) => {
    const path = ["initial", index];
    const { layer } = compileLayer(block, index, systemOf(problem), scope, path, block.file !== undefined);
    if (block.file !== undefined) {
      return { ...layer, source: sources[index] ?? refusal(problem, "are in a file that has not been read") };
    }
    if (layer.values.some(Boolean)) return layer;
    throw new SettingError(path, `initial block ${index + 1} sets nothing. Give rho and p.`);
  });
}

/** True when the problem's own text gives its initial data, with no file and no code. */
export function isSelfContained({ initial }: Problem): boolean {
  return Array.isArray(initial) && initial.every((block) => block.file === undefined);
}

/** `sources` holds the opened file of each block that has one. */
export function compileInitial(
  problem: Problem,
  sources: (StateSource | undefined)[] = [],
): Pick<Conditions, "initial" | "initialPatch"> {
  const { domain } = problem;
  const faults = faultsOf(problem, Array.isArray(problem.initial) ? problem.initial : []);
  const whole = Patch.of(layersOf(problem, sources), systemOf(problem), faults);
  return { initial: (x, y, z, out) => void whole.at(x, y, z, 0, out), initialPatch: whole.within(extentOf(domain)) };
}
