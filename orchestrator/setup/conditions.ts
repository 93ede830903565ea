import { InputError } from "../errors.js";
import { compileSides, extentOfSide } from "../problem/conditions/boundary.js";
import { openFunction } from "../problem/conditions/function.js";
import { tabulateInflow } from "../problem/conditions/inflow.js";
import { compileInitial, isSelfContained } from "../problem/conditions/initial.js";
import type { StateSource } from "../problem/conditions/source.js";
import { extentOf, probePoints } from "../problem/conditions/state.js";
import { Scope } from "../problem/expression/expression.js";
import { compileStateExpression } from "../problem/expression/state-expression.js";
import { locating, locatorOf, locators } from "../problem/keys.js";
import { checkHistoryNames } from "../problem/schema/names.js";
import { carrying, velocitiesAcross } from "../problem/schema/states.js";
import type { Conditions, Problem } from "../problem/types.js";
import { asWritten, checkCooling, completed, piecesOf } from "../sources/cooling/law.js";
import { checkPotential, compilePotential } from "../sources/gravity/potential.js";
import { systemOf } from "../systems/index.js";
import { newState } from "../systems/state.js";

/**
 * A problem's initial data, sides and sources. For a stored problem, all but the initial data work without its files.
 */
export function conditionsOf(problem: Problem): Conditions {
  return locating(locatorOf(problem), () => conditionsFrom(problem, compileInitial(problem)));
}

function conditionsFrom(problem: Problem, start: Pick<Conditions, "initial" | "initialPatch">): Conditions {
  const { cooling } = withCooling(problem, start.initial);
  return {
    ...start,
    sides: compileSides(problem, start.initial),
    ...(problem.gravity && { potential: compilePotential(problem) }),
    ...(cooling && { cooling: piecesOf(problem, cooling) }),
  };
}

function withCooling(problem: Problem, initial: Conditions["initial"]): Pick<Problem, "cooling"> {
  return problem.cooling ? { cooling: completed(problem, problem.cooling, () => probeInitial(problem, initial)) } : {};
}

/** By dimension, the points along each axis at which the initial data are tried. */
const PROBES = [0, 128, 16, 8];

function probeInitial(problem: Problem, initial: Conditions["initial"]): Float64Array[] {
  const system = systemOf(problem);
  return probePoints(extentOf(problem.domain), [PROBES[system.dimension]]).map(([x, y, z]) => {
    const state = newState(system);
    initial(x, y, z, state);
    return state;
  });
}

function probeSides(problem: Problem, sides: Conditions["sides"]): void {
  const state = newState(systemOf(problem));
  for (const [i, side] of sides.entries()) {
    if (side.kind !== "prescribed") continue;
    for (const [x, y, z] of probePoints(extentOfSide(problem.domain, i), [32])) side.patch.at(x, y, z, 0, state);
  }
}

function checkIntegrals(problem: Problem): void {
  for (const [name, value] of Object.entries(problem.history?.integrals ?? {})) {
    compileStateExpression(problem, value, ["history", "integrals", name]);
  }
}

/** Compiles every expression and tries the data at a few hundred points, which finds most faults before any work. */
export function checkConditions(problem: Problem): void {
  locating(locatorOf(problem), () => {
    const scope = Scope.of(problem);
    for (const [name, value] of Object.entries(problem.definitions ?? {})) scope.compile(value, ["definitions", name]);
    const { initial } = compileInitial(problem);
    const isKnown = isSelfContained(problem);
    if (isKnown) probeInitial(problem, initial);
    probeSides(problem, compileSides(problem, isKnown ? initial : (_x, _y, _z, out) => out.fill(1)));
    checkPotential(problem);
    checkCooling(problem);
    // A file or a function may yet turn out to give a velocity that the integrals name.
    const names = { ...problem.parameters, ...problem.definitions };
    const possible = velocitiesAcross(problem.domain).filter((name) => !isKnown && !Object.hasOwn(names, name));
    checkIntegrals(carrying(problem, possible));
  });
}

/** A problem without what a run has stored in it of its files and its initial data. */
export function withoutStored({ inflow: _inflow, velocities: _velocities, ...problem }: Problem): Problem {
  return problem.cooling ? { ...problem, cooling: asWritten(problem.cooling) } : problem;
}

/**
 * Makes a problem ready to start a run, given the opened file of each initial block that has one.
 * The problem that it returns is the one to store: plain JSON, whose velocities, boundaries and cooling need no file
 * and no initial function again.
 */
export function withSources(
  given: Problem,
  opened: (StateSource | undefined)[],
): { problem: Problem; conditions: Conditions } {
  const sources = typeof given.initial === "function" ? [opened[0] ?? openFunction(given, given.initial)] : opened;
  const velocities = [...(given.velocities ?? []), ...sources.flatMap((source) => source?.velocities ?? [])];
  const [problem, locate] = [carrying(withoutStored(given), velocities), locatorOf(given)];
  locators.set(problem, locate);
  if (problem.initial === "function") {
    throw new InputError(`${problem.name}: the initial data were a function. Pass it again as "initial".`);
  }
  return locating(locate, () => {
    checkHistoryNames(problem);
    checkIntegrals(problem);
    const start = compileInitial(problem, sources);
    if (!isSelfContained(problem)) probeInitial(problem, start.initial);
    const inflow = isSelfContained(problem) ? undefined : tabulateInflow(problem, start.initial);
    const stored: Problem = {
      ...problem,
      initial: typeof problem.initial === "function" ? "function" : problem.initial,
      ...withCooling(problem, start.initial),
      ...(inflow && { inflow }),
    };
    locators.set(stored, locate);
    return { problem: stored, conditions: conditionsFrom(stored, start) };
  });
}
