import { basename, dirname, extname, join } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Interval } from "../analysis/flow.js";
import { QUANTITY_NAMES } from "../analysis/quantities.js";
import { AXES, type AxisName } from "../axes.js";
import { InputError } from "../errors.js";
import { historiesOf, plotSweep, type SweepPlotOptions } from "../plot/columns.js";
import { plotFrames, plotSolutions } from "../plot/solutions.js";
import { isSweep } from "../plot/sweep-table.js";
import type { PictureOptions, SolutionPlotOptions } from "../plot/types.js";
import { SNAPSHOT_NAME, seriesOf } from "../results/export-series.js";
import { numbered, writeInFolder } from "../results/export-target.js";
import { isHistoryFile } from "../results/history.js";
import { isFolder } from "../results/solution.js";
import {
  addCutFlags,
  type CutFlags,
  collectNames,
  cutIn,
  numbersIn,
  parseInterval,
  parseRegion,
  regionIn,
} from "./analysis-flags.js";
import { pictureFormat } from "./analysis-output.js";
import { collect, parseGrid, wholeNumber } from "./flags.js";
import { note, print } from "./output.js";

interface Flags extends CutFlags {
  out?: string;
  title?: string;
  size?: number[];
  columns?: number;
  log?: boolean;
  logX?: boolean;
  lengthUnit?: string;
  timeUnit?: string;
  field?: string[];
  against?: string;
  reference: boolean;
  label?: string[];
  zoom?: string[];
  slice?: [AxisName, string];
  project?: AxisName;
  range?: Interval;
  mesh?: boolean;
  troubled?: boolean;
  frames?: boolean;
  history?: string[] | true;
  x?: string;
  y?: string;
  by?: string[];
  logAxes?: SweepPlotOptions["log"];
}

const NOT_FOR_HISTORY = [
  "field",
  "against",
  "mesh",
  "troubled",
  "frames",
  "slice",
  "project",
  "line",
  "radial",
  "lengthUnit",
] as const;
const SOLUTION_FLAGS = [...NOT_FOR_HISTORY, "label", "zoom", "range", "timeUnit"] as const;
const SWEEP_FLAGS = ["x", "y", "by", "logAxes"] as const;

const EXAMPLES = `
Fields: ${QUANTITY_NAMES.join(", ")}, a tracer, or an expression such as "log10(T)".

Examples:
  aderdg plot n2 n4 n6 --field rho --zoom 0.6,0.85 --out degrees.svg
  aderdg plot sheet --field vorticity --mesh --troubled
  aderdg plot sheet --field schlieren --out movie.gif
  aderdg plot blast-3d --slice y=0 --field "log10(T)"
  aderdg plot cloud --history energy,cloud_momentum/cloud_mass
  aderdg plot remnant --length-unit pc --time-unit "1000 * year" --log-x
  aderdg plot my-sweep --history cloud_mass
  aderdg plot my-sweep --x wallSeconds --y errorL1 --by degree`;

function parseSlice(text: string): Flags["slice"] {
  const [, axis, position] = /^\s*([xyz])\s*=(.+)$/.exec(text) ?? [];
  if (!axis) throw new InvalidArgumentError("It must be an axis and a position, such as z=0.5.");
  return [axis as AxisName, position];
}

function refuse(flags: Flags, names: readonly (keyof Flags)[], why: string): void {
  const name = names.find((key) => flags[key] !== undefined);
  if (name) throw new InputError(`--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} ${why}.`);
}

/** `--out`, or a name made of these words: in the folder that `--out` is, or else beside the first result. */
function targetOf({ out }: Flags, first: string, words: string[]): string {
  if (out !== undefined && !isFolder(out) && !/[\\/]$/.test(out)) return out;
  const name = words.join("-").replace(/[^\w.-]+/g, "_");
  return join(out ?? (isFolder(first) ? first : dirname(first)), `${name}.png`);
}

function pictureOptions({ title, columns, size = [] }: Flags, path: string): PictureOptions {
  return { title, columns, width: size[0], height: size[1], format: pictureFormat(path) };
}

async function save(path: string, picture: string | Uint8Array): Promise<void> {
  await writeInFolder(path, picture);
  print(path);
}

async function drawSweepHistories(sweep: string, flags: Flags): Promise<void> {
  refuse(flags, [...NOT_FOR_HISTORY, ...SWEEP_FLAGS, "label"], "is not for the histories of a sweep");
  const cases = historiesOf(sweep);
  const path = targetOf(flags, sweep, ["history", flags.history === true ? [] : (flags.history ?? [])].flat());
  await save(path, await plotSolutions(cases, solutionOptions(flags, cases[0].result, path)));
}

async function drawSweep(paths: string[], flags: Flags): Promise<void> {
  if (paths.length > 1) throw new InputError(`${paths[0]} is a sweep, which is plotted alone.`);
  if (flags.history) return drawSweepHistories(paths[0], flags);
  refuse(flags, SOLUTION_FLAGS, `is for solutions, and ${paths[0]} is a sweep. Choose its columns with --x and --y`);
  const { x, y, by, logAxes: log = flags.log ? "xy" : flags.logX ? "x" : undefined } = flags;
  const path = targetOf(flags, paths[0], ["results", y ?? [], x ?? []].flat());
  await save(path, await plotSweep(paths[0], { ...pictureOptions(flags, path), x, y, by, log }));
}

