// Runs with every feature, for the quick and the slow tests of restarts.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { readSummary } from "../../orchestrator/index.js";
import { blastInBox } from "../stepping/physics.js";

/** A blast with levels, tracers, gravity, a history and a cooling table, which it writes to `file`. */
export function everything(shape, file) {
  writeFileSync(file, "T,Lambda\n0.05,0.7\n1,3\n10,1\n");
  const gauge = shape === "cube" ? [0.3, 0.5, 0.4] : [0.3, 0.5];
  return blastInBox(shape, {
    gravity: { potential: "-1 / hypot(x, y - 0.3, 0.3)" },
    cooling: { file },
    history: { integrals: { rise: "rho * inner * v" }, probes: { gauge } },
  });
}

export function expectSameRun(folder, other) {
  for (const name of ["final.arrow", "history.arrow"])
    expect(readFileSync(join(folder, name)).equals(readFileSync(join(other, name))), name).toBe(true);
  const [ours, theirs] = [folder, other].map((one) => ({ ...readSummary(one), wallSeconds: 0, threads: 0 }));
  expect(ours).toEqual(theirs);
}
