import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { beforeAll, expect, test } from "vitest";
import { parseProblem, readSummary, resume, simulate } from "../../orchestrator/index.js";
import { scratch } from "../results/scratch.js";
import { BLAST_TOML } from "../run/problems.js";
import { EAGER_COMMAND, WORKER_RAN } from "../runtime/workers.js";
import { aderdg, start, until } from "./aderdg.js";

const path = scratch();
const SNAPSHOTS = 5;

function startBlast(name, flags, options) {
  writeFileSync(path(`${name}.toml`), BLAST_TOML);
  return start(["run", path(`${name}.toml`), "--snapshots", SNAPSHOTS, "--out", path(name), ...flags], options);
}

function expectUnbroken(name) {
  const files = readdirSync(path("unbroken"));
  expect(readdirSync(path(name))).toEqual(files);
  for (const file of files.filter((file) => /^(final|snapshot)/.test(file))) {
    expect(readFileSync(path(name, file)).equals(readFileSync(path("unbroken", file))), file).toBe(true);
  }
  const [resumed, unbroken] = [name, "unbroken"].map((name) => ({
    ...readSummary(path(name)),
    wallSeconds: 0,
    threads: 0,
  }));
  expect(resumed).toEqual(unbroken);
}

beforeAll(
  () => simulate(parseProblem(BLAST_TOML), { threads: 1, snapshots: SNAPSHOTS, out: path("unbroken"), tables: false }),
  120_000,
);

test("an adaptive 2D run that is killed resumes to the same bits: moved, without its file, on other threads", async () => {
  const run = startBlast("killed", ["--threads", 2, "--checkpoint-every", 0.01], { bin: EAGER_COMMAND });
  await until(run, () => run.output.stdout.includes(WORKER_RAN));
  await until(run, () => ["snapshot-0001.arrow", "checkpoint.arrow"].every((file) => existsSync(path("killed", file))));
  run.child.kill("SIGKILL");
  expect((await run.ended).signal).toBe("SIGKILL");
  expect(existsSync(path("killed", "final.arrow"))).toBe(false);
  renameSync(path("killed"), path("moved"));
  rmSync(path("killed.toml"));
  const resumed = await aderdg(["resume", path("moved"), "--threads", 3, "--checkpoint-every", 60], {
    bin: EAGER_COMMAND,
  });
  expect(resumed).toMatchObject({ status: 0, stdout: expect.stringContaining(WORKER_RAN) });
  expectUnbroken("moved");
});

test.each(["SIGINT", "SIGTERM"])("%s leaves a checkpoint, says how to go on, and exits 130", async (signal) => {
  const run = startBlast(signal, ["--threads", 1]);
  await until(run, () => existsSync(path(signal, "snapshot-0000.arrow")));
  run.child.kill(signal);
  expect(await run.ended).toMatchObject({ status: 130, stdout: "", stderr: expect.stringContaining("aderdg resume") });
  expect(readSummary(path(signal)).status).toBe("interrupted");
  await resume(path(signal), { threads: 1, tables: false });
  expectUnbroken(signal);
});

test("a run that writes to no terminal outlives a hang-up", async () => {
  const run = start(["run", "sod", "--snapshots", 50, "--threads", 1, "--out", path("nohup")]);
  await until(run, () => run.output.stderr.includes("%"));
  expect(run.child.kill("SIGHUP")).toBe(true);
  expect((await run.ended).status).toBe(0);
});

/** A run whose first base step takes minutes. */
async function startEndless(name) {
  const run = start([
    "run",
    "woodward-colella",
    "--cells",
    10,
    "--levels",
    20,
    "--degree",
    9,
    "--threads",
    1,
    "--out",
    path(name),
  ]);
  await until(run, () => run.output.stderr.includes("%"));
  return run;
}

test("a second signal exits at once, in the middle of a step, and a second run is kept out until then", async () => {
  const run = await startEndless("twice");
  await expect(simulate("sod", { out: path("twice"), force: true })).rejects.toThrow(`process ${run.child.pid}`);
  run.child.kill("SIGINT");
  await until(run, () => run.output.stderr.includes("second signal"));
  await setTimeout(150);
  run.child.kill("SIGINT");
  expect(await run.ended).toMatchObject({ status: 130, stderr: expect.stringContaining("Stopped at once") });
  expect(existsSync(path("twice"))).toBe(false);
});

test("a run that is killed before its first checkpoint cannot resume, and can start again without --force", async () => {
  const run = await startEndless("early");
  run.child.kill("SIGKILL");
  await run.ended;
  await expect(resume(path("early"))).rejects.toThrow(/holds no checkpoint\.arrow/);
  await simulate("sod", { out: path("early"), tEnd: 0, threads: 1, tables: false });
  expect(readdirSync(path("early"))).toEqual(["checkpoint.arrow", "final.arrow", "summary.json"]);
});

test("a disk that takes no more exits 1 and leaves the earlier files whole", async () => {
  cpSync(path("unbroken"), path("full"), { recursive: true });
  const args = ["resume", path("full"), "--t-end", 0.101, "--threads", 1];
  const { status, stderr } = await aderdg(args, { shell: 'ulimit -f 16; exec "$@"' });
  expect(status).toBe(1);
  expect(stderr).toMatch(/error: cannot write .*checkpoint\.arrow: file too large.*aderdg resume/);
  expectUnbroken("full");
  expect(
    readFileSync(path("full", "checkpoint.arrow")).equals(readFileSync(path("unbroken", "checkpoint.arrow"))),
  ).toBe(true);
});

test("a damaged checkpoint exits 2 by name, and nothing else is touched", async () => {
  cpSync(path("unbroken"), path("damaged"), { recursive: true });
  const bytes = readFileSync(path("damaged", "checkpoint.arrow"));
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(path("damaged", "checkpoint.arrow"), bytes);
  const { status, stderr } = await aderdg(["resume", path("damaged")]);
  expect(status).toBe(2);
  expect(stderr).toBe(`error: ${path("damaged", "checkpoint.arrow")} is damaged: its checksum does not match.\n`);
  expectUnbroken("damaged");
});
