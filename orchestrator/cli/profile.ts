import { accessSync, constants } from "node:fs";
import { dirname } from "node:path";
import type { Command } from "commander";
import { VARIANTS } from "../compiler/variants.js";
import { InputError } from "../errors.js";
import type { Profile, ProfileOptions } from "../profile/types.js";
import { causeOf } from "../results/files.js";
import { addRunFlags, listOf, parseNumber, runFlagsOf, wholeNumber } from "./flags.js";
import { formatTable, print } from "./output.js";
import { ProgressDisplay } from "./progress.js";
import { interruptible } from "./signals.js";

interface Flags {
  kernel?: string[];
  degree?: number[];
  threads?: number[];
  repeats?: number;
  seconds?: number;
  out?: string;
  json?: boolean;
}

function tableOf({ rows, peakGflops }: Profile): string {
  const round = (value: number): number => Number(value.toFixed(1));
  return formatTable(
    [
      "kernel",
      "degree",
      "threads",
      "ns/DOF",
      "min",
      "max",
      ...Object.keys(rows[0].shares),
      "GFLOP/s",
      "of peak",
      "vs scalar",
    ],
    rows.map(({ kernel, degree, threads, nanoseconds, shares, predictorGflops, difference }) => [
      kernel,
      degree,
      threads,
      ...[nanoseconds.median, nanoseconds.min, nanoseconds.max].map(round),
      ...Object.values(shares).map((share) => `${(100 * share).toFixed(1)}%`),
      round(predictorGflops),
      `${Math.round((100 * predictorGflops) / peakGflops)}%`,
      difference,
    ]),
  );
}

function checkDestination(path: string): void {
  if (!/\.(json|arrow)$/i.test(path))
    throw new InputError(`--out must end in .json or .arrow, and "${path}" does not.`);
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${causeOf(error)}.`);
  }
}

async function run(problem: string, flags: Flags): Promise<void> {
  const { kernel: kernels, degree: degrees, threads, repeats, seconds, out, json, ...rest } = flags;
  if (out !== undefined) checkDestination(out);
  const [{ profile }, { writeProfile }] = await Promise.all([
    import("../profile/profile.js"),
    import("../profile/write.js"),
  ]);
  const display = new ProgressDisplay("profile");
  const onProgress: ProfileOptions["onProgress"] = ({ done, total }) =>
    display.update(done / total, `run ${done} of ${total}`);
  const options = { ...runFlagsOf(rest), kernels, degrees, threads, repeats, seconds, onProgress };
  const result = await interruptible((signal) => profile(problem, { ...options, signal })).finally(() =>
    display.finish(),
  );
  if (json) print(JSON.stringify(result, null, 2));
  else {
    print(
      `${result.problem} on ${result.processor}, Node ${result.node}: f64x2 peak ${result.peakGflops.toFixed(1)} GFLOP/s\n`,
    );
    print(tableOf(result));
  }
  if (out !== undefined) await writeProfile(out, result);
}

export function define(command: Command): void {
  const kernels = Object.entries(VARIANTS).map(([name, { description }]) => `  ${name.padEnd(14)}${description}`);
  addRunFlags(command, { only: ["preset", "cells", "levels", "tEnd", "cfl", "flux", "slope", "detector", "set"] })
    .summary("compare kernel variants, degrees and thread counts")
    .description(
      "Time kernel variants, degrees and thread counts in interleaved repeats. It reports nanoseconds per DOF update, " +
        "each phase's share, the predictor's GFLOP/s against the core's peak, and the difference from the scalar kernel.",
    )
    .argument("[problem]", "a built-in name or a TOML file", "smooth-waves")
    .option("--kernel <names>", "variants, between commas (default: all that this Node can run)", listOf(String))
    .option("--degree <list>", "degrees, between commas (default: the problem's)", listOf(wholeNumber(1)))
    .option("--threads <list>", "thread counts, between commas (default: 1)", listOf(wholeNumber(1)))
    .option("--repeats <n>", "timed runs of each case (default: 5)", wholeNumber(1))
    .option("--seconds <s>", "length of a run of the default kernel, without --t-end (default: 0.3)", parseNumber)
    .option("--out <file>", "also write a .json or .arrow file")
    .option("--json", "print JSON instead of the table")
    .addHelpText(
      "after",
      `\nKernels:\n${kernels.join("\n")}\n\nExample:\n  aderdg profile --kernel scalar,simd --degree 2,4,6 --threads 1,2`,
    )
    .action(run);
}
