import { unphysicalVariable } from "../equations/gas.js";
import { indicesIn, PLANAR_VARIABLES, REQUIRED, STATE_LENGTH, VARIABLES } from "../equations/state.js";
import { InputError } from "../errors.js";
import { Scope } from "./expression.js";
import { type KeyPath, locatorOf, SettingError } from "./keys.js";
import { type Faults, type Layer, Patch } from "./patch.js";
import { compileLayer, describePoint, describeUnphysical, extentOf, type StateSource } from "./state.js";
import { quote } from "./suggest.js";
import type { Conditions, InitialBlock, InitialFunction, Problem } from "./types.js";

function faultsOf(problem: Problem, written: InitialBlock[]): Faults {
  const fail = (path: KeyPath, message: string) => new InputError(`${locatorOf(problem)(path)}: ${message}`);
  return {
    uncovered(x, y, _t, owners) {
      const point = describePoint(problem.domain, x, y);
      const owner = owners.find((index) => index >= 0);
      if (owner !== undefined) {
        const name = VARIABLES[REQUIRED.find((k) => owners[k] < 0) as number];
        const advice = `Give ${name} in a block that covers that point.`;
        return fail(["initial", owner], `the initial ${name} is missing at ${point}. ${advice}`);
      }
      const reach = written.some((block) => block.file) ? " A file covers only the span of its own points." : "";
      return fail(["initial"], `no [[initial]] block covers ${point}.${reach} Start with a block that has no "where".`);
    },
    unphysical(x, y, _t, owners, state, variable) {
      const [index, name] = [owners[variable], VARIABLES[variable]];
      const key = written[index][name] === undefined ? "file" : name;
      const value = written[index][key];
      const setting = `${key} = ${typeof value === "string" ? quote(value) : value}`;
      const place = `${describePoint(problem.domain, x, y)} (block ${index + 1}, ${setting})`;
      return fail(["initial", index, key], `the initial ${describeUnphysical(state, variable, place)}`);
    },
  };
}

function fromFunction({ domain, name }: Problem, stateAt: InitialFunction): StateSource {
  const indices = indicesIn(domain.y ? 2 : 1);
  const defaults = VARIABLES.map((_, k) => (REQUIRED.includes(k) ? Number.NaN : 0));
  let checked = false;
  return (x, y, out) => {
    const state = stateAt(x, y);
    if (!checked) {
      const stray = Object.keys(state ?? {}).find((key) => !(VARIABLES as readonly string[]).includes(key));
      if (stray !== undefined || REQUIRED.some((k) => state?.[VARIABLES[k]] === undefined)) {
        const fault = stray === undefined ? "" : `, without ${quote(stray)}`;
        throw new InputError(`${name}: the initial function must return { ${PLANAR_VARIABLES.join(", ")} }${fault}.`);
      }
      checked = true;
    }
    for (const k of indices) out[k] = state?.[VARIABLES[k]] ?? defaults[k];
    const variable = unphysicalVariable(out);
    if (variable < 0) return true;
    const place = `${describePoint(domain, x, y)} (from the initial function)`;
    throw new InputError(`${name}: the initial ${describeUnphysical(out, variable, place)}`);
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
    return [{ index: 0, kind: "state", where: undefined, values: Array(STATE_LENGTH).fill(undefined), source }];
  }
  const scope = Scope.of(problem);
  return initial.map((block, index) => {
    const path = ["initial", index];
    const { layer } = compileLayer(block, index, scope, path, block.file !== undefined);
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
  const whole = Patch.of(layersOf(problem, sources), domain.y ? 2 : 1, faults);
  return { initial: (x, y, out) => void whole.at(x, y, 0, out), initialPatch: whole.within(extentOf(domain)) };
}
