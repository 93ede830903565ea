import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { builtIn, builtInNames, Field, readSummary, resume, simulate } from "../../orchestrator/index.js";
import { start, until } from "../cli/aderdg.js";
import { scratch } from "../results/scratch.js";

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
  const { mesh, t_end } = builtIn(name);
  const planar = mesh.cells.length === 2;
  const cells = planar ? mesh.cells.map((count) => Math.ceil((10 * count) / Math.max(...mesh.cells))) : 16;
  const options = { cells, levels: 2, degree: 3, tEnd: t_end / (planar ? 8 : 4), threads: 1 };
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
