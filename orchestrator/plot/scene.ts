import { type Box, clip, type Flow, powerOf } from "../analysis/flow.js";
import { type Quantity, quantityIn } from "../analysis/quantities.js";
import { openResult, referenceFor, sameTime, whyNoSolution } from "../analysis/reference.js";
import { InputError } from "../errors.js";
import type { Field } from "../results/field.js";
import type { Solution } from "../results/solution.js";
import { cutOf, describeCut } from "./cuts.js";
import { type Entry, entryOf } from "./labels.js";
import { type MapPanel, mapOf, type SceneOptions } from "./maps.js";
import { planeOf } from "./plane.js";
import { type Labelled, type Profile, profileOf, rescaled } from "./profiles.js";
import type { Plotted, SolutionPlotOptions } from "./types.js";
import { inUnit, lengthUnitOf, timeUnitOf } from "./units.js";

/** More than this many maps in one picture are too small to read. */
const MOST_MAPS = 36;

/** What is kept of some results to draw them. Each is read in turn, so only one is in memory at a time. */
export interface Scene {
  dimension: number;
  /** The name of the profiles' horizontal axis. Empty for maps. */
  along: string;
  quantities: Quantity[];
  /** Spans all the profiles, in the picture's unit of length. */
  box: Box;
  /** These have an entry for each result: `profiles` and `references`, or else `maps`. */
  entries: Entry[];
  profiles: Profile[];
  references: (Labelled | undefined)[];
  maps: MapPanel[][];
  notes: Set<string>;
}

function referenceProfile(field: Field, box: Box, { quantities }: Scene, options: SolutionPlotOptions): Labelled {
  const { line, radial, width, logX } = options;
  const { file, radial: centre } = field.problem.solution ?? {};
  // The problem's own radial profile is valid only about its own centre.
  const about = options.reference ? radial : undefined;
  const whole = referenceFor(field, options.reference || undefined, about);
  if (radial && !about && String(centre) !== String(radial)) throw new InputError("the reference is not radial.");
  const flow = (radial && whole.profile) || whole;
  const { time = field.time } = flow;
  const label = `${options.reference || file ? "reference" : "exact"}${sameTime(time, field.time) ? "" : `, t = ${inUnit(time, timeUnitOf(field.problem, options))}`}`;
  const { curves } = line
    ? cutOf(flow, quantities, options)
    : profileOf(flow, quantities, clip(flow, { x: [box[0], box[1]] }, "the picture"), { width, logX });
  return rescaled({ curves, label }, lengthUnitOf(field.problem, options).size);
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

/** Refuses the options that say nothing about this kind of picture. */
function checkKind({ name, dimension }: Flow, along: string, options: SolutionPlotOptions): void {
  const cut = options.line ? "line" : options.radial && "radial";
  const forVolumes = (["slice", "project"] as const).find((key) => options[key]);
  if (forVolumes && dimension < 3)
    throw new InputError(`${forVolumes} is for 3D results, and ${name} is ${dimension}D.`);
  const odd = cut && (["slice", "project", "zoom", "mesh", "troubled"] as const).find((key) => options[key]);
  if (odd) throw new InputError(`${odd} does not go with ${cut}.`);
  if (options.logX && !along) {
    throw new InputError("--log-x is for profiles and histories, not for a map. Add --line or --radial.");
  }
  if (options.reference && !along) {
    throw new InputError(
      "only 1D results, lines and radial profiles have a reference overlaid. Plot both side by side.",
    );
  }
}

function emptyScene(first: Flow, options: SolutionPlotOptions): Scene {
  const { dimension } = first;
  const { fields, range, line, radial } = options;
  const along = line ? "distance s" : radial ? "distance r" : dimension > 1 ? "" : powerOf(first) ? "radius x" : "x";
  checkKind(first, along, options);
  const usual =
    line || radial ? ["rho", "speed", "p"] : first.variables.filter((name) => !first.problem?.tracers?.includes(name));
  const names = fields?.length ? fields : along && !range ? usual : ["rho"];
  const quantities = names.map((name) => quantityIn(first, name));
  if (range && names.length > 1) throw new InputError(`a range is for one field, not ${names.length}.`);
  const box: Box = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0, 0, 0, 0];
  return { dimension, along, quantities, box, entries: [], profiles: [], references: [], maps: [], notes: new Set() };
}

/** The part of a 1D result to draw. A logarithmic axis cannot reach 0, so it starts within the finest possible subcell. */
function windowOf(flow: Flow & { field: Field }, { zoom, logX }: SolutionPlotOptions): Box {
  const box = clip(flow, zoom, "the zoom");
  if (!logX || box[0] > 0) return box;
  if (box[0] < 0)
    throw new InputError(`--log-x cannot show the negative x of ${flow.name}. Leave them out with --zoom.`);
  const { mesh, scheme } = flow.field.problem;
  const subcell = (flow.extent[1] - flow.extent[0]) / (mesh.cells[0] * 2 ** mesh.levels * (2 * scheme.degree + 1));
  return box.with(0, Math.min(subcell / 2, box[1] / 10)) as Box;
}

function addProfile(
  scene: Scene,
  flow: Flow & { field: Field },
  quantities: Quantity[],
  options: SolutionPlotOptions,
): void {
  const { line, radial } = options;
  const cut = line || radial ? cutOf(flow, quantities, options) : undefined;
  const box = cut?.box ?? windowOf(flow, options);
  const unit = lengthUnitOf(flow.field.problem, options);
  scene.box = [Math.min(box[0] / unit.size, scene.box[0]), Math.max(box[1] / unit.size, scene.box[1]), 0, 0, 0, 0];
  scene.profiles.push(rescaled(cut ?? profileOf(flow, quantities, box, options), unit.size));
  scene.references.push(referenceOf(flow.field, box, scene, options));
  if (cut) scene.notes.add(describeCut(options, unit));
}

/** The size of each map, in a picture that holds `count` of them. */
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
    scene ??= emptyScene(flow, options);
    scene.entries.push(entryOf(field, options, label, typeof result === "string" ? result : undefined));
    // Each result has its own tracers and constants.
    const quantities = scene.quantities.map((quantity) => quantityIn(flow, quantity.name));
    if (scene.along) addProfile(scene, flow, quantities, options);
    else {
      const plane = planeOf(flow, options, lengthUnitOf(field.problem, options));
      const side = sideOf(results.length * quantities.length);
      scene.maps.push(quantities.map((quantity) => mapOf(flow, quantity, plane, side, options)));
      if (plane.note) scene.notes.add(plane.note);
    }
  }
  if (!scene) throw new InputError("there is no result to draw.");
  return scene;
}
