import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { integrate, resume } from "../../orchestrator/index.js";
import { packagePath } from "../../orchestrator/paths.js";
import { scratch } from "./scratch.js";
import { TOTALS_OF_VERSION_3 } from "./version-3.js";

const path = scratch();

test.each(TOTALS_OF_VERSION_3)("%s, a checkpoint of version 3, continues with its totals", async (name, totals) => {
  cpSync(packagePath("test", "fixtures", name), path(name), { recursive: true });
  const { solution, summary } = await resume(path(name), { tEnd: 0.2, threads: 1 });
  expect(summary.time).toBe(0.2);
  for (const [of, total] of Object.entries(totals)) expect(integrate(solution, of), of).toBeCloseTo(total, 11);
});
