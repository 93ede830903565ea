import type { GroupMark } from "vega";
import { type Box, clip, type Flow, type Interval } from "../analysis/flow.js";
import { type Quantity, quantityIn } from "../analysis/quantities.js";
import { openResult, referenceFor, sameTime, whyNoSolution } from "../analysis/reference.js";
import { InputError } from "../errors.js";
import type { Field } from "../results/field.js";
import { checkRange, spanOf } from "./axes.js";
import { drawCharts } from "./chart.js";
import { describeRuns, type Entry, entryOf, short } from "./labels.js";
import { isLogMap, type MapPanel, mapGroup, mapOf, mapSpan } from "./maps.js";
import { type Labelled, PROFILE_SIZE, type Profile, profileOf, profilePanels, profileSpans } from "./profiles.js";
import { checkPicture, grid, render } from "./render.js";
import type { Picture, PictureFormat, Plotted, SolutionPlotOptions } from "./types.js";

/** More than this many maps in one picture are too small to read. */
const MOST_MAPS = 36;

/** What is kept of some results to draw them. Each is read in turn, so only one is in memory at a time. */
interface Scene {
  dimension: 1 | 2;
  quantities: Quantity[];
  entries: Entry[];
  /** Around all the results. */
  box: Box;
  profiles: Profile[];
  reference?: Labelled;
  /** For each result, a map of each quantity. */
  maps: MapPanel[][];
}

function open(plotted: Plotted): { flow: Flow & { field: Field }; entry: Entry } {
  const { result, label } =
    typeof plotted === "object" && plotted && "result" in plotted ? plotted : { result: plotted, label: undefined };
  const flow = openResult(result);
  return { flow, entry: entryOf(flow.field, label, typeof result === "string" ? result : undefined) };
}

function referenceProfile(
  field: Field,
  quantities: Quantity[],
  box: Box,
  options: SolutionPlotOptions,
): Labelled | undefined {
  const { reference } = options;
  if (reference === false || (reference === undefined && whyNoSolution(field.problem, field.time))) return undefined;
  const flow = referenceFor(field, reference);
  const shown = clip(flow, { x: [box[0], box[1]] }, "the picture");
  const profile = profileOf(flow, quantities, shown, flow.field?.problem.gamma ?? field.problem.gamma, {
    width: options.width,
  });
  const exact = reference === undefined && !field.problem.solution?.file;
  const when = flow.field && !sameTime(flow.field.time, field.time) ? `, t = ${short(flow.field.time)}` : "";
  return { ...profile, label: `${exact ? "exact" : "reference"}${when}` };
}

function sceneOf(results: Plotted[], options: SolutionPlotOptions): Scene {
  let scene: Scene | undefined;
  for (const plotted of results) {
    const { flow, entry } = open(plotted);
    const { field, dimension } = flow;
    const box = clip(flow, options.zoom, "the zoom");
    const names = options.fields?.length ? options.fields : dimension === 1 ? ["rho", "u", "p"] : ["rho"];
    scene ??= {
      dimension,
      quantities: names.map((name) => quantityIn(flow, name)),
      entries: [],
      box,
      profiles: [],
      maps: [],
    };
    const { quantities } = scene;
    if (dimension !== scene.dimension) {
      throw new InputError(
        `${flow.name} is ${dimension}D, and the first result is ${scene.dimension}D. Plot them apart.`,
      );
    }
    if (options.range && quantities.length > 1) throw new InputError("a range is for one field. Choose the field too.");
    scene.entries.push(entry);
    scene.box = [Math.min(box[0], scene.box[0]), Math.max(box[1], scene.box[1]), box[2], box[3]];
    if (dimension === 1) {
      scene.profiles.push(profileOf(flow, quantities, box, field.problem.gamma, options));
      // Of results at several times, the last that has a reference shows it.
      if (!scene.reference || (options.reference === undefined && entry.traits.time !== scene.entries[0].traits.time)) {
        const reference = referenceProfile(field, quantities, box, options);
        scene.reference = reference ? { ...reference, time: entry.traits.time } : scene.reference;
      }
      continue;
    }
    const count = results.length * quantities.length;
    if (options.reference)
      throw new InputError("a reference can be overlaid only in 1D. Plot 2D results side by side.");
    if (count > MOST_MAPS)
      throw new InputError(`one picture holds ${MOST_MAPS} maps, not ${count}. Draw frames instead.`);
    scene.maps.push(
      quantities.map((quantity) => mapOf(flow, quantity, box, count > 4 ? 300 : count > 1 ? 380 : 560, options)),
    );
  }
  if (!scene) throw new InputError("there is no result to draw.");
  return scene;
}

