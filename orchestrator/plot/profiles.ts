import type { Box, Flow, Interval } from "../analysis/flow.js";
import { forEachPiece, roundingOf } from "../analysis/pieces.js";
import { type Probe, probe } from "../analysis/probe.js";
import { type Quantity, quantityIfAny } from "../analysis/quantities.js";
import type { Field } from "../results/field.js";
import { spanOf, widen } from "./axes.js";
import type { Bands, ChartPanel } from "./chart.js";
import { PNG_SCALE } from "./encode.js";
import { paletteColor } from "./legend.js";
import { PixelScale, Polyline } from "./polyline.js";
import type { SolutionPlotOptions } from "./types.js";
import { withUnit } from "./units.js";

export const PROFILE_SIZE = { width: 640, height: 190 };

const TROUBLED = "#d7191c";

/** The share of a panel's height that marks one of several runs' troubled cells. */
const STRIP = 0.03;

/** The curves of some functions of x that are smooth wherever the flow is. */
function trace(flow: Flow, functions: Probe[], box: Box, scale: PixelScale): Polyline[] {
  const lines = functions.map(() => new Polyline(scale));
  const inset = 2 * roundingOf(flow.extent);
  forEachPiece([flow], box, 1, ([from, to], [nodes]) => {
    if (to - from < 4 * inset) return;
    const pixels = scale.pixelOf(to) - scale.pixelOf(from);
    const steps = Math.max(pixels < 0.1 ? 2 : nodes, Math.ceil(pixels / 3));
    for (let k = 0; k <= steps; k++) {
      const x = scale.between(from + inset, to - inset, k / steps);
      for (let line = 0; line < lines.length; line++) lines[line].add(x, functions[line](x, 0, 0));
    }
  });
  return lines.map((line) => line.flush());
}

/** The intervals that `of` finds in the cells, joined where they lie within a pixel. */
function intervalsOf(field: Field, scale: PixelScale, of: (cell: number) => Interval | undefined): Interval[] {
  const [low, high] = scale.span;
  const found: Interval[] = [];
  for (let cell = 0; cell < field.cellCount; cell++) {
    const interval = of(cell);
    if (interval && interval[1] >= low && interval[0] <= high) found.push([Math.max(low, interval[0]), interval[1]]);
  }
  const joined: Interval[] = [];
  for (const [from, to] of found.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && scale.pixelOf(from) - scale.pixelOf(last[1]) < 1) last[1] = to;
    else joined.push([from, to]);
  }
  return joined;
}

type Curve = Pick<Polyline, "x" | "y">;

/** All that a picture needs of one 1D result or reference. */
export interface Profile {
  /** One for each quantity that it has. */
  curves: (Curve | undefined)[];
  levels?: Curve;
  faces?: Interval[];
  troubled?: Interval[];
}

export function profileOf(flow: Flow, quantities: Quantity[], box: Box, options: SolutionPlotOptions): Profile {
  const scale = new PixelScale([box[0], box[1]], PNG_SCALE * (options.width ?? PROFILE_SIZE.width), options.logX);
  const own = quantities.map(({ name }) => quantityIfAny(flow, name));
  const present = own.filter((quantity) => quantity !== undefined);
  const { field } = flow;
  const functions = present.map((quantity) => probe(flow, quantity));
  if (field && options.mesh) functions.push((x) => field.level[field.locate(x)]);
  const lines = trace(flow, functions, box, scale);
  const profile: Profile = { curves: own.map((quantity) => quantity && lines[present.indexOf(quantity)]) };
  if (!field) return profile;
  const span = (cell: number, end: number): Interval => [field.position(cell, 0, -0.5), field.position(cell, 0, end)];
  if (options.mesh) {
    profile.levels = lines.at(-1);
    profile.faces = intervalsOf(field, scale, (cell) => span(cell, -0.5));
  }
  if (options.troubled) {
    profile.troubled = intervalsOf(field, scale, (cell) => (field.troubled[cell] ? span(cell, 0.5) : undefined));
  }
  return profile;
}

