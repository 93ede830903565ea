import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { compare } from "../../benchmarks/speed/commands.js";
import { inTurn } from "../../benchmarks/speed/tools.js";
import { simulate } from "../../orchestrator/index.js";
import { packagePath } from "../../orchestrator/paths.js";

const bench = (...args) =>
  spawnSync(process.execPath, [packagePath("benchmarks", "speed.js"), ...args], { encoding: "utf8" });

test.each([
  [["--against", packagePath("docs")], "is not a build"],
  [["--repeats", "0"], "--repeats"],
  [["ratio"], "slow-ratios"],
])("%j is refused before anything runs", (args, message) => {
  expect(bench(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("repeats are interleaved", async () => {
  let calls = 0;
  const [a, b] = await inTurn(["a", "b"], 2, (entry) => `${entry}${calls++}`);
  expect([...a, ...b]).toEqual(["a0", "a2", "b1", "b3"]);
});

test("a comparison gives each build's time and error, and their time over ours", async () => {
  const lines = [];
  const [line, theirs] = [10, 20].map((cells) => `sod --cells ${cells} --levels 0 --threads 1`);
  const options = { against: packagePath(), repeats: 1 };
  await compare((what, value) => lines.push([what.trim(), value]), options, { rows: [{ line }], theirs });
  const valuesOf = (label) => lines.filter(([what]) => what === label).map(([, value]) => value);
  const errorOn = async (cells) => (await simulate("sod", { cells, levels: 0, threads: 1 })).summary.error.rho.l1;
  expect(valuesOf("its error")).toEqual([await errorOn(10), await errorOn(20)]);
  expect(valuesOf("faster than the other")).toEqual([valuesOf(`other: ${theirs}`)[0] / valuesOf(line)[0]]);
});
