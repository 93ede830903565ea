import { type Command, Option } from "commander";
import type { Flow } from "../analysis/flow.js";
import { type Histogram, type HistogramOptions, histogramOf, spanOfValues } from "../analysis/histogram.js";
import { quantityIfAny, quantityIn } from "../analysis/quantities.js";
import { openFlow, referenceFor, sameTime, whyNoSolution } from "../analysis/reference.js";
import { plotChart } from "../plot/chart.js";
import type { Series } from "../plot/types.js";
import { csvText } from "../results/export-text.js";
import { parseInterval, parseRegion, regionIn, warnOfHiddenFields } from "./analysis-flags.js";
import { drawTo, printJson } from "./analysis-output.js";
import { wholeNumber } from "./flags.js";
import { formatTable, print, warn } from "./output.js";

interface Flags extends HistogramOptions {
  against?: string;
  reference: boolean;
  plot?: string;
  csv?: boolean;
  json?: boolean;
}

type Named = Histogram & { source: string };

const EXAMPLES = `
All sources share one set of bins. It spans the reference's values if there is a reference, and else those of them all.

Example:
  aderdg diagnose histogram n2 n4 n6 --window -1.5,3 --bins 32 --plot histograms.png`;

function referenceOf(first: Flow, { against, reference, field: name = "rho" }: Flags): Flow | undefined {
  const { field } = first;
  if (against !== undefined) return openFlow(against, undefined, undefined, first.problem);
  if (!reference || !field || whyNoSolution(field.problem, field.time)) return undefined;
  const own = referenceFor(field);
  return quantityIfAny(own, name.trim()) ? own : undefined;
}

function csvOf(histograms: Named[]): string {
  const [{ edges }] = histograms;
  const rows = edges
    .slice(1)
    .map((to, k) => [edges[k], to, ...histograms.map(({ probabilities }) => probabilities[k])]);
  return [["from", "to", ...histograms.map(({ source }) => csvText(source))], ...rows].join("\n");
}

function describe(histograms: Named[], label: string): string {
  const [{ range, probabilities }] = histograms;
  const [low, high] = range.map((end) => Number(end.toPrecision(6)));
  const rows = histograms.map(({ source, entropy, outside }) => [
    source,
    entropy.toFixed(3),
    `${(100 * outside).toFixed(1)}%`,
  ]);
  const table = formatTable(["source", "entropy (bits)", "beyond the bins"], rows);
  return `${label}: ${probabilities.length} bins from ${low} to ${high}\n${table}`;
}

async function run(sources: string[], given: Omit<Flags, "window"> & { window?: string[] }): Promise<void> {
  const flags = { ...given, window: regionIn(sources[0], given.window, "--window") };
  const flows = sources.map((source) => openFlow(source));
  const { name, label } = quantityIn(flows[0], flags.field ?? "rho");
  const reference = referenceOf(flows[0], flags);
  const [{ time }] = flows;
  if (reference?.time !== undefined && time !== undefined && !sameTime(time, reference.time)) {
    warn(`${flows[0].name} is at t = ${time}, and ${reference.name} at t = ${reference.time}.`);
  }
  const range = flags.range ?? spanOfValues(reference ? [reference] : flows, flags);
  const all = reference ? [...flows, reference] : flows;
  const histograms = all.map((flow): Named => ({ source: flow.name, ...histogramOf(flow, { ...flags, range }) }));
  const series = histograms.map(({ source, edges, probabilities, entropy }, k): Series => {
    const color = all[k] === reference ? "#000000" : undefined;
    return {
      label: `${source.length > 44 ? "…" : ""}${source.slice(-44)}: ${entropy.toFixed(2)} bits`,
      x: edges,
      y: probabilities,
      style: "steps",
      color,
    };
  });
  await drawTo(flags.plot, (format) =>
    plotChart({ x: { label }, y: { label: "share of the window" }, series }, { format }),
  );
  if (flags.json) return printJson(histograms);
  print(flags.csv ? csvOf(histograms) : describe(histograms, name));
}

export function defineHistogram(command: Command): void {
  command
    .alias("entropy")
    .description("the amplitude histogram and its Shannon entropy")
    .argument("<source...>", "results or CSV tables")
    .option("--field <name>", "a quantity or an expression (default: rho)")
    .option("--window <X0,X1[,Y0,Y1[,Z0,Z1]]>", "the part of the domain (default: all of it)", parseRegion)
    .option("--bins <N>", "equal bins (default: 32)", wholeNumber(1))
    .option("--range <LOW,HIGH>", "what the bins span", parseInterval)
    .option("--against <file>", "the reference (default: the first result's [solution])")
    .addOption(new Option("--no-reference", "use no reference").conflicts("against"))
    .option("--plot <file>", "draw the histograms to a .png or .svg file")
    .addOption(new Option("--csv", "print each bin's share").conflicts("json"))
    .option("--json", "print everything as JSON")
    .addHelpText("after", EXAMPLES)
    .hook("preAction", warnOfHiddenFields)
    .action(run);
}
