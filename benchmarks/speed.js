// The speed figures of docs/performance.md. Run it on an idle machine.
//
//   npm run bench                  the quick parts, in about two minutes
//   npm run bench -- PART ...      these parts, or all

import { cpus } from "node:os";
import { measurePeak } from "../dist/engine/peak.js";
import { adaptive, projections } from "./speed/adaptive.js";
import { large, reference, startUp } from "./speed/commands.js";
import { allocation, kernels, scaling } from "./speed/steps.js";

const QUICK = { kernels, scaling, allocation, "start-up": startUp };
const PARTS = { ...QUICK, reference, large, adaptive, projections };
/** The targets hold for a core of this peak, in GFLOP/s. */
const NOMINAL_PEAK = 25;

const asked = process.argv.slice(2);
const names = asked.includes("all") ? Object.keys(PARTS) : asked.length > 0 ? asked : Object.keys(QUICK);
const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`unknown part "${unknown}". The parts are ${Object.keys(PARTS).join(", ")}, or all.`);
  process.exit(2);
}

const peak = await measurePeak();
console.log(
  `${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}: f64x2 peak ${peak.toFixed(1)} GFLOP/s`,
);
console.log(`Targets for times are scaled from a peak of ${NOMINAL_PEAK} to this one.`);

/** Prints a figure beside its target: `time` or `most` bounds it above, and `least` below. */
function report(what, value, unit, { time, most = time && (time * NOMINAL_PEAK) / peak, least } = {}) {
  const show = (number) => `${Number(number.toPrecision(3))} ${unit}`.trim();
  const met = most ? value <= most : value >= least;
  const target =
    (most ?? least) ? `${most ? "at most" : "at least"} ${show(most ?? least)}${met ? "" : "  MISSED"}` : "";
  console.log(`  ${what.padEnd(76)}${show(value).padEnd(16)}${target}`.trimEnd());
}

for (const name of names) {
  console.log(`\n${name}`);
  await PARTS[name](report);
}
