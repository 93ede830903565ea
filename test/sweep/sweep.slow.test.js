import { existsSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { gatherSweep, simulate, sweep } from "../../orchestrator/index.js";
import { aderdg, start, until } from "../cli/aderdg.js";
import { scratch } from "../results/scratch.js";
import { WITNESSED, WORKER_RAN } from "../runtime/workers.js";
import { bitsOf, LONG, LONG_FLAGS } from "./problems.js";

const path = scratch();

test("an aborted sweep leaves a checkpoint, and continues to the bits of an unbroken run", async () => {
  const { tEnd, ...fixed } = LONG;
  const options = { ...fixed, vary: { t_end: [0.001, tEnd] }, snapshots: [0], jobs: 1, out: path("stopped") };
  const controller = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0 && controller.abort(new Error("enough"));
  await expect(sweep("density-wave", { ...options, signal: controller.signal, onProgress })).rejects.toThrow("enough");
  const stopped = (await gatherSweep(path("stopped"))).rows;
  expect(stopped.map(({ status }) => status)).toEqual(["pending", "interrupted"]);

  const snapshot = () => statSync(path("stopped", stopped[1].case, "snapshot-0000.arrow")).mtimeMs;
  const taken = snapshot();
  const { rows } = await sweep("density-wave", options);
  // A run that started again would write its first snapshot again.
  expect(snapshot()).toBe(taken);
  await simulate("density-wave", { ...LONG, threads: 1, out: path("unbroken") });
  expect(bitsOf(path("stopped", rows[1].case))).toBe(bitsOf(path("unbroken")));
});

test("a sweep that is killed outright continues at once, on other threads, to the same bits", async () => {
  const args = ["sweep", ...LONG_FLAGS, "--vary", `t-end=${LONG.tEnd}`, "--out", path("killed")];
  const first = start([...args, "--checkpoint-every", 0.01, "--threads", 1]);
  const name = `0_t_end=${LONG.tEnd}`;
  await until(first, () => existsSync(path("killed", name, "checkpoint.arrow")));
  first.child.kill("SIGKILL");
  await first.ended;
  expect(existsSync(path("killed", name, "final.arrow"))).toBe(false);
  const second = await aderdg([...args, "--threads", 2], WITNESSED);
  expect(second).toMatchObject({ status: 0, stdout: expect.stringContaining(WORKER_RAN) });
  await simulate("density-wave", { ...LONG, threads: 1, out: path("whole") });
  expect(bitsOf(path("killed", name))).toBe(bitsOf(path("whole")));
});
