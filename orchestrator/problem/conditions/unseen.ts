// Blocks and segments that have no effect: most often a mistyped region, or one that later ones cover.

import { AXES, axisOf, SIDE_NAMES } from "../../axes.js";
import { Scope } from "../expression/expression.js";
import { NOT } from "../expression/operators.js";
import { type Extent, Term, TIME } from "../expression/term.js";
import { type KeyPath, locatorOf } from "../keys.js";
import { quote } from "../suggest.js";
import type { Problem, Value } from "../types.js";
import { compileSegments, extentOfSide } from "./boundary.js";
import type { Patch } from "./patch.js";

const MOST_BOXES = 20_000;
/** The most halvings along each coordinate. A region that needs more to be found is too small to have an effect. */
const HALVINGS = 36;
/** Where a box is tested, as a share of its width. In the middle, y == 0.5 could hold and yet have no effect. */
const PROBE = Math.SQRT1_2;

/** A condition on the parameters alone is a switch, which is meant to be off at times. */
function isRegion(scope: Scope, where: Value | undefined, path: KeyPath): boolean {
  return where !== undefined && scope.compile(where, path).uses !== 0;
}

/** A sentence for each initial block that has given the mesh nothing. */
export function unusedBlocks(problem: Problem, initial: Patch): string[] {
  const scope = Scope.of(problem);
  return (Array.isArray(problem.initial) ? problem.initial : []).flatMap(({ where }, index) => {
    const path = ["initial", index, "where"];
    if (initial.isUsed(index) || !isRegion(scope, where, path)) return [];
    return (
      `${locatorOf(problem)(path)}: initial block ${index + 1} has no effect: where = ${quote(String(where))} holds ` +
      "nowhere, or only under later blocks, or in a sliver far thinner than the finest cell, which more mesh.levels would find."
    );
  });
}

/**
 * Halves the boxes that bounds cannot decide, the largest first, until a point turns up at which all conditions hold.
 */
function holdSomewhere(conditions: Term[], whole: Extent): boolean {
  const queue = [{ terms: conditions, extent: whole, turn: 0 }];
  for (let next = 0; next < Math.min(queue.length, MOST_BOXES); next++) {
    const { extent, turn } = queue[next];
    if (queue[next].terms.some((term) => term.over(extent).high === 0)) continue;
    const terms = queue[next].terms.map((term) => term.narrowed).filter((term) => term.uses);
    const point = extent.low.map((low, k) => low + PROBE * (extent.high[k] - low));
    if (terms.every((term) => term.at(point[0], point[1], point[2], point[TIME]))) return true;
    const used = [...point.keys()].filter((k) => terms.some((term) => term.uses & (1 << k)));
    const along = used[turn % used.length];
    for (const end of turn < HALVINGS * used.length ? (["low", "high"] as const) : []) {
      const half = extent.copy();
      half[end][along] = (extent.low[along] + extent.high[along]) / 2;
      queue.push({ terms, extent: half, turn: turn + 1 });
    }
  }
  return false;
}

/** A sentence for each segment that applies nowhere on its side before the run ends. */
export function unusedSegments(problem: Problem): string[] {
  const scope = Scope.of(problem);
  return SIDE_NAMES.flatMap((name, side) => {
    const written = problem.boundary[name];
    if (!Array.isArray(written)) return [];
    const extent = extentOfSide(problem.domain, side).set(TIME, 0, problem.t_end);
    const warnings: string[] = [];
    const uncovered: Term[] = [];
    for (const { index, where = Term.constant(1) } of compileSegments(problem, name, written).reverse()) {
      const path = ["boundary", name, index, "where"];
      if (isRegion(scope, written[index].where, path) && !holdSomewhere([where, ...uncovered], extent)) {
        const place = `${AXES[axisOf(side)]} = ${extent.low[axisOf(side)]}`;
        warnings.unshift(
          `${locatorOf(problem)(path)}: segment ${index + 1} of boundary.${name} never applies: up to t_end, where = ` +
            `${quote(String(written[index].where))} holds nowhere on ${place}, or only under later segments.`,
        );
      }
      uncovered.push(Term.of(NOT, [where]));
    }
    return warnings;
  });
}