const union = (spans: Interval[]) => spanOf(spans.filter(([low, high]) => low <= high));

/** For each quantity, the values that its axis or its colours should cover. */
function spansOf(
  { dimension, quantities, profiles, reference, maps }: Scene,
  options: SolutionPlotOptions,
): Interval[] {
  if (dimension === 1) return profileSpans(reference ? [...profiles, reference] : profiles, options.log);
  return quantities.map((quantity, k) =>
    union(maps.map((ofOne) => mapSpan(ofOne[k], quantity, isLogMap(quantity, options)))),
  );
}

const squarish = (count: number) => (count <= 3 ? count : Math.ceil(Math.sqrt(count)));

async function draw<Format extends PictureFormat>(
  scene: Scene,
  spans: Interval[],
  options: SolutionPlotOptions<Format>,
): Promise<Picture<Format>> {
  const { quantities, entries, reference } = scene;
  const { title, subtitle, labels } = describeRuns(entries);
  const headed = { ...options, title: options.title ?? title };
  if (scene.dimension === 1) {
    const runs = scene.profiles.map((profile, k) => ({
      ...profile,
      label: labels[k] || (reference ? "computed" : ""),
    }));
    const timed =
      reference?.time &&
      options.reference === undefined &&
      entries.some(({ traits }) => traits.time !== reference.time);
    const overlay = reference && timed ? { ...reference, label: `${reference.label}, ${reference.time}` } : reference;
    const panels = profilePanels(runs, overlay, { ...scene, spans }, options);
    const {
      width = PROFILE_SIZE.width,
      height = PROFILE_SIZE.height * (quantities.length > 1 ? 1 : 1.9),
      columns = 1,
    } = options;
    const note = options.troubled && runs.length > 1 ? "strips mark troubled cells" : "";
    return drawCharts(panels, { ...headed, width, height, columns }, [subtitle, note].filter(Boolean).join("; "));
  }
  const columns = options.columns ?? squarish(entries.length);
  const groups = await Promise.all(
    quantities.map((quantity, k) =>
      mapGroup(
        scene.maps.map((maps) => maps[k]),
        labels,
        { quantity, span: spans[k], columns },
        options,
      ),
    ),
  );
  const marks = groups.map(({ figure }) => ({ type: "group", ...figure }) as GroupMark);
  const colors = [...new Set(groups.map(({ troubledName }) => troubledName))].join(" or ");
  const notes = [subtitle, options.troubled ? `troubled cells in ${colors}` : ""].filter(Boolean).join("; ");
  return render(grid(marks, entries.length > 1 ? 1 : (options.columns ?? squarish(marks.length))), headed, notes);
}

function check(options: SolutionPlotOptions): void {
  checkPicture(options);
  checkRange(options);
}

/** Draws results in one picture: overlaid with the reference in 1D, and side by side on one colour scale in 2D. */
export async function plotSolutions<Format extends PictureFormat = "png">(
  results: Plotted | Plotted[],
  options: SolutionPlotOptions<Format> = {},
): Promise<Picture<Format>> {
  check(options);
  const scene = sceneOf(Array.isArray(results) ? results : [results], options);
  return draw(scene, spansOf(scene, options), options);
}

/** Draws a picture of each result in turn, all on one scale. */
export async function* plotFrames<Format extends PictureFormat = "png">(
  results: Plotted[],
  options: SolutionPlotOptions<Format> = {},
): AsyncGenerator<Picture<Format>> {
  check(options);
  const survey = { ...options, width: 250, height: 250, mesh: false, troubled: false };
  const surveyed = results.map((result) => spansOf(sceneOf([result], survey), survey));
  if (surveyed.some(({ length }) => length !== surveyed[0].length))
    throw new InputError("frames cannot mix 1D and 2D results.");
  const spans = surveyed[0]?.map((_, k) => union(surveyed.map((ofOne) => ofOne[k])));
  for (const result of results) yield draw(sceneOf([result], options), spans, options);
}
