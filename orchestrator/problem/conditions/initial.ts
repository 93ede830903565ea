import { InputError } from "../../errors.js";
import { systemOf } from "../../systems/index.js";
import { Scope } from "../expression/expression.js";
import { type KeyPath, keyName, locatorOf, SettingError } from "../keys.js";
import { valueAt } from "../schema/document.js";
import { quote } from "../suggest.js";
import type { Conditions, InitialBlock, Problem } from "../types.js";
import { fromFunction } from "./function.js";
import { type Faults, type Layer, Patch } from "./patch.js";
import type { StateSource } from "./source.js";
import { compileLayer, describePoint, describeRequired, describeUnphysical, extentOf, keyOf } from "./state.js";

function faultsOf(problem: Problem, written: InitialBlock[]): Faults {
  const system = systemOf(problem);
  const fail = (path: KeyPath, message: string) => new InputError(`${locatorOf(problem)(path)}: ${message}`);
  return {
    uncovered(at, _t, owners) {
      const point = describePoint(problem.domain, at);
      const owner = owners.find((index) => index >= 0);
      if (owner !== undefined) {
        const name = system.names[system.required.find((k) => owners[k] < 0) as number];
        const advice = `Give ${name} in a block that covers that point.`;
        return fail(["initial", owner], `the initial ${name} is missing at ${point}. ${advice}`);
      }
      const reach = written.some((block) => block.file) ? " A file covers only the span of its own points." : "";
      return fail(["initial"], `no [[initial]] block covers ${point}.${reach} Start with a block that has no "where".`);
    },
    unphysical(at, _t, owners, state, variable) {
      const index = owners[variable];
      const own = keyOf(system, variable, written[index]);
      const key = valueAt(written[index], own) === undefined ? ["file"] : own;
      const value = valueAt(written[index], key);
      const setting = `${keyName(key)} = ${typeof value === "string" ? quote(value) : value}`;
      const place = `${describePoint(problem.domain, at)} (block ${index + 1}, ${setting})`;
      const fault = describeUnphysical(system, state, variable, place, key[0] === "T");
      return fail(["initial", index, ...key], `the initial ${fault}`);
    },
  };
}

function refusal({ name }: Problem, reason: string): StateSource {
  return () => {
    throw new InputError(`${name}: the initial data ${reason}.`);
  };
}

function layersOf(problem: Problem, sources: (StateSource | undefined)[]): Layer[] {
  const { initial } = problem;
  const system = systemOf(problem);
  if (!Array.isArray(initial)) {
    const source =
      initial === "function"
        ? refusal(problem, 'were a function. Pass it again as "initial"')
        : (sources[0] ?? fromFunction(problem, initial));
    const values = Array(system.length).fill(undefined);
    return [{ index: 0, kind: "state", where: undefined, values, givesTemperature: false, source }];
  }
  const scope = Scope.of(problem);
  return initial.map((block, index) => {
    const path = ["initial", index];
    const { layer } = compileLayer(block, index, system, scope, path, block.file !== undefined);
    if (block.file !== undefined) {
      const source = sources[index] ?? refusal(problem, "are in a file that has not been read");
      const isNamed = block.p === undefined && valueAt(block, ["columns", "T"]) !== undefined;
      return { ...layer, givesTemperature: layer.givesTemperature || isNamed, source };
    }
    if (layer.values.some(Boolean)) return layer;
    throw new SettingError(path, `initial block ${index + 1} sets nothing. Give ${describeRequired(system)}.`);
  });
}

/** True when the problem's own text gives its initial data, with no file and no code. */
export function isSelfContained({ initial }: Problem): boolean {
  return Array.isArray(initial) && initial.every((block) => block.file === undefined);
}

/** `sources` holds the opened file of each block that has one, or else the opened function. */
export function compileInitial(
  problem: Problem,
  sources: (StateSource | undefined)[] = [],
): Pick<Conditions, "initial" | "initialPatch"> {
  const { domain } = problem;
  const faults = faultsOf(problem, Array.isArray(problem.initial) ? problem.initial : []);
  const whole = Patch.of(layersOf(problem, sources), systemOf(problem), faults);
  return { initial: (x, y, z, out) => void whole.at(x, y, z, 0, out), initialPatch: whole.within(extentOf(domain)) };
}
