import { highOf, SIDE_NAMES } from "../equations/axes.js";
import { newState } from "../equations/state.js";
import { InputError } from "../errors.js";
import { compileSides } from "./boundary.js";
import { Scope } from "./expression.js";
import { axisAlong, tabulateInflow } from "./inflow.js";
import { compileInitial, isSelfContained } from "./initial.js";
import { locating, locatorOf, locators } from "./keys.js";
import { probePoints, type StateSource } from "./state.js";
import type { Conditions, Problem } from "./types.js";

/** A problem's initial and boundary data. It reads no file, so it serves a stored problem's boundaries anywhere. */
export function conditionsOf(problem: Problem): Conditions {
  return locating(locatorOf(problem), () => {
    const start = compileInitial(problem);
    return { ...start, sides: compileSides(problem, start.initial) };
  });
}

function probeInitial({ domain }: Problem, initial: Conditions["initial"]): void {
  const state = newState();
  const xs = probePoints(domain.x, domain.y ? 16 : 128);
  for (const y of domain.y ? probePoints(domain.y, 16, Math.LOG10E) : [0]) for (const x of xs) initial(x, y, state);
}

function probeSides({ domain }: Problem, sides: Conditions["sides"]): void {
  const state = newState();
  for (const [i, side] of sides.entries()) {
    if (side.kind !== "prescribed") continue;
    const axis = axisAlong(SIDE_NAMES[i]);
    const span = domain[axis];
    for (const position of span ? probePoints(span, 32) : [0]) {
      if (axis === "y") side.patch.at(domain.x[highOf(i)], position, 0, state);
      else side.patch.at(position, domain.y?.[highOf(i)] ?? 0, 0, state);
    }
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
    probeSides(problem, compileSides(problem, isKnown ? initial : (_x, _y, out) => out.fill(1)));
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
