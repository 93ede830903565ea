import { makeupOf, newState } from "../equations/state.js";
import { InputError } from "../errors.js";
import { compileSides, extentOfSide } from "./boundary.js";
import { Scope } from "./expression.js";
import { tabulateInflow } from "./inflow.js";
import { compileInitial, isSelfContained } from "./initial.js";
import { locating, locatorOf, locators } from "./keys.js";
import { extentOf, probePoints, type StateSource } from "./state.js";
import type { Conditions, Problem } from "./types.js";

/** A problem's initial and boundary data. It reads no file, so it serves a stored problem's boundaries anywhere. */
export function conditionsOf(problem: Problem): Conditions {
  return locating(locatorOf(problem), () => {
    const start = compileInitial(problem);
    return { ...start, sides: compileSides(problem, start.initial) };
  });
}

/** Along each axis, by dimension. */
const PROBES = [0, 128, 16, 8];

function probeInitial(problem: Problem, initial: Conditions["initial"]): void {
  const makeup = makeupOf(problem);
  const state = newState(makeup);
  for (const [x, y, z] of probePoints(extentOf(problem.domain), [PROBES[makeup.dimension]])) initial(x, y, z, state);
}

function probeSides(problem: Problem, sides: Conditions["sides"]): void {
  const state = newState(makeupOf(problem));
  for (const [i, side] of sides.entries()) {
    if (side.kind !== "prescribed") continue;
    for (const [x, y, z] of probePoints(extentOfSide(problem.domain, i), [32])) side.patch.at(x, y, z, 0, state);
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
  });
}

/**
 * Makes a problem ready to start a run, given the opened file of each initial block that has one.
 * The problem that it returns is the one to store: plain JSON, whose boundaries need neither those files nor the
 * initial function again.
 */
export function withSources(
  given: Problem,
  sources: (StateSource | undefined)[],
): { problem: Problem; conditions: Conditions } {
  const { inflow: _stale, ...problem }: Problem = given;
  locators.set(problem, locatorOf(given));
  if (isSelfContained(problem)) return { problem, conditions: conditionsOf(problem) };
  if (problem.initial === "function") {
    throw new InputError(`${problem.name}: the initial data were a function. Pass it again as "initial".`);
  }
  const { initial, initialPatch } = compileInitial(problem, sources);
  probeInitial(problem, initial);
  const inflow = tabulateInflow(problem, initial);
  const stored: Problem = {
    ...problem,
    initial: typeof problem.initial === "function" ? "function" : problem.initial,
    ...(inflow && { inflow }),
  };
  locators.set(stored, locatorOf(given));
  return { problem: stored, conditions: { initial, initialPatch, sides: compileSides(stored, initial) } };
}
