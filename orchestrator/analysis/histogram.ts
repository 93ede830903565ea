import { AXES } from "../axes.js";
import { InputError } from "../errors.js";
import type { Field } from "../results/field.js";
import { radialFactor } from "../results/points.js";
import type { Solution } from "../results/solution.js";
import { checkInterval, clip, type Flow, type Interval, powerOf, type Region } from "./flow.js";
import {
  forEachCorner,
  forEachPiece,
  forEachPoint,
  forEachScatteredPoint,
  type PointVisitor,
  roundingOf,
  volumeOf,
} from "./pieces.js";
import { probe } from "./probe.js";
import { quantityIn } from "./quantities.js";
import { openFlow } from "./reference.js";

export interface HistogramOptions {
  /** "rho" unless given. */
  field?: string;
  /** The whole domain unless given. */
  window?: Region;
  /** 32 unless given. */
  bins?: number;
  /** What the bins span: by default, the values in the window. Entropies compare only on the same bins. */
  range?: Interval;
}

export interface Histogram {
  range: Interval;
  /** One more than there are bins. */
  edges: number[];
  /** The share of the window's volume in each bin. They sum to 1. */
  probabilities: number[];
  /** Shannon's, in bits. */
  entropy: number;
  /** The share that lies beyond the range, and is counted in the end bins. */
  outside: number;
}

const POINTS = 2e5;
const MOST_BINS = 100_000;

/**
 * Visits about `POINTS` points of the window, and no fewer than it has nodes. Corners are visited too, with no weight,
 * for the extremes. `share` is a point's fraction of the true volume, and `area` its weight in the mesh's coordinates.
 */
function forEachValue(
  flow: Flow,
  options: HistogramOptions,
  rule: typeof forEachPoint,
  visit: (value: number, share: number, area: number) => void,
): void {
  const valueAt = probe(flow, quantityIn(flow, options.field ?? "rho"));
  const box = clip(flow, options.window, "the window");
  const power = powerOf(flow);
  const volume = volumeOf(box, power);
  const spacings = AXES.slice(0, flow.dimension).map((_, axis) => flow.spacing(box[0], box[2], box[4], axis));
  const nodes = flow.field?.rho.length ?? volumeOf(flow.extent) / spacings.reduce((a, b) => a * b);
  // A small window may hold the finest cells, and so most of the nodes.
  const inWindow = nodes * Math.max(volumeOf(box) / volumeOf(flow.extent), 0.05);
  const density = Math.max(1, (POINTS / inWindow) ** (1 / flow.dimension));
  let isEmpty = true;
  const add: PointVisitor = (x, y, z, area) => {
    const value = valueAt(x, y, z);
    if (!Number.isFinite(value)) return;
    isEmpty = false;
    visit(value, (area * radialFactor(power, x)) / volume, area);
  };
  const rounding = roundingOf(flow.extent);
  forEachPiece([flow], box, density, (piece, points) => {
    rule(piece, points, add);
    forEachCorner(piece, rounding, add);
  });
  if (isEmpty) throw new InputError(`${options.field} has no finite value in the window of ${flow.name}.`);
}

/**
 * The extremes, the root mean square and the integral of a field over a window. The integral is in the mesh's own
 * coordinates, so that vorticity's is the circulation in an axisymmetric flow too.
 */
export function statisticsOf(flow: Flow, options: HistogramOptions) {
  let [min, max, integral, square] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0, 0];
  forEachValue(flow, options, forEachPoint, (value, share, area) => {
    min = Math.min(min, value);
    max = Math.max(max, value);
    integral += area * value;
    square += share * value * value;
  });
  return { min, max, rms: Math.sqrt(square), integral };
}

/** A range for bins that holds all the flows' values in the window. */
export function spanOfValues(flows: Flow[], options: HistogramOptions): Interval {
  const all = flows.map((flow) => statisticsOf(flow, options));
  const [low, high] = [Math.min(...all.map(({ min }) => min)), Math.max(...all.map(({ max }) => max))];
  // A uniform field has one value, whatever its rounding errors.
  const size = Math.max(-low, high);
  return high - low > 1e-12 * size ? [low, high] : [low - 1e-9 * size, high + 1e-6 * (size || 1)];
}

export function histogramOf(flow: Flow, options: HistogramOptions): Histogram {
  const { bins = 32 } = options;
  if (!Number.isInteger(bins) || bins < 1 || bins > MOST_BINS) {
    throw new InputError(`bins is ${bins}. It must be a whole number from 1 to ${MOST_BINS}.`);
  }
  if (options.range) checkInterval("the range", options.range);
  const [low, high] = options.range ?? spanOfValues([flow], options);
  const shares = new Float64Array(bins);
  let outside = 0;
  forEachValue(flow, options, forEachScatteredPoint, (value, share) => {
    shares[Math.max(0, Math.min(bins - 1, Math.floor(((value - low) / (high - low)) * bins)))] += share;
    if (value < low || value > high) outside += share;
  });
  const total = shares.reduce((sum, share) => sum + share);
  const probabilities = Array.from(shares, (share) => share / total);
  return {
    range: [low, high],
    edges: Array.from({ length: bins + 1 }, (_, k) => low + (k / bins) * (high - low)),
    probabilities,
    entropy: probabilities.reduce((sum, p) => (p > 0 ? sum - p * Math.log2(p) : sum), 0),
    outside,
  };
}

/** How a field's values are spread over a window of a result or a CSV table, and the entropy of that spread. */
export function amplitudeHistogram(source: Field | Solution | string, options: HistogramOptions = {}): Histogram {
  return histogramOf(openFlow(source), options);
}
