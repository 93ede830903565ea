import { dirname } from "node:path";
import { type Command, Option } from "commander";
import { clip, type Interval } from "../analysis/flow.js";
import { statisticsOf } from "../analysis/histogram.js";
import { probe } from "../analysis/probe.js";
import { quantityIn } from "../analysis/quantities.js";
import { openResult } from "../analysis/reference.js";
import { gridRows, type Reader } from "../analysis/sample.js";
import { spanOf } from "../plot/axes.js";
import { plotChart } from "../plot/chart.js";
import type { Series } from "../plot/types.js";
import { csvText } from "../results/export-text.js";
import { problemOf } from "../results/solution.js";
import { readSummary } from "../results/summary.js";
import { parseRegion, RESULT_HELP, regionIn } from "./analysis-flags.js";
import { drawTo, printJson, printRows } from "./analysis-output.js";
import { defineCharacteristics } from "./diagnose-characteristics.js";
import { defineHistogram } from "./diagnose-histogram.js";
import { parseGrid } from "./flags.js";
import { formatTable, print } from "./output.js";

function defineDerivative(command: Command, description: string): void {
  const name = command.name();
  command
    .description(description)
    .argument("<result>", RESULT_HELP)
    .option("--window <X0,X1,Y0,Y1[,Z0,Z1]>", "the part of the domain (default: all of it)", parseRegion)
    .addOption(
      new Option("--points <NX[xNY[xNZ]]>", "print it as CSV on a uniform grid").argParser(parseGrid).conflicts("json"),
    )
    .option("--json", "print JSON")
    .addHelpText("after", `\nFor a picture: aderdg plot RESULT --field ${name}`)
    .action(
      (result: string, { window: ends, points, json }: { window?: string[]; points?: number[]; json?: boolean }) => {
        const flow = openResult(result);
        const window = regionIn(result, ends, "--window");
        const at = probe(flow, quantityIn(flow, name));
        const read: Reader["read"] = (x, y, z, out, k) => out.fill(at(x, y, z), k);
        if (points) return printRows(gridRows(clip(flow, window, "the window"), points, { names: [name], read }));
        const statistics = statisticsOf(flow, { field: name, window });
        if (json) return printJson(statistics);
        print(formatTable(["field", ...Object.keys(statistics)], [[name, ...Object.values(statistics)]]));
      },
    );
}

async function troubled(results: string[], { plot, json }: { plot?: string; json?: boolean }): Promise<void> {
  const runs = results.map((result) => {
    // Read for its refusal of what is not a solution, whatever lies beside it.
    if (/\.arrow$/i.test(result)) problemOf(result);
    const { problem, troubledFraction, troubledHistory } = readSummary(
      /\.arrow$/i.test(result) ? dirname(result) : result,
    );
    return { result, problem, troubledFraction, troubledHistory };
  });
  const series = runs.map(
    ({ result, troubledHistory }): Series => ({
      label: runs.length > 1 ? result.slice(-59) : undefined,
      x: [0, ...troubledHistory.map(({ time }) => time)],
      y: troubledHistory.map(({ fraction }) => fraction),
      style: "steps",
    }),
  );
  const range: Interval = [0, 1.05 * spanOf([[0], ...series.map(({ y }) => y)])[1] || 1];
  const chart = { x: { label: "t" }, y: { label: "troubled fraction of cell updates", range }, series };
  await drawTo(plot, (format) =>
    plotChart(chart, { format, title: [...new Set(runs.map(({ problem }) => problem))].join(", ") }),
  );
  if (json) return printJson(runs);
  const rows = runs.flatMap(({ result, troubledHistory }) =>
    troubledHistory.map(({ time, fraction }) => [time, fraction, csvText(result)]),
  );
  print([["t", "fraction", "result"], ...rows].map((row) => row.slice(0, runs.length > 1 ? 3 : 2)).join("\n"));
}

export function define(command: Command): void {
  command
    .summary("histograms and entropy, vorticity, characteristics, troubled cells")
    .description("Print a diagnostic of a result. Each has its own --help.");
  defineHistogram(command.command("histogram"));
  defineDerivative(command.command("vorticity"), "dv/dx - du/dy, whose integral is the circulation; in 3D, |curl u|");
  defineDerivative(
    command.command("baroclinic"),
    "(grad rho x grad p) / rho^2, the source of vorticity; in 3D, its size",
  );
  defineCharacteristics(command.command("characteristics"));
  command
    .command("troubled")
    .description("the troubled fraction over time, as CSV: each row is the interval that ends at t")
    .argument("<result...>", "result folders")
    .option("--plot <file>", "draw it to a .png or .svg file")
    .option("--json", "print JSON")
    .action(troubled);
}
