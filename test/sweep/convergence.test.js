import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { builtIn, convergence } from "../../orchestrator/index.js";
import { observeOrders } from "../../orchestrator/sweep/orders.js";
import { scratch } from "../results/scratch.js";

const path = scratch();

test("errors that go as a power of the width give that power, in any order of meshes and past a failed run", () => {
  const runs = [2, 3].flatMap((degree) =>
    [30, 10, 20, 70].map((cells) => ({
      degree,
      cells,
      levels: 0,
      width: 1 / cells,
      status: cells === 20 ? "failed" : "finished",
    })),
  );
  const rows = observeOrders(runs, ({ width, degree }) => ({ l1: width ** degree, l2: 5 * width, max: 0 }));
  expect(rows.map(({ cells }) => cells)).toEqual([10, 20, 30, 70, 10, 20, 30, 70]);
  const near = (order) => [null, null, expect.closeTo(order, 12), expect.closeTo(order, 12)];
  expect(rows.map(({ orderL1 }) => orderL1)).toEqual([...near(2), ...near(3)]);
  expect(rows.map(({ orderL2 }) => orderL2)).toEqual([...near(1), ...near(1)]);
  expect(rows.every(({ orderMax }) => orderMax === null)).toBe(true);
});

test("with no solution, the finest run gives a smooth wave the errors that the exact one gives, and order N + 1", async () => {
  const { solution, ...problem } = builtIn("density-wave", { tEnd: 0.2 });
  const options = { degrees: [1, 3], cells: [10, 20, 80], jobs: 1, out: path("wave") };
  const { against, rows } = await convergence(problem, options);
  expect(against).toMatch(/finest run.*degree=3.*cells=80/);
  expect(rows.at(-1).errorL1).toBeNull();
  expect(rows[1].orderL1).toBeCloseTo(2, 0);
  expect(rows[4].orderL1).toBeCloseTo(4, 0);

  const x = Array.from({ length: 20_001 }, (_, k) => k / 20_000);
  writeFileSync(
    path("exact.csv"),
    `x,rho\n${x.map((x) => `${x},${1 + 0.2 * Math.sin(2 * Math.PI * (x - 0.2))}`).join("\n")}`,
  );
  const exact = await convergence(problem, { ...options, against: path("exact.csv") });
  for (const k of [0, 1, 3, 4]) expect(rows[k].errorL1 / exact.rows[k].errorL1).toBeCloseTo(1, 1);
});

test("what cannot be measured is refused before any run", async () => {
  await expect(convergence("sod", { field: "v", out: path("no") })).rejects.toThrow(/only for rho, u and p/);
  await expect(convergence("sod", { against: path("none.csv"), out: path("no") })).rejects.toThrow(/none\.csv/);
  await expect(convergence("sod", { degree: 3, out: path("no") })).rejects.toThrow(/Did you mean "degrees"/);
});
