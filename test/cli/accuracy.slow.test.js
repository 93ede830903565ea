import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { readSummary, simulate } from "../../orchestrator/index.js";
import { NEXT_RUN_FOLDER } from "../../orchestrator/run/folder.js";
import { scratch } from "../results/scratch.js";
import { withoutClocks } from "../run/refinement/flows.js";
import { bitsOf } from "../sweep/problems.js";
import { aderdg, start, until } from "./aderdg.js";

const path = scratch();

test("a refinement study reports each of its runs, and after a kill resumes to the same bits", async () => {
  const flags = ["--accuracy", 2e-3, "--threads", 1, "--checkpoint-every", 0.001, "--out", path("killed")];
  const run = start(["run", "sod", ...flags]);
  await until(
    run,
    () => /run 3/.test(run.output.stderr) && existsSync(path("killed", NEXT_RUN_FOLDER, "checkpoint.arrow")),
  );
  run.child.kill("SIGKILL");
  expect((await run.ended).stderr).toMatch(/estimated error \d.*\nrun 3: degree 2, \d+ cells.*expected to take \d/);
  expect(existsSync(path("killed", "summary.json"))).toBe(false);

  const resumed = await aderdg(["resume", path("killed"), "--checkpoint-every", 60]);
  expect(resumed).toMatchObject({ status: 0, stdout: expect.stringMatching(/2e-3 asked: met/) });
  expect(resumed.stderr).not.toMatch(/run [12]:/);
  const { summary } = await simulate("sod", { accuracy: 2e-3, threads: 1, out: path("unbroken") });
  expect(bitsOf(path("killed"))).toBe(bitsOf(path("unbroken")));
  expect(withoutClocks(readSummary(path("killed")))).toEqual(withoutClocks(summary));
});

test("an accuracy that is not met keeps the best run, says why, and exits 1", async () => {
  const { status, stdout, stderr } = await aderdg([
    "run",
    "sod",
    "--accuracy",
    1e-9,
    "--budget",
    1e-3,
    "--out",
    path("short"),
  ]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/1e-9 was not met: .*budget/)]);
  expect(stdout).toMatch(/NOT met\nbecause +it takes three comparable runs.*budget/);
  expect(readSummary(path("short"))).toMatchObject({ status: "finished", accuracy: { met: false } });
  expect(existsSync(path("short", "final.arrow"))).toBe(true);
});
