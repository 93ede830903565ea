import { AXES, axisOf, highOf, SIDE_NAMES } from "../../axes.js";
import { InputError, RunError } from "../../errors.js";
import { systemOf } from "../../systems/index.js";
import { Scope } from "../expression/expression.js";
import { type Extent, TIME } from "../expression/term.js";
import { type KeyPath, keyName, locatorOf, SettingError } from "../keys.js";
import { valueAt } from "../schema/document.js";
import { quote } from "../suggest.js";
import type { BoundarySegment, Conditions, Domain, Problem, Side, SideName } from "../types.js";
import { TimeEdges } from "./edges.js";
import { type Inflow, inflowOf } from "./inflow.js";
import { type Layer, Patch } from "./patch.js";
import { brief, compileLayer, describePoint, describeRequired, describeUnphysical, extentOf, keyOf } from "./state.js";

/** A segment of the kind "inflow" that gives no state of its own takes its state from `inflow`. */
export function compileSegments(
  problem: Problem,
  side: SideName,
  written: BoundarySegment[],
  inflow?: Inflow,
): Layer[] {
  const [system, scope] = [systemOf(problem), Scope.of(problem)];
  return written.map((segment, index) => {
    const path = ["boundary", side, index];
    const { layer, lacking } = compileLayer(segment, index, system, scope, path);
    const hasState = layer.values.some(Boolean);
    const { kind = "inflow" } = segment;
    if (kind === "periodic" || kind === "axis") {
      throw new SettingError(
        [...path, "kind"],
        `boundary.${side} can be ${kind === "axis" ? "the axis" : kind} only as a whole: ${side} = "${kind}".`,
      );
    }
    if (hasState && kind !== "inflow") {
      throw new SettingError(path, `boundary.${side} has both kind = "${kind}" and a state. Give one or the other.`);
    }
    if ((hasState || !segment.kind) && lacking) {
      const advice = `A state needs ${describeRequired(system)}; a wall is kind = "wall".`;
      throw new SettingError(path, `boundary.${side} lacks ${lacking}. ${advice}`);
    }
    if (kind !== "inflow") return { ...layer, kind };
    return hasState || !inflow ? layer : { ...layer, source: inflow };
  });
}

/** The box in space and time that a side covers. */
export function extentOfSide(domain: Domain, side: number): Extent {
  const end = domain[AXES[axisOf(side)]]?.[highOf(side)] ?? 0;
  return extentOf(domain).set(axisOf(side), end).set(TIME, 0, Number.MAX_VALUE);
}

function prescribe(problem: Problem, side: SideName, written: BoundarySegment[], inflow: Inflow): Side {
  const placeOf = (point: number[], t: number) => `t = ${brief(t)}, ${describePoint(problem.domain, point)}`;
  const fail = (t: number, path: KeyPath, message: string) =>
    new (t > 0 ? RunError : InputError)(`${locatorOf(problem)(path)}: ${message}`);
  const system = systemOf(problem);
  const patch = Patch.of(compileSegments(problem, side, written, inflow), system, {
    uncovered(point, t) {
      const advice = 'Start with a segment that has no "where".';
      return fail(t, ["boundary", side], `no segment of boundary.${side} covers ${placeOf(point, t)}. ${advice}`);
    },
    unphysical(point, t, owners, state, variable) {
      const [index, key] = [owners[variable], keyOf(system, variable, written[owners[variable]])];
      const place = `${placeOf(point, t)} (boundary.${side}, ${keyName(key)} = ${quote(String(valueAt(written[index], key)))})`;
      return fail(
        t,
        ["boundary", side, index, ...key],
        `the boundary's ${describeUnphysical(system, state, variable, place, key[0] === "T")}`,
      );
    },
  }).within(extentOfSide(problem.domain, SIDE_NAMES.indexOf(side)));
  return { kind: "prescribed", patch, edges: new TimeEdges(patch) };
}

/** The sides of a problem, in the order of `SIDE_NAMES`. */
export function compileSides(problem: Problem, initial: Conditions["initial"]): Side[] {
  return SIDE_NAMES.flatMap((side): Side[] => {
    const written = problem.boundary[side];
    if (written === undefined) return [];
    if (typeof written === "string" && written !== "inflow") return [{ kind: written === "axis" ? "wall" : written }];
    const segments = written === "inflow" ? [{ kind: written }] : written;
    return [prescribe(problem, side, segments, inflowOf(problem, side, initial))];
  });
}
