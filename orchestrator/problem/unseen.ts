import { Scope } from "./expression.js";
import { locatorOf } from "./keys.js";
import { quote } from "./suggest.js";
import type { Conditions, Problem } from "./types.js";

interface Watch {
  /** The same data. It notes which blocks its points fall in. */
  initial: Conditions["initial"];
  /** A sentence for each block that no point has fallen in. */
  warnings: () => string[];
}

/** The mesh is built from samples of the initial data, so a small hot spot or a mistyped region could vanish unnoticed. */
export function watchBlocks(problem: Problem, initial: Conditions["initial"]): Watch {
  const scope = Scope.of(problem);
  const blocks = Array.isArray(problem.initial) ? problem.initial : [];
  const unseen = blocks.flatMap(({ where }, index) => {
    if (typeof where !== "string") return [];
    const path = ["initial", index, "where"];
    const { at, usesPosition } = scope.compile(where, path);
    // A condition on the parameters alone is a switch.
    return usesPosition ? [{ at, where, index, path }] : [];
  });
  return {
    initial: (x, y, out) => {
      for (let k = unseen.length - 1; k >= 0; k--) if (unseen[k].at(x, y, 0)) unseen.splice(k, 1);
      initial(x, y, out);
    },
    warnings: () =>
      unseen.map(
        ({ where, index, path }) =>
          `${locatorOf(problem)(path)}: initial block ${index + 1} has no effect: where = ${quote(where)} holds at no point ` +
          "that the mesh samples. If its region is small, raise mesh.cells or put a [[mesh.refine]] region on it.",
      ),
  };
}