/** The same profile, with its positions in a unit of this size. */
export function rescaled<Whole extends Profile>(profile: Whole, size: number): Whole {
  const curve = (one?: Curve) => one && { x: one.x.map((x) => x / size), y: one.y };
  const intervals = (list?: Interval[]) => list?.map(([from, to]) => [from / size, to / size]);
  const { curves, levels, faces, troubled } = profile;
  return {
    ...profile,
    curves: curves.map(curve),
    levels: curve(levels),
    faces: intervals(faces),
    troubled: intervals(troubled),
  };
}

export type Labelled = Profile & { label: string };

/** The span of each quantity. A reference can widen it only so far, since one that is singular would flatten the runs. */
export function profileSpans(runs: Profile[], references: Profile[], log?: boolean): Interval[] {
  return runs[0].curves.map((_, k) => {
    const valuesOf = ({ curves }: Profile) => curves[k]?.y ?? [];
    const [least, greatest] = spanOf(runs.map(valuesOf), log);
    const [low, high] = spanOf([...runs, ...references].map(valuesOf), log);
    const reach = 10 * Math.max(-least, greatest);
    return reach > 0 ? [Math.max(low, log ? least / 1e3 : -reach), Math.min(high, reach)] : [low, high];
  });
}

/** One run's troubled cells shade the whole panel. Several runs each get a strip along its top. */
function troubledBands(runs: Labelled[]): Bands[] {
  return runs.flatMap(({ troubled: intervals }, k): Bands[] => {
    if (!intervals) return [];
    if (runs.length === 1)
      return [{ label: "troubled cells", color: TROUBLED, opacity: 0.2, intervals, between: [0, 1] }];
    const foot = 1 - (k + 1) * STRIP;
    return [{ color: paletteColor(k), opacity: 0.9, intervals, between: [foot, foot + 0.8 * STRIP] }];
  });
}

function meshPanel(runs: Labelled[], x: ChartPanel["x"]): ChartPanel {
  const top = Math.max(1, spanOf(runs.map(({ levels }) => levels?.y ?? []))[1]);
  const strip = 0.24 / runs.length;
  return {
    x,
    y: { label: "level, faces", range: [-0.45 * top, 1.1 * top] },
    height: 110,
    ticks: Array.from({ length: top + 1 }, (_, level) => level).filter((level) => level % Math.ceil(top / 5) === 0),
    series: runs.map(({ levels }, k) => ({ x: levels?.x ?? [], y: levels?.y ?? [], color: paletteColor(k) })),
    bands: runs.map(({ faces = [] }, k) => ({
      color: paletteColor(k),
      opacity: 1,
      intervals: faces,
      between: [0.24 - (k + 0.85) * strip, 0.24 - k * strip],
    })),
  };
}

/** A panel for each quantity, with the values spanning `spans`, and one for the mesh if the runs have it. */
export function profilePanels(
  runs: Labelled[],
  references: Labelled[],
  { quantities, box, along, spans }: { quantities: Quantity[]; box: Box; along: string; spans: Interval[] },
  { range, log, logX, lengthUnit, mesh, columns = 1 }: SolutionPlotOptions,
): ChartPanel[] {
  const bands = troubledBands(runs);
  const strips = bands.length > 1 ? 1.3 * STRIP * bands.length : 0;
  const x = (last: boolean) => ({
    label: last || columns > 1 ? withUnit(along, lengthUnit) : undefined,
    log: logX,
    range: [box[0], box[1]] as Interval,
  });
  const panels = quantities.map(({ label }, k): ChartPanel => {
    const seriesOf = ({ label, curves }: Labelled, color: string, weight: number, style?: "dashed") => {
      const curve = curves[k];
      return curve ? [{ label, x: curve.x, y: curve.y, color, weight, style }] : [];
    };
    const ours = runs.flatMap((run, index) => seriesOf(run, paletteColor(index), runs.length > 1 ? 1.3 : 2));
    const series = [...ours, ...references.flatMap((reference) => seriesOf(reference, "#000000", 0.9, "dashed"))];
    const top = widen(spans[k], 0.06 + strips, log)[1];
    const y = { label, log, range: range ?? ([widen(spans[k], 0.06, log)[0], top] as Interval) };
    return { x: x(!mesh && k === quantities.length - 1), y, series, bands };
  });
  return mesh ? [...panels, meshPanel(runs, x(true))] : panels;
}
