import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { resume, simulate, sweep } from "../../../orchestrator/index.js";
import { line } from "../../problem/support.js";
import { scratch } from "../../results/scratch.js";

const path = scratch();
const RUN = { degree: 2, threads: 1 };

/** A table with a velocity w, which the gas then carries. */
function sheared(w = "w") {
  writeFileSync(path("shear.csv"), `x,rho,u,p,${w}\n0,1,0,1,1\n0.5,1,0,1,2\n0.5,0.5,0,0.5,2\n1,0.5,0,0.5,1\n`);
  return line({ initial: { file: path("shear.csv") } });
}

test("a study may measure a velocity that only its table gives", async () => {
  const goal = { ...RUN, accuracy: 1e-2, accuracyOf: "w" };
  const { rows } = await sweep(sheared(), { ...goal, vary: { gamma: [1.4] }, out: path("measured"), jobs: 1 });
  expect(rows).toMatchObject([{ accuracyOf: "w", met: 1 }]);
  const out = path("turned");
  await simulate(sheared(), { ...goal, accuracyOf: "u", out });
  expect((await resume(out, { accuracyOf: "w", threads: 1 })).summary.accuracy).toMatchObject({ of: "w", met: true });
  await expect(simulate(sheared("note"), goal)).rejects.toThrow(/no field "w"/);
});

test("a study whose earlier runs lack its table's w goes on without it, and warns", async () => {
  const out = path("study");
  await simulate(sheared("note"), { ...RUN, accuracy: 1e-2, budget: 1e-3, out });
  sheared();
  const warnings = [];
  const { solution, summary } = await resume(out, {
    budget: 600,
    threads: 1,
    onWarning: (text) => warnings.push(text),
  });
  expect([summary.accuracy.met, solution.getChild("w")]).toEqual([true, null]);
  expect(warnings).toEqual([expect.stringContaining("the velocity w, which this study's earlier runs lack")]);
});

test("a sweep warns of a case that began without its table's w", async () => {
  const options = { ...RUN, vary: { gamma: [1.4] }, tEnd: 0, jobs: 1 };
  await sweep(sheared("note"), { ...options, out: path("sweep") });
  // The digest of the file is brought up to date, as if the sweep had read this very file and passed over its w.
  const manifest = JSON.parse(readFileSync(path("sweep", "sweep.json"), "utf8"));
  const problem = sheared();
  manifest.cases[0].inputs = [
    createHash("sha256")
      .update(readFileSync(path("shear.csv")))
      .digest("hex"),
  ];
  writeFileSync(path("sweep", "sweep.json"), JSON.stringify(manifest));
  const warnings = [];
  await sweep(problem, { ...options, out: path("sweep"), onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringContaining("began without the velocity w")]);
});
