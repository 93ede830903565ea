import { type Box, clip, type Flow } from "../analysis/flow.js";
import { type Quantity, quantityIn } from "../analysis/quantities.js";
import { openResult, referenceFor, sameTime, whyNoSolution } from "../analysis/reference.js";
import { variablesIn } from "../equations/state.js";
import { InputError } from "../errors.js";
import type { Field } from "../results/field.js";
import type { Solution } from "../results/solution.js";
import { type Entry, entryOf, short } from "./labels.js";
import { type MapPanel, mapOf, type SceneOptions } from "./maps.js";
import { type Labelled, type Profile, profileOf } from "./profiles.js";
import type { Plotted, SolutionPlotOptions } from "./types.js";

/** More than this many maps in one picture are too small to read. */
const MOST_MAPS = 36;

/** What is kept of some results to draw them. Each is read in turn, so only one is in memory at a time. */
export interface Scene {
  dimension: number;
  quantities: Quantity[];
  /** Around all the results. */
  box: Box;
  /** These have an entry for each result: `profiles` and `references` in 1D, `maps` in 2D. */
  entries: Entry[];
  profiles: Profile[];
  references: (Labelled | undefined)[];
  maps: MapPanel[][];
  notes: Set<string>;
}

function referenceProfile(field: Field, box: Box, { quantities }: Scene, options: SolutionPlotOptions): Labelled {
  const flow = referenceFor(field, options.reference || undefined);
  const shown = clip(flow, { x: [box[0], box[1]] }, "the picture");
  const { time = field.time } = flow;
  const exact = !options.reference && !field.problem.solution?.file;
  const label = `${exact ? "exact" : "reference"}${sameTime(time, field.time) ? "" : `, t = ${short(time)}`}`;
  return { ...profileOf(flow, quantities, shown, { width: options.width }), label };
}

/** A reference that the user named, or else the problem's own, which the picture can do without. */
function referenceOf(field: Field, box: Box, scene: Scene, options: SolutionPlotOptions): Labelled | undefined {
  if (options.reference === false) return undefined;
  if (options.reference) return scene.references[0] ?? referenceProfile(field, box, scene, options);
  try {
    return whyNoSolution(field.problem, field.time) ? undefined : referenceProfile(field, box, scene, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    scene.notes.add("the problem's [solution] could not be drawn");
    return undefined;
  }
}

function emptyScene(first: Flow, box: Box, { fields, range, reference }: SolutionPlotOptions): Scene {
  const { dimension } = first;
  const names = fields?.length ? fields : dimension === 1 && !range ? variablesIn(1) : ["rho"];
  const quantities = names.map((name) => quantityIn(first, name));
  if (range && names.length > 1) throw new InputError(`a range is for one field, not ${names.length}.`);
  if (reference && dimension === 2)
    throw new InputError("only 1D results have a reference overlaid. Plot both side by side.");
  return { dimension, quantities, box, entries: [], profiles: [], references: [], maps: [], notes: new Set() };
}

/** The side of each map in a picture of so many. */
function sideOf(count: number): number {
  if (count > MOST_MAPS) throw new InputError(`a picture holds ${MOST_MAPS} maps, not ${count}. Draw frames instead.`);
  return count > 4 ? 300 : count > 1 ? 380 : 560;
}

export function partsOf(plotted: Plotted): { result: Field | Solution | string; label?: string } {
  return typeof plotted === "object" && plotted && "result" in plotted ? plotted : { result: plotted };
}

export function sceneOf(results: Plotted[], options: SceneOptions): Scene {
  let scene: Scene | undefined;
  for (const plotted of results) {
    const { result, label } = partsOf(plotted);
    const flow = openResult(result);
    const { name, field, dimension } = flow;
    if (scene && dimension !== scene.dimension) {
      throw new InputError(`${name} is ${dimension}D, and the first result is ${scene.dimension}D. Plot them apart.`);
    }
    if (dimension === 3) throw new InputError(`${name} is 3D. Export it to look at it.`);
    const box = clip(flow, options.zoom, "the zoom");
    scene ??= emptyScene(flow, box, options);
    scene.entries.push(entryOf(field, label, typeof result === "string" ? result : undefined));
    if (dimension === 1) {
      scene.box = [Math.min(box[0], scene.box[0]), Math.max(box[1], scene.box[1]), 0, 0, 0, 0];
      scene.profiles.push(profileOf(flow, scene.quantities, box, options));
      scene.references.push(referenceOf(field, box, scene, options));
    } else {
      const side = sideOf(results.length * scene.quantities.length);
      scene.maps.push(scene.quantities.map((quantity) => mapOf(flow, quantity, box, side, options)));
    }
  }
  if (!scene) throw new InputError("there is no result to draw.");
  return scene;
}
