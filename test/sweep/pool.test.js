import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { usableCores } from "../../orchestrator/runtime/machine.js";
import { budgetFor } from "../../orchestrator/sweep/budget.js";
import { planSweep } from "../../orchestrator/sweep/plan.js";
import { runOnPool } from "../../orchestrator/sweep/pool.js";
import { readRow, rowOf } from "../../orchestrator/sweep/rows.js";
import { scratch } from "../results/scratch.js";

const path = scratch();
const GB = 2 ** 30;
const worker = (name) => fileURLToPath(new URL(name, import.meta.url));
const jobsOf = (...sizes) => sizes.map((bytes, index) => ({ index, work: 1, bytes }));

test("cores that too few cases or too little memory leave idle become threads", () => {
  const cores = usableCores();
  const many = jobsOf(...new Array(cores + 1).fill(GB));
  const plenty = { memory: 1000 * cores * GB };
  expect(budgetFor(many, plenty)).toMatchObject({ workers: cores, threads: 1 });
  expect(budgetFor(jobsOf(GB), plenty)).toMatchObject({ workers: 1, threads: cores });
  expect(budgetFor(many, { memory: 1.5 * GB })).toMatchObject({ workers: 1, threads: cores });
  expect(budgetFor(many, { ...plenty, threads: cores })).toMatchObject({ workers: 1, threads: cores });
  expect(budgetFor(many, { ...plenty, jobs: 1 })).toMatchObject({ workers: 1, threads: 1 });
});

test("cases that do not fit in memory together never run together, and one that fits nowhere runs alone", async () => {
  const jobs = jobsOf(5 * GB, 2 * GB, 2 * GB, 0, 0);
  const rows = jobs.map(() => ({}));
  const cases = jobs.map(() => ({}));
  await runOnPool({ folder: path(), rows }, cases, jobs, { jobs: 2, memory: 3 * GB }, worker("timing-worker.js"));
  expect(rows[1].start).toBeGreaterThan(rows[0].end);
  expect(rows[2].start).toBeGreaterThan(rows[1].end);
  expect(rows.map(({ status }) => status)).toEqual(new Array(5).fill("finished"));
});

test("a worker that dies is a failed row, and the other cases finish", async () => {
  const { cases, jobs } = await planSweep("sod", { vary: { degree: [3, 2] }, cells: 10, levels: 0 });
  const result = { folder: path("dead"), rows: cases.map((entry) => rowOf(entry, "queued")) };
  await runOnPool(result, cases, jobs, { jobs: 1 }, worker("dying-worker.js"));
  expect(result.rows).toMatchObject([
    { status: "failed", reason: expect.stringMatching(/thread died.*7/) },
    { status: "finished" },
  ]);
  expect(readRow(result.folder, cases[0]).status).toBe("failed");
});
