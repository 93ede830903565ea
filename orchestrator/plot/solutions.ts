import { isDeepStrictEqual } from "node:util";
import type { GroupMark } from "vega";
import type { Interval } from "../analysis/flow.js";
import { InputError } from "../errors.js";
import { seriesOf } from "../results/export-series.js";
import { checkRange, spanOf } from "./axes.js";
import { drawCharts } from "./chart.js";
import { encodeGif } from "./encode.js";
import { drawHistories } from "./history.js";
import { describeRuns } from "./labels.js";
import { isLogMap, mapGroup, mapSpan } from "./maps.js";
import { type Labelled, PROFILE_SIZE, profilePanels, profileSpans } from "./profiles.js";
import { checkPicture, grid, render } from "./render.js";
import { partsOf, type Scene, sceneOf } from "./scene.js";
import type { Picture, PictureFormat, Plotted, SolutionPlotOptions } from "./types.js";

const union = (spans: Interval[]) => spanOf(spans.filter(([low, high]) => low <= high));
const squarish = (count: number) => (count <= 3 ? count : Math.ceil(Math.sqrt(count)));
const joined = (...notes: (string | false | undefined)[]) => notes.filter(Boolean).join("; ");

/** For each quantity, the values that its axis or its colours should cover. */
function spansOf({ along, quantities, profiles, references, maps }: Scene, options: SolutionPlotOptions): Interval[] {
  if (along)
    return profileSpans(
      profiles,
      references.flatMap((one) => one ?? []),
      options.log,
    );
  return quantities.map((quantity, k) =>
    union(maps.map((ofOne) => mapSpan(ofOne[k], quantity, isLogMap(quantity, options)))),
  );
}

/** The references, without repeats. If some runs have none, each label names its run. */
function distinctReferences({ references }: Scene, labels: string[]): Labelled[] {
  return references.flatMap((reference, k) => {
    if (!reference || references.slice(0, k).some((other) => isDeepStrictEqual(other, reference))) return [];
    return references.includes(undefined) ? { ...reference, label: `${reference.label} for ${labels[k]}` } : reference;
  });
}

function drawProfiles<Format extends PictureFormat>(
  scene: Scene,
  spans: Interval[],
  options: SolutionPlotOptions<Format>,
) {
  const { title, subtitle, labels } = describeRuns(scene.entries);
  const references = distinctReferences(scene, labels);
  const runs = scene.profiles.map((profile, k) => ({
    ...profile,
    label: labels[k] || (references[0] ? "computed" : ""),
  }));
  const panels = profilePanels(runs, references, { ...scene, spans }, options);
  const {
    width = PROFILE_SIZE.width,
    height = PROFILE_SIZE.height * (spans.length > 1 ? 1 : 2),
    columns = 1,
  } = options;
  const notes = joined(subtitle, options.troubled && runs.length > 1 && "strips mark troubled cells", ...scene.notes);
  return drawCharts(panels, { ...options, title: options.title ?? title, width, height, columns }, notes);
}

async function drawMaps<Format extends PictureFormat>(
  scene: Scene,
  spans: Interval[],
  options: SolutionPlotOptions<Format>,
) {
  const { title, subtitle, labels } = describeRuns(scene.entries);
  const [[{ width, height }]] = scene.maps;
  const { columns = width > 2 * height ? 1 : squarish(labels.length > 1 ? labels.length : spans.length) } = options;
  const groups = await Promise.all(
    scene.quantities.map((quantity, k) => {
      const maps = scene.maps.map((ofOne) => ofOne[k]);
      return mapGroup(maps, labels, { quantity, span: spans[k], columns }, options);
    }),
  );
  const marks = groups.map(({ figure }) => ({ type: "group", ...figure }) as GroupMark);
  const hasGaps = scene.maps.flat().some(({ values }) => values.includes(Number.NaN));
  const colors = [...new Set(groups.map(({ troubledName }) => troubledName))].join(" or ");
  const notes = joined(
    subtitle,
    options.troubled && `troubled cells in ${colors}`,
    hasGaps && "grey where the field is not a number",
    ...scene.notes,
  );
  return render(grid(marks, labels.length > 1 ? 1 : columns), { ...options, title: options.title ?? title }, notes);
}

function draw<Format extends PictureFormat>(scene: Scene, spans: Interval[], options: SolutionPlotOptions<Format>) {
  return scene.along ? drawProfiles(scene, spans, options) : drawMaps(scene, spans, options);
}

/** A folder stands for its snapshots. */
function framesOf(plotted: Plotted): Plotted[] {
  const { result, label } = partsOf(plotted);
  if (typeof result !== "string") return [plotted];
  return seriesOf(result).map((path) => (label === undefined ? path : { result: path, label }));
}

/**
 * Draws results in one picture: overlaid with the reference in 1D, and otherwise side by side on one colour scale.
 * In a GIF they follow one another.
 */
export async function plotSolutions<Format extends PictureFormat = "png">(
  results: Plotted | Plotted[],
  options: SolutionPlotOptions<Format> = {},
): Promise<Picture<Format>> {
  checkPicture(options);
  checkRange(options);
  const all = Array.isArray(results) ? results : [results];
  if (all.length === 0) throw new InputError("there is no result to draw.");
  if (options.history) return drawHistories(all, options);
  if (options.format === "gif") {
    const frames = all.flatMap(framesOf);
    const each = { ...options, format: "svg" as const, scale: 1 };
    return (await encodeGif(plotFrames(frames, each), frames.length)) as Picture<Format>;
  }
  const scene = sceneOf(all, options);
  return draw(scene, spansOf(scene, options), options);
}

/** Draws a picture of each result in turn, all on one scale. */
export async function* plotFrames<Format extends PictureFormat = "png">(
  results: Plotted[],
  options: SolutionPlotOptions<Format> = {},
): AsyncGenerator<Picture<Format>> {
  checkPicture(options);
  checkRange(options);
  if (options.history) throw new InputError("a history is one picture, and has no frames.");
  const previews = results.map((result) => {
    const scene = sceneOf([result], { ...options, mesh: false, troubled: false, spanOnly: true });
    return { dimension: scene.dimension, spans: spansOf(scene, options), referenced: Boolean(scene.references[0]) };
  });
  if (previews.some(({ dimension }) => dimension !== previews[0].dimension)) {
    throw new InputError("frames cannot mix results of different dimensions.");
  }
  const spans = previews[0]?.spans.map((_, k) => union(previews.map((frame) => frame.spans[k])));
  // A legend in some frames alone would give them another size, which a film cannot have.
  const each = previews.every(({ referenced }) => referenced) ? options : { ...options, reference: false as const };
  for (const result of results) yield draw(sceneOf([result], each), spans, each);
}
