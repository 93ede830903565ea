import { SIDE_NAMES } from "../equations/axes.js";
import { unphysicalVariable } from "../equations/gas.js";
import { VARIABLES } from "../equations/state.js";
import { InputError, RunError } from "../errors.js";
import { Scope } from "./expression.js";
import { type Inflow, inflowOf } from "./inflow.js";
import { type KeyPath, locatorOf, SettingError } from "./keys.js";
import { brief, compileState, describePoint, describeUnphysical } from "./state.js";
import { quote } from "./suggest.js";
import type { BoundarySegment, Problem, Side, SideName } from "./types.js";

function compileSegment(segment: BoundarySegment, side: SideName, index: number, scope: Scope) {
  const path = ["boundary", side, index];
  const { formulas, lacking, usesTime } = compileState(segment, scope, path);
  const where = segment.where === undefined ? undefined : scope.compile(segment.where, [...path, "where"]);
  const hasState = formulas.some(Boolean);
  const { kind = "inflow" } = segment;
  if (kind === "periodic") {
    throw new SettingError(
      [...path, "kind"],
      `boundary.${side} can be periodic only as a whole: ${side} = "periodic".`,
    );
  }
  if (hasState && kind !== "inflow") {
    throw new SettingError(path, `boundary.${side} has both kind = "${kind}" and a state. Give one or the other.`);
  }
  if ((hasState || !segment.kind) && lacking) {
    const advice = 'A state needs rho and p; a wall is kind = "wall".';
    throw new SettingError(path, `boundary.${side} lacks ${lacking}. ${advice}`);
  }
  const steady = !usesTime && !where?.usesTime;
  return { path, segment, kind, where: where?.at, formulas: hasState ? formulas : undefined, steady };
}

function prescribe(problem: Problem, side: SideName, written: BoundarySegment[], scope: Scope, inflow: Inflow): Side {
  const segments = written.map((segment, i) => compileSegment(segment, side, i, scope)).reverse();
  const placeOf = (x: number, y: number, t: number) => `t = ${brief(t)}, ${describePoint(problem.domain, x, y)}`;
  const fail = (t: number, path: KeyPath, message: string) =>
    new (t > 0 ? RunError : InputError)(`${locatorOf(problem)(path)}: ${message}`);
  return {
    kind: "prescribed",
    steady: segments.every((segment) => segment.steady),
    at(x, y, t, out) {
      for (let i = 0; i < segments.length; i++) {
        const { where, kind, formulas, path, segment } = segments[i];
        if (where && !where(x, y, t)) continue;
        if (kind !== "inflow") return kind;
        if (!formulas) {
          inflow(x, y, out);
          return "state";
        }
        for (let k = 0; k < formulas.length; k++) out[k] = formulas[k]?.(x, y, t) ?? 0;
        const variable = unphysicalVariable(out);
        if (variable < 0) return "state";
        const name = VARIABLES[variable];
        const place = `${placeOf(x, y, t)} (boundary.${side}, ${name} = ${quote(String(segment[name]))})`;
        throw fail(t, [...path, name], `the boundary's ${describeUnphysical(out, variable, place)}`);
      }
      const advice = 'Start with a segment that has no "where".';
      throw fail(t, ["boundary", side], `no segment of boundary.${side} covers ${placeOf(x, y, t)}. ${advice}`);
    },
  };
}

/** Left and right, then bottom and top in 2D. */
export function compileSides(problem: Problem, initial: Inflow): Side[] {
  const scope = Scope.of(problem);
  return SIDE_NAMES.flatMap((side): Side[] => {
    const written = problem.boundary[side];
    if (written === undefined) return [];
    if (typeof written === "string" && written !== "inflow") return [{ kind: written }];
    const segments = written === "inflow" ? [{ kind: written }] : written;
    return [prescribe(problem, side, segments, scope, inflowOf(problem, side, initial))];
  });
}
