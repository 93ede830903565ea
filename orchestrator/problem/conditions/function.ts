// Initial data that the library's user gives as a function.

import { InputError } from "../../errors.js";
import { systemOf } from "../../systems/index.js";
import { DENSITY, newState, PRESSURE, VELOCITY, VELOCITY_NAMES } from "../../systems/state.js";
import { hiddenGasConstant, velocitiesAcross } from "../schema/states.js";
import { quote } from "../suggest.js";
import type { InitialCode, Problem } from "../types.js";
import { agrees, passedOver } from "./pressure.js";
import { isFraction, type StateSource } from "./source.js";
import { describePoint, describeUndeclared, describeUnphysical, extentOf, probePoints } from "./state.js";

/** The points along each axis at which a function is asked for velocities across the axes, by dimension. */
const PROBES = [0, 2048, 64, 0];

type Values = Partial<Record<string, number>>;

/** Checks each state that the function returns, and writes all its velocities, whether or not the gas carries them. */
export function fromFunction(problem: Problem, stateAt: InitialCode, warn?: (message: string) => void): StateSource {
  const { domain, name } = problem;
  const system = systemOf(problem);
  const { dimension, tracers, names, firstTracer } = system;
  const more = tracers.length ? ["tracers"] : [];
  const keys = [...names.slice(0, firstTracer), "T", ...more];
  const defaults = names.map((_, k) => (system.required.includes(k) ? Number.NaN : 0));
  const across = VELOCITY.slice(dimension);
  let checked = false;

  function checkShape(values: Values = {}): void {
    const stray = Object.keys(values).find((key) => !keys.includes(key));
    const lacks = (k: number) => (values[names[k]] ?? (k === PRESSURE ? values.T : undefined)) === undefined;
    const hasBoth = values.p !== undefined && values.T !== undefined;
    if (stray !== undefined || hasBoth || (!checked && system.required.some(lacks))) {
      const usual = ["rho", "u", "v", ...(dimension === 3 ? ["w"] : []), ...(system.hasEnergy ? ["p"] : []), ...more];
      const fault = stray !== undefined ? `, without ${quote(stray)}` : hasBoth ? ", with p or T but not both" : "";
      throw new InputError(`${name}: the initial function must return { ${usual.join(", ")} }${fault}.`);
    }
    const hidden = values.T !== undefined && hiddenGasConstant(problem);
    if (hidden) throw new InputError(`${name}: the initial function's T needs the gas constant, and ${hidden}`);
    checked = true;
  }

  return (x, y, z, out) => {
    // A function of x and y may have a third parameter of its own, with a default.
    const state = (dimension === 3 ? stateAt(x, y, z) : stateAt(x, y)) ?? undefined;
    const values = state as unknown as Values | undefined;
    if (!checked || tracers.length) checkShape(values);
    for (let k = 0; k < firstTracer; k++) out[k] = values?.[names[k]] ?? defaults[k];
    for (const k of across) out[k] ||= 0;
    const temperature = values?.p === undefined ? values?.T : undefined;
    if (temperature !== undefined) out[PRESSURE] = system.pressureAt(out[DENSITY], temperature);
    const pressure = out[PRESSURE];
    let variable = system.unphysicalVariable(system.complete(out));
    if (pressure && !agrees(pressure, out[PRESSURE]))
      warn?.(`${name}: ${passedOver("the initial function's p or T", system)}`);
    for (let k = firstTracer; k < names.length; k++) out[k] = 0;
    for (const tracer in state?.tracers) {
      const k = firstTracer + tracers.indexOf(tracer);
      if (k < firstTracer)
        throw new InputError(`${name}: the initial function gives ${describeUndeclared(tracer, tracers)}`);
      out[k] = state.tracers[tracer] ?? 0;
      if (!isFraction(out[k])) variable = k;
    }
    if (variable < 0) return true;
    const place = `${describePoint(domain, [x, y, z])} (from the initial function)`;
    const asTemperature = variable === PRESSURE && temperature !== undefined;
    throw new InputError(`${name}: the initial ${describeUnphysical(system, out, variable, place, asTemperature)}`);
  };
}

/** Finds by trial which velocities a function gives across the axes, and warns once of each that is passed over. */
export function openFunction(problem: Problem, stateAt: InitialCode, warn?: (message: string) => void): StateSource {
  const { domain, name } = problem;
  const system = systemOf(problem);
  const said = new Set<string>();
  const warnOnce = (message: string) => void (said.has(message) || (said.add(message) && warn?.(message)));
  const read = fromFunction(problem, stateAt, warnOnce);
  const state = newState(system);
  const possible = velocitiesAcross(domain);
  const found = new Set<string>(problem.velocities);
  for (const [x, y, z] of possible.length ? probePoints(extentOf(domain), [PROBES[system.dimension]]) : []) {
    read(x, y, z, state);
    for (const velocity of possible) if (state[system.names.indexOf(velocity)]) found.add(velocity);
  }
  const absent = [1, 2].filter((axis) => axis >= system.dimension && !found.has(VELOCITY_NAMES[axis]));
  const source: StateSource = (x, y, z, out) => {
    read(x, y, z, out);
    for (const axis of absent) {
      if (!out[VELOCITY[axis]]) continue;
      const velocity = VELOCITY_NAMES[axis];
      const reason = possible.length
        ? `It was 0 wherever it was first tried. To carry it, add velocities: ["u", "${velocity}"] to the problem.`
        : "The gas of a sphere moves along the radius alone.";
      warnOnce(`${name}: the initial function's ${velocity} is passed over. ${reason}`);
    }
    return true;
  };
  source.velocities = [...found];
  return source;
}