function solutionOptions(flags: Flags, first: string, path: string): SolutionPlotOptions {
  const {
    field: fields,
    against,
    zoom,
    range,
    mesh,
    troubled,
    log,
    logX,
    lengthUnit,
    timeUnit,
    history,
    slice,
    project,
  } = flags;
  return {
    ...pictureOptions(flags, path),
    fields,
    reference: flags.reference && against,
    zoom: regionIn(first, zoom, "--zoom"),
    slice: slice && { [slice[0]]: numbersIn(first, [slice[1]], "--slice")[0] },
    project,
    ...cutIn(first, flags),
    range,
    mesh,
    troubled,
    log,
    logX,
    lengthUnit,
    timeUnit,
    history,
  };
}

async function drawSolutions(paths: string[], flags: Flags): Promise<void> {
  refuse(flags, SWEEP_FLAGS, `is for a sweep's table, and ${paths[0]} is a solution`);
  flags.history ??= isHistoryFile(paths[0]) || undefined;
  const { history } = flags;
  if (history) refuse(flags, NOT_FOR_HISTORY, "is for solutions, not for a history");
  const movie = !history && extname(flags.out ?? "").toLowerCase() === ".gif";
  const snapshots = paths.filter((path) => SNAPSHOT_NAME.test(basename(path)) && dirname(path) === dirname(paths[0]));
  const frames = !movie && (flags.frames ?? (paths.length > 1 && snapshots.length === paths.length));
  const files = frames ? paths.flatMap(seriesOf) : paths;
  const { label: labels, field = [] } = flags;
  if (labels && labels.length !== files.length) {
    throw new InputError(`--label must be given once for each result: ${files.length} times, not ${labels.length}.`);
  }
  const results = files.map((result, k) => (labels ? { result, label: labels[k] } : result));
  const own = isFolder(paths[0]) ? "final" : basename(paths[0], extname(paths[0]));
  const kind = history ? "history" : frames ? "frame" : paths.length > 1 ? "comparison" : own;
  const view =
    flags.slice?.join("") ??
    (flags.project && `along-${flags.project}`) ??
    (flags.line && "line") ??
    (flags.radial && "radial");
  const path = targetOf(flags, paths[0], [kind, Array.isArray(history) ? history : field, view ?? []].flat());
  const options = solutionOptions(flags, files[0], path);
  if (frames) {
    let number = 0;
    for await (const picture of plotFrames(results, options)) await save(numbered(path, number++), picture);
    return;
  }
  await save(path, await plotSolutions(results, options));
  if (history || paths.length > 1) return;
  const { length } = seriesOf(paths[0]);
  if (movie && length === 1) note("This movie has one frame. For more, run with --snapshots and name the folder.");
  if (!movie && length > 1) note("This is the final solution. --frames or --out movie.gif draws the snapshots.");
}

export function define(command: Command): void {
  command
    .summary("draw results, or a sweep's table, to PNG, SVG or GIF")
    .description(
      "Draw 1D results as profiles over their reference, 2D results and planes of 3D ones as maps on one colour scale, " +
        "or one column of a sweep against another. Prints the name of each file written.",
    )
    .argument("<result...>", "solutions' Arrow files or result folders, or a sweep's folder or results.arrow")
    .option("--out <file>", "a .png or .svg file, or a .gif of the snapshots (default: a PNG beside the first result)")
    .option("--title <text>", "in place of the problem's name and time")
    .option("--size <W[xH]>", "of each panel, in pixels of an SVG; a PNG has twice as many", parseGrid)
    .option("--columns <N>", "panels in a row", wholeNumber(1))
    .option("--log", "a logarithmic colour scale or vertical axis")
    .option("--log-x", "a logarithmic horizontal axis, for profiles and histories")
    .option("--length-unit <unit>", "show lengths in this unit: an expression in the problem's names, such as pc")
    .option("--time-unit <unit>", 'show times in this unit, such as "1000 * year"')
    .optionsGroup("Solutions:")
    .option("--field <names>", "what to draw (default: rho,u,p in 1D and otherwise rho)", collectNames)
    .option("--against <file>", "profiles: a CSV table or a result to overlay (default: the problem's [solution])")
    .addOption(new Option("--no-reference", "profiles: overlay nothing").conflicts("against"))
    .option("--label <text>", "a result's name in the picture; once for each", collect)
    .option("--zoom <X0,X1[,Y0,Y1[,Z0,Z1]]>", "draw this part of the domain", parseRegion)
    .option("--slice <AXIS=POSITION>", "3D: the plane to draw (default: the middle along z)", parseSlice)
    .addOption(new Option("--project <axis>", "3D: draw the integral along an axis").choices(AXES).conflicts("slice"));
  addCutFlags(command)
    .option("--range <LOW,HIGH>", "the ends of the colour scale, or of the vertical axis", parseInterval)
    .option("--mesh", "show the cells")
    .option("--troubled", "show the troubled cells")
    .option("--frames", "a numbered picture for each snapshot, all on one scale (the default for snapshot files)")
    .option("--no-frames", "put snapshot files in one picture")
    .option(
      "--history [columns]",
      "draw the histories of folders or of a sweep against time (default: every column)",
      collectNames,
    )
    .optionsGroup("Sweeps:")
    .option("--x <column>", "along the horizontal axis (default: wallSeconds)")
    .option("--y <column>", "along the vertical axis (default: errorL1)")
    .option("--by <columns>", "a curve for each value of these (default: the other varied keys)", collectNames)
    .addOption(
      new Option("--log-axes <axes>", "(default: those that span a factor of 8)").choices(["x", "y", "xy", "none"]),
    )
    .addHelpText("after", EXAMPLES)
    .action((paths: string[], flags: Flags) => (isSweep(paths[0]) ? drawSweep : drawSolutions)(paths, flags));
}
