// The speed figures of docs/performance.md. Run it on an idle machine.

import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { Argument, Command } from "commander";
import { wholeNumber } from "../dist/cli/flags.js";
import { adaptive, projection } from "./speed/adaptive.js";
import { large, presets, ratios, slowPresets, slowRatios } from "./speed/commands.js";
import { allocation, features, kernels, scaling, space, threads } from "./speed/steps.js";
import { slowStudies, studies } from "./speed/studies.js";

const QUICK = { ratios, threads, kernels, features, space, scaling, allocation };
const PARTS = {
  ...QUICK,
  "slow-ratios": slowRatios,
  studies,
  "slow-studies": slowStudies,
  presets,
  "slow-presets": slowPresets,
  large,
  adaptive,
  projection,
};

const command = new Command("npm run bench --")
  .addArgument(
    new Argument("[parts...]", "what to measure").choices([...Object.keys(PARTS), "all"]).default(Object.keys(QUICK)),
  )
  .option("--against <DIR>", "another build, for the ratios; the targets are for version 0.1.0", (path) =>
    resolve(path),
  )
  .option("--repeats <N>", "runs behind each median (default: 3, and 1 for the slow parts)", wholeNumber(1))
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse();
const [[asked], options] = [command.processedArgs, command.opts()];
if (options.against && !["bin/aderdg.js", "dist"].every((path) => existsSync(join(options.against, path)))) {
  command.error(`error: ${options.against} is not a build of aderdg: it needs bin/aderdg.js and dist.`);
}

/** Prints a figure beside its target, if it has one. */
function report(what, value, unit, { most, least } = {}) {
  const show = (number) => `${number < 0.01 && number > 0 ? number.toExponential(2) : +number.toPrecision(3)} ${unit}`;
  const met = most ? value <= most : value >= least;
  const target = (most ?? least) ? `${most ? "at most" : "at least"} ${show(most ?? least).trim()}` : "";
  console.log(`  ${what.padEnd(88)}${show(value).padEnd(16)}${target}${target && !met ? "  MISSED" : ""}`.trimEnd());
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const name of asked.includes("all") ? Object.keys(PARTS) : asked) {
  console.log(`\n${name}`);
  await PARTS[name](report, options);
}
