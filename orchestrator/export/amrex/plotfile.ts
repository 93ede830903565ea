// An AMReX plotfile is a folder:
//   Header                 the components' names, the domain, and the edges of each level's grids
//   Level_N/Cell_H         for each grid of the level: its zones' indices, its place in the data file, and its ranges
//   Level_N/Cell_D_00000   each grid as a FAB: a line of text, then its components one after another as doubles
//   job_info               free text, in which yt looks for gamma and for the periodic axes

import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { endianness } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { AXES, SIDE_NAMES, sideOf } from "../../axes.js";
import type { Extras } from "../../results/export-rows.js";
import type { Field } from "../../results/field.js";
import { ZoneAverages } from "./averages.js";
import { componentsOf } from "./components.js";
import { type Box, Grids } from "./grids.js";

/** The first line of job_info, by which a later export knows that it may replace the plotfile. */
export const SIGNATURE = "Written by aderdg export\n";

const DATA_FILE = "Cell_D_00000";

/** How a FAB describes an IEEE double: the places of its bits, and then the order of its bytes. */
const DOUBLE = `((8, (64 11 52 0 1 12 0 1023)),(8, (${endianness() === "LE" ? "8 7 6 5 4 3 2 1" : "1 2 3 4 5 6 7 8"})))`;

/** What the headers say of a grid that has been written. */
interface Written extends Box {
  offset: number;
  /** The least and the greatest value of each component. */
  ranges: [number, number][];
}

const linesOf = (lines: (string | number)[]) => `${lines.join("\n")}\n`;

/** A box as AMReX prints it: its first zone, its last zone, and zeros to say that the data are at the zones' centres. */
function boxText({ first, cells }: Box, size: number): string {
  const last = first.map((index, axis) => (index + cells[axis]) * size - 1);
  return `((${first.map((index) => index * size)}) (${last}) (${first.map(() => 0)}))`;
}

function rangeOf(values: Float64Array): [number, number] {
  let [least, greatest] = [Number.MAX_VALUE, -Number.MAX_VALUE];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
  }
  return least <= greatest ? [least, greatest] : [0, 0];
}

function levelHeader(grids: Written[], size: number): string {
  const components = grids[0].ranges.length;
  const ends = (end: number) => [
    "",
    `${grids.length},${components}`,
    ...grids.map(({ ranges }) => `${ranges.map((range) => range[end])},`),
  ];
  const [version, layout, ghostZones] = [1, 1, 0];
  return linesOf([
    ...[version, layout, components, ghostZones],
    ...[`(${grids.length} 0`, ...grids.map((grid) => boxText(grid, size)), ")"],
    ...[grids.length, ...grids.map(({ offset }) => `FabOnDisk: ${DATA_FILE} ${offset}`)],
    ...ends(0),
    ...ends(1),
    "",
  ]);
}

function mainHeader({ field, geometry, size }: ZoneAverages, names: string[], levels: Written[][]): string {
  const { dimension, time, problem } = field;
  const spans = AXES.slice(0, dimension).map((name) => problem.domain[name] as [number, number]);
  // yt compares edges to find a grid's children, so an edge must have the same bits on every level. The ratio does.
  const edge = (axis: number, level: number, index: number) => {
    const [[low, high], ratio] = [spans[axis], index / geometry.count(axis, level)];
    return ratio === 1 ? high : low + ratio * (high - low);
  };
  const edgesOf = ({ level, first, cells }: Box) =>
    first.map((index, axis) => `${edge(axis, level, index)} ${edge(axis, level, index + cells[axis])}`);
  const domainOn = (level: number) =>
    boxText({ level, first: spans.map(() => 0), cells: spans.map((_, axis) => geometry.count(axis, level)) }, size);
  const [steps, boundaryWidth, refinement] = [0, 0, 2];
  return linesOf([
    ...["HyperCLaw-V1.1", names.length, ...names, dimension, time, levels.length - 1],
    ...[0, 1].map((end) => spans.map((span) => span[end]).join(" ")),
    Array(levels.length - 1)
      .fill(refinement)
      .join(" "),
    levels.map((_, level) => domainOn(level)).join(" "),
    levels.map(() => steps).join(" "),
    ...levels.map((_, level) => spans.map((_, axis) => geometry.width(axis, level) / size).join(" ")),
    // AMReX numbers the cartesian, cylindrical and spherical geometries 0, 1 and 2.
    geometry.radial,
    boundaryWidth,
    ...levels.flatMap((grids, level) => [
      `${level} ${grids.length} ${time}`,
      steps,
      ...grids.flatMap(edgesOf),
      `Level_${level}/Cell`,
    ]),
  ]);
}

/** yt picks a reader by words in this file, such as "castro" or "nyx", so none of the user's text may go in it. */
function jobInfo({ problem, dimension }: Field): string {
  const isPeriodic = (axis: number) => problem.boundary?.[SIDE_NAMES[sideOf(axis, 0)]] === "periodic";
  const periodic = AXES.slice(0, dimension).map((_, axis) => Number(isPeriodic(axis)));
  return SIGNATURE + linesOf([`materials.gamma = ${Number(problem.gamma)}`, `Prob.lo_bc = ${periodic.join(" ")}`]);
}

/** Writes a solution into a new folder, a grid at a time, with `size` zones along each axis of a cell. */
export async function writePlotfile(folder: string, field: Field, extras: Extras, size: number): Promise<void> {
  const components = componentsOf(field.problem, Object.keys(extras));
  const averages = new ZoneAverages(field, size);
  const finest = field.level.reduce((a, b) => Math.max(a, b));
  const levels = Array.from({ length: finest + 1 }, (_, level) => {
    const path = join(folder, `Level_${level}`);
    mkdirSync(path, { recursive: true });
    return { path, bytes: 0, grids: [] as Written[] };
  });
  for (const { values, ...box } of new Grids(averages, extras).all()) {
    const level = levels[box.level];
    const arrays = components.map(({ of }) => of(values));
    const head = Buffer.from(`FAB ${DOUBLE}${boxText(box, size)} ${arrays.length}\n`);
    const fab = Buffer.concat([head, ...arrays.map(({ buffer }) => new Uint8Array(buffer))]);
    appendFileSync(join(level.path, DATA_FILE), fab);
    level.grids.push({ ...box, offset: level.bytes, ranges: arrays.map(rangeOf) });
    level.bytes += fab.length;
    await setImmediate();
  }
  for (const { path, grids } of levels) writeFileSync(join(path, "Cell_H"), levelHeader(grids, size));
  const [names, grids] = [components.map(({ name }) => name), levels.map((level) => level.grids)];
  writeFileSync(join(folder, "job_info"), jobInfo(field));
  writeFileSync(join(folder, "Header"), mainHeader(averages, names, grids));
}
