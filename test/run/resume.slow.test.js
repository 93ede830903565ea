import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { stringify } from "smol-toml";
import { expect, test } from "vitest";
import { builtIn, builtInNames, Field, readSummary, resume, simulate } from "../../orchestrator/index.js";
import { start, until } from "../cli/aderdg.js";
import { scratch } from "../results/scratch.js";
import { EAGER_COMMAND, onWorkers, WORKER_RAN } from "../runtime/workers.js";
import { everything, expectSameRun } from "./restart.js";

const path = scratch();
const finalOf = (name) => readFileSync(path(name, "final.arrow"));
const countsOf = (name) => ({ ...readSummary(path(name)), wallSeconds: 0, threads: 0 });

/** Options that stop a run after its next base step. */
function oneStep() {
  const controller = new AbortController();
  let first;
  const onProgress = ({ steps }) => {
    first ??= steps;
    if (steps > first) controller.abort();
  };
  return { signal: controller.signal, onProgress, checkpointEvery: 1e-9, tables: false };
}

/** Runs the command until it has written a checkpoint, and kills it `delay` milliseconds later. */
async function killAfterCheckpoint(args, folder, threads, delay) {
  const written = () => statSync(path(folder, "checkpoint.arrow"), { throwIfNoEntry: false })?.mtimeMs;
  const [before, run] = [written(), start([...args, "--threads", threads], { bin: EAGER_COMMAND })];
  await until(run, () => written() !== before && (threads === 1 || run.output.stdout.includes(WORKER_RAN)));
  await setTimeout(delay);
  run.child.kill("SIGKILL");
  await run.ended;
}

const stopped = (error) => {
  if (error.name !== "AbortError") throw error;
};

test.each(builtInNames())("%s, resumed after every base step, ends on the bits of an unbroken run", async (name) => {
  const { mesh, scheme, t_end } = builtIn(name);
  const dimension = mesh.cells.length;
  const longest = [16, 10, 4][dimension - 1];
  const cells = mesh.cells.map((count) => Math.ceil((longest * count) / Math.max(...mesh.cells)));
  const size = dimension < 3 ? { levels: 2, degree: Math.min(3, scheme.degree) } : { levels: 1, degree: 2 };
  const options = { cells, ...size, tEnd: t_end / (dimension > 1 ? 8 : 4), threads: 1 };
  await simulate(name, { ...options, out: path(`${name} unbroken`), tables: false });
  let result = await simulate(name, { ...options, ...oneStep(), out: path(name) }).catch(stopped);
  expect(result, "the run ended in one base step").toBeUndefined();
  await onWorkers(async () => {
    // Starting workers takes far longer than a step, so only the first 30 steps have them.
    for (let k = 1; !result; k++)
      result = await resume(path(name), { ...oneStep(), threads: k <= 30 ? 1 + (k % 3) : 1 }).catch(stopped);
  });
  expect(finalOf(name).equals(finalOf(`${name} unbroken`))).toBe(true);
  expect(countsOf(name)).toEqual(countsOf(`${name} unbroken`));
});

test("a run that is killed again and again while it writes checkpoints loses nothing", async () => {
  const settings = { cells: 16, levels: 2, degree: 3, tEnd: 0.4, snapshots: 20 };
  await simulate("shock-interface", { ...settings, out: path("steady"), tables: false });
  const flags = ["--cells", 16, "--levels", 2, "--degree", 3, "--t-end", 0.4, "--snapshots", 20];
  let args = ["run", "shock-interface", ...flags, "--checkpoint-every", 0.001, "--out", path("killed")];
  for (let kills = 0; kills < 12; kills++) {
    await killAfterCheckpoint(args, "killed", 1 + (kills % 3), 7 * kills);
    const snapshots = readdirSync(path("killed")).filter((file) => file.startsWith("snapshot"));
    for (const file of snapshots) expect(new Field(path("killed", file)).time).toBeGreaterThan(0);
    args = ["resume", path("killed")];
  }
  expect(existsSync(path("killed", "final.arrow"))).toBe(false);
  await resume(path("killed"), { checkpointEvery: 300, tables: false });
  expect(readdirSync(path("killed"))).toEqual(readdirSync(path("steady")));
  expect(finalOf("killed").equals(finalOf("steady"))).toBe(true);
});

test.each(["axisymmetric", "cube"])("with every feature, a killed %s run loses no bit and no row", async (shape) => {
  const problem = { ...everything(shape, path("lambda.csv")), t_end: 0.3 };
  problem.history.every = 0.005;
  writeFileSync(path("all.toml"), stringify(problem));
  await simulate(path("all.toml"), { threads: 1, out: path(`${shape} steady`), tables: false });
  let args = ["run", path("all.toml"), "--checkpoint-every", 0.001, "--out", path(shape)];
  for (let kills = 0; kills < 5; kills++) {
    await killAfterCheckpoint(args, shape, 1 + (kills % 2), 11 * kills);
    rmSync(path("lambda.csv"), { force: true });
    args = ["resume", path(shape)];
  }
  expect(existsSync(path(shape, "final.arrow"))).toBe(false);
  await resume(path(shape), { checkpointEvery: 300, tables: false });
  expectSameRun(path(shape), path(`${shape} steady`));
});
