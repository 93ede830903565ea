import { setImmediate as yieldToEvents } from "node:timers/promises";
import { expect, test } from "vitest";
import { RunError, resolveProblem } from "../../orchestrator/index.js";
import { conditionsOf } from "../../orchestrator/setup/conditions.js";
import { Solver } from "../../orchestrator/stepping/solver.js";
import { blast } from "../stepping/runs.js";
import { onWorkers } from "./workers.js";

async function start(input, threads) {
  const problem = resolveProblem(input);
  const solver = await Solver.start(problem, conditionsOf(problem), { threads });
  await solver.mesh.engine.team.gather();
  return { solver, team: solver.mesh.engine.team, end: problem.t_end };
}

function bits(solver) {
  const parts = [];
  for (const { values, bounds } of solver.leaves())
    parts.push(Buffer.from(values.slice().buffer), Buffer.from(bounds.slice().buffer));
  return Buffer.concat(parts).toString("base64") + JSON.stringify(solver.state());
}

test.each([
  ["a 2D mesh that takes two full tiles, one and none", blast(2, "outflow", { cells: [45, 41] }, 0.006)],
  ["an adaptive 2D mesh", blast(2, "periodic", { cells: [7, 7], levels: 2 }, 0.03)],
  ["an adaptive 1D mesh", blast(1, "wall", { cells: 1001, levels: 2 }, 0.01)],
])("one, two and three threads give the same bits on %s", async (_, problem) => {
  const results = [];
  for (const threads of [1, 2, 3]) {
    const { solver, team, end } = await start(problem, threads);
    // The runs also pause at different moments, which must not matter either.
    while (!solver.atRest || solver.time < end) solver.advance(end, 5 * (threads - 1));
    expect(team.wasHelped).toBe(threads > 1);
    expect(solver.statistics().troubledFraction).toBeGreaterThan(0);
    results.push(bits(solver));
    await solver.close();
  }
  expect(results[1] === results[0] && results[2] === results[0]).toBe(true);
});

test("a short run starts no worker, and a test that needs one is told so", async () => {
  const problem = resolveProblem(blast(1, "wall", { cells: 20 }, 0.01));
  const solver = await Solver.start(problem, conditionsOf(problem), { threads: 2 });
  await expect(onWorkers(() => solver.advance(0.01, 50))).rejects.toThrow("no worker ran");
  expect(solver.mesh.engine.team.workers).toBeUndefined();
  await solver.close();
});

test("a worker that dies ends the run with an error, not a hang", async () => {
  const { solver, team, end } = await start(blast(2, "wall", { cells: [20, 20] }), 2);
  await team.workers[0].threads[0].terminate();
  await yieldToEvents();
  expect(() => solver.advance(end, 50)).toThrow(RunError);
  await solver.close();
});

test("addresses above 2 GiB give the same bits", async () => {
  const results = [];
  for (const padding of [0, 2 ** 31 - 2 ** 14, 3 * 2 ** 30]) {
    const { solver, end } = await start(blast(2, "wall", { cells: [5, 5], levels: 2 }, 0.05), 2);
    // Untouched pages take no memory. The cells and blocks that the run adds come after them.
    const { heap } = solver.mesh.engine;
    if (padding) heap.extend(padding - heap.top);
    await onWorkers(() => {
      while (!solver.atRest || solver.time < end) solver.advance(end, 50);
    });
    if (padding) expect(heap.top).toBeGreaterThan(Math.max(padding, 2 ** 31));
    results.push(bits(solver));
    await solver.close();
  }
  expect(results[1] === results[0] && results[2] === results[0]).toBe(true);
});
