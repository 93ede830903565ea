import { AXES, axisOf, highOf, SIDE_NAMES } from "../equations/axes.js";
import { VARIABLES } from "../equations/state.js";
import { InputError, RunError } from "../errors.js";
import { TimeEdges } from "./edges.js";
import { Scope } from "./expression.js";
import { type Inflow, inflowOf } from "./inflow.js";
import { type KeyPath, locatorOf, SettingError } from "./keys.js";
import { type Layer, Patch } from "./patch.js";
import { brief, compileLayer, describePoint, describeUnphysical, extentOf } from "./state.js";
import { quote } from "./suggest.js";
import { type Extent, TIME } from "./term.js";
import type { BoundarySegment, Conditions, Domain, Problem, Side, SideName } from "./types.js";

/** A segment with no state and no other kind holds the `inflow`. */
export function compileSegments(written: BoundarySegment[], side: SideName, scope: Scope, inflow?: Inflow): Layer[] {
  return written.map((segment, index) => {
    const path = ["boundary", side, index];
    const { layer, lacking } = compileLayer(segment, index, scope, path);
    const hasState = layer.values.some(Boolean);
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
    if (kind !== "inflow") return { ...layer, kind };
    return hasState || !inflow ? layer : { ...layer, source: inflow };
  });
}

/** A side, for all time. */
export function extentOfSide(domain: Domain, side: number): Extent {
  const end = domain[AXES[axisOf(side)]]?.[highOf(side)] ?? 0;
  return extentOf(domain).set(axisOf(side), end).set(TIME, 0, Number.MAX_VALUE);
}

function prescribe(problem: Problem, side: SideName, written: BoundarySegment[], scope: Scope, inflow: Inflow): Side {
  const placeOf = (x: number, y: number, t: number) => `t = ${brief(t)}, ${describePoint(problem.domain, x, y)}`;
  const fail = (t: number, path: KeyPath, message: string) =>
    new (t > 0 ? RunError : InputError)(`${locatorOf(problem)(path)}: ${message}`);
  const patch = Patch.of(compileSegments(written, side, scope, inflow), problem.domain.y ? 2 : 1, {
    uncovered(x, y, t) {
      const advice = 'Start with a segment that has no "where".';
      return fail(t, ["boundary", side], `no segment of boundary.${side} covers ${placeOf(x, y, t)}. ${advice}`);
    },
    unphysical(x, y, t, owners, state, variable) {
      const [index, name] = [owners[variable], VARIABLES[variable]];
      const place = `${placeOf(x, y, t)} (boundary.${side}, ${name} = ${quote(String(written[index][name]))})`;
      return fail(t, ["boundary", side, index, name], `the boundary's ${describeUnphysical(state, variable, place)}`);
    },
  }).within(extentOfSide(problem.domain, SIDE_NAMES.indexOf(side)));
  return { kind: "prescribed", patch, edges: new TimeEdges(patch) };
}

/** Left and right, then bottom and top in 2D. */
export function compileSides(problem: Problem, initial: Conditions["initial"]): Side[] {
  const scope = Scope.of(problem);
  return SIDE_NAMES.flatMap((side): Side[] => {
    const written = problem.boundary[side];
    if (written === undefined) return [];
    if (typeof written === "string" && written !== "inflow") return [{ kind: written }];
    const segments = written === "inflow" ? [{ kind: written }] : written;
    return [prescribe(problem, side, segments, scope, inflowOf(problem, side, initial))];
  });
}
