// With gravity, `drift.energy` is a truncation error. The gas's own energy must still balance to round-off.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { integrate, readSolution } from "../../orchestrator/index.js";
import { withCheckpoint } from "../../orchestrator/results/checkpoint.js";
import { ENERGY } from "../../orchestrator/systems/state.js";
import { run } from "./runs.js";

/** The relative change of the gas's energy in a result folder, net of the sides, gravity's work and cooling. */
export async function gasImbalance(folder) {
  const { initialTotals, outflow } = await withCheckpoint(join(folder, "checkpoint.arrow"), ({ solver }) => solver);
  const [before, after] = [initialTotals[ENERGY], integrate(await readSolution(folder), "energy")];
  const lost = outflow[ENERGY] + outflow[initialTotals.length + ENERGY];
  return Math.abs(after - before + lost) / Math.max(before, after);
}

/** A run with its `imbalances`: the drifts of mass and momentum, and `gasImbalance`. */
export async function runBalanced(problem, options) {
  const out = mkdtempSync(join(tmpdir(), "aderdg-balance-"));
  try {
    const result = await run(problem, { ...options, out, force: true });
    return { ...result, imbalances: { ...result.summary.drift, energy: await gasImbalance(out) } };
  } finally {
    rmSync(out, { recursive: true });
  }
}
