import type { Box, Flow } from "../analysis/flow.js";
import { probe } from "../analysis/probe.js";
import { type Quantity, quantityIfAny } from "../analysis/quantities.js";
import { cutRows, type Reader } from "../analysis/sample.js";
import { PNG_SCALE } from "./encode.js";
import { short } from "./numbers.js";
import { PROFILE_SIZE, type Profile } from "./profiles.js";
import type { SolutionPlotOptions } from "./types.js";
import type { Unit } from "./units.js";

/** Shells are fewer than pixels, since each costs a pass over the cells that it crosses. */
const PIXELS_A_SHELL = 2;

/** For the picture's heading. */
export function describeCut({ line, radial = [] }: SolutionPlotOptions, { size, text }: Unit): string {
  const pointText = (point: number[]) => `(${point.map((at) => short(at / size)).join(", ")})`;
  const place = line ? `from ${line.map(pointText).join(" to ")}` : `means about ${pointText(radial)}`;
  return text === undefined ? place : `${place} in ${text}`;
}

/** Profiles along a line, or of the means over shells, and the distances that they span. */
export function cutOf(flow: Flow, quantities: Quantity[], options: SolutionPlotOptions): Profile & { box: Box } {
  const { line, logX, width = PROFILE_SIZE.width } = options;
  const probes = quantities.map(({ name }) => quantityIfAny(flow, name)).map((one) => one && probe(flow, one));
  const names = probes.map((_, k) => String(k));
  const read: Reader["read"] = (x, y, z, out, at) => {
    for (let k = 0; k < probes.length; k++) out[at + k] = probes[k]?.(x, y, z) ?? Number.NaN;
  };
  const rows = cutRows(flow, Math.ceil(line ? PNG_SCALE * width : width / PIXELS_A_SHELL), options, { names, read });
  const table = Array.from({ length: rows.count }, (_, row) => [...rows.at(row)]);
  const x = table.map(([distance]) => distance);
  const half = (x[1] - x[0]) / 2;
  return {
    curves: probes.map((given, k) => given && { x, y: table.map((row) => row[rows.names.indexOf(names[k])]) }),
    box: [logX ? x[0] : x[0] - half, x[x.length - 1] + half, 0, 0, 0, 0],
  };
}
