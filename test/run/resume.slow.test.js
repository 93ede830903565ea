import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { stringify } from "smol-toml";
import { expect, test } from "vitest";
import { builtIn, builtInNames, Field, readSummary, resume, simulate } from "../../orchestrator/index.js";
import { start, until } from "../cli/aderdg.js";
import { scratch } from "../results/scratch.js";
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
  for (let k = 0; !result; k++)
    result = await resume(path(name), { ...oneStep(), threads: 1 + (k % 3) }).catch(stopped);
  expect(finalOf(name).equals(finalOf(`${name} unbroken`))).toBe(true);
  expect(countsOf(name)).toEqual(countsOf(`${name} unbroken`));
});

test("a run that is killed again and again while it writes checkpoints loses nothing", async () => {
  const settings = { cells: 16, levels: 2, degree: 3, tEnd: 0.4, snapshots: 20 };
  await simulate("shock-interface", { ...settings, out: path("steady"), tables: false });
  const flags = ["--cells", 16, "--levels", 2, "--degree", 3, "--t-end", 0.4, "--snapshots", 20];
  const checkpoint = path("harried", "checkpoint.arrow");
  const written = () => statSync(checkpoint, { throwIfNoEntry: false })?.mtimeMs;
  let args = ["run", "shock-interface", ...flags, "--checkpoint-every", 0.001, "--out", path("harried")];
  for (let kills = 0; kills < 12; kills++) {
    const [before, run] = [written(), start(args)];
    await until(run, () => written() !== before);
    await setTimeout(7 * kills);
    run.child.kill("SIGKILL");
    await run.ended;
    const snapshots = readdirSync(path("harried")).filter((file) => file.startsWith("snapshot"));
    for (const file of snapshots) expect(new Field(path("harried", file)).time).toBeGreaterThan(0);
    args = ["resume", path("harried"), "--threads", 1 + (kills % 3)];
  }
  expect(existsSync(path("harried", "final.arrow"))).toBe(false);
  await resume(path("harried"), { checkpointEvery: 300, tables: false });
  expect(readdirSync(path("harried"))).toEqual(readdirSync(path("steady")));
  expect(finalOf("harried").equals(finalOf("steady"))).toBe(true);
});

test.each(["axisymmetric", "cube"])("with every feature, a killed %s run loses no bit and no row", async (shape) => {
  const problem = { ...everything(shape, path("lambda.csv")), t_end: 0.3 };
  problem.history.every = 0.005;
  writeFileSync(path("all.toml"), stringify(problem));
  await simulate(path("all.toml"), { threads: 1, out: path(`${shape} steady`), tables: false });
  const written = () => statSync(path(shape, "checkpoint.arrow"), { throwIfNoEntry: false })?.mtimeMs;
  let args = ["run", path("all.toml"), "--checkpoint-every", 0.001, "--out", path(shape)];
  for (let kills = 0; kills < 5; kills++) {
    const [before, run] = [written(), start(args)];
    await until(run, () => written() !== before);
    await setTimeout(11 * kills);
    run.child.kill("SIGKILL");
    await run.ended;
    rmSync(path("lambda.csv"), { force: true });
    args = ["resume", path(shape), "--threads", 1 + (kills % 2)];
  }
  expect(existsSync(path(shape, "final.arrow"))).toBe(false);
  await resume(path(shape), { checkpointEvery: 300, tables: false });
  expectSameRun(path(shape), path(`${shape} steady`));
});
