import { SIDE_NAMES } from "../../axes.js";
import { type KeyPath, type Locator, locatorOf, plainKey } from "../keys.js";
import type { Problem } from "../types.js";
import { type Document, valueAt } from "./document.js";

/** An accepted synonym of "outflow". It gets a warning, since such a side does reflect part of a subsonic wave. */
export const MISNOMER = "non-reflecting";

/**
 * A resolved problem says just "outflow". The keys that had the synonym are kept by its locator, which its copies
 * share.
 */
const places = new WeakMap<Locator, KeyPath[]>();

/**
 * Notes the keys at which a document has the synonym, or had it when it was last resolved, with the locator `earlier`.
 */
export function noteMisnomers(
  document: Document,
  locate: Locator,
  earlier: Locator,
  hasChanged: (path: KeyPath) => unknown,
): void {
  const written = SIDE_NAMES.flatMap((side) => {
    const path = ["boundary", side];
    const value = valueAt(document, path);
    return Array.isArray(value)
      ? value.flatMap((_, i) => [
          [...path, i],
          [...path, i, "kind"],
        ])
      : [path];
  }).filter((path) => {
    const word = valueAt(document, path);
    return typeof word === "string" && plainKey(word) === plainKey(MISNOMER);
  });
  const isOutflow = (path: KeyPath) => [path, [...path, "kind"]].some((key) => valueAt(document, key) === "outflow");
  const kept = (places.get(earlier) ?? []).filter((path) => !hasChanged(path) && isOutflow(path));
  places.set(locate, [...written, ...kept]);
}

export function misnomerWarnings(problem: Problem): string[] {
  const locate = locatorOf(problem);
  const advice = 'Write "outflow", and keep the side far from the flow that matters.';
  return (places.get(locate) ?? [])
    .slice(0, 1)
    .map(
      (path) =>
        `${locate(path)}: "${MISNOMER}" is only another name of "outflow", which does reflect part of a subsonic wave. ${advice}`,
    );
}
