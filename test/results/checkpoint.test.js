import { readFileSync, writeFileSync } from "node:fs";
import polars from "nodejs-polars";
import { beforeAll, expect, test } from "vitest";
import { readSolution } from "../../orchestrator/index.js";
import { ArrowFile, encodeArrowFile } from "../../orchestrator/results/arrow-file.js";
import { withCheckpoint, writeCheckpoint } from "../../orchestrator/results/checkpoint.js";
import { writeWhole } from "../../orchestrator/results/files.js";
import { scratch } from "./scratch.js";
import { bareProblem, leavesOf } from "./synthetic.js";

const path = scratch();
const state = (x, y) => ({ rho: Math.exp(x), u: -0, v: Math.sin(y), p: Math.PI });
const mesh = { split: ({ x }) => x < 0.2, troubled: ({ x, y }) => Math.sin(40 * x * y) > 0.8 };
const header = { solver: { time: 0.1 + 0.2 }, run: { kernel: "simd", snapshots: [] } };
const small = bareProblem({ cells: [2], degree: 1 });
const readAll = (file) => withCheckpoint(file, (checkpoint) => ({ ...checkpoint, leaves: [...checkpoint.leaves] }));
const bitsOf = ({ values, bounds, ...place }) =>
  JSON.stringify(place) + [values, bounds].map((list) => Buffer.from(list.slice().buffer).toString("hex"));

beforeAll(() => writeCheckpoint(path("small.arrow"), { ...header, problem: small, leaves: leavesOf(small, state) }));

test.each([
  ["many small leaves", bareProblem({ cells: [2500], levels: 1, degree: 1 })],
  ["large leaves", bareProblem({ domain: { x: [0, 1], y: [0, 1] }, cells: [15, 15], levels: 1, degree: 9 })],
])("%s come back to the bit, over several batches, and Polars reads them", async (_, problem) => {
  const leaves = [...leavesOf(problem, state, mesh)];
  await writeCheckpoint(path("checkpoint.arrow"), { ...header, problem, leaves });
  const read = await readAll(path("checkpoint.arrow"));
  expect(read).toMatchObject({ ...header, problem });
  expect(read.leaves.map(bitsOf)).toEqual(leaves.map(bitsOf));
  expect(polars.readIPC(readFileSync(path("checkpoint.arrow"))).height).toBe(leaves.length);
});

test("a changed bit anywhere, and a cut anywhere, is refused by name", async () => {
  const whole = readFileSync(path("small.arrow"));
  const stride = (at) => (at < 16 || at > whole.length - 16 ? 1 : 11);
  for (let at = 0; at < whole.length; at += stride(at)) {
    const flipped = Buffer.from(whole);
    flipped[at] ^= 1 << (at % 8);
    for (const bytes of [flipped, whole.subarray(0, at)]) {
      writeFileSync(path("hurt.arrow"), bytes);
      const error = await readAll(path("hurt.arrow")).catch((error) => error);
      expect(`${error.name}: ${error.message}`).toMatch(/^InputError: .*hurt\.arrow .*damaged/);
    }
  }
});

test.each([
  ["4", true, /copy\.arrow has version 4 of the checkpoint format/],
  ["4", false, /copy\.arrow has version 4 of the checkpoint format/],
  ["1", false, /copy\.arrow is damaged: its checksum is missing/],
])("a copy of version %s, sealed: %s, is refused", async (version, sealed, message) => {
  const file = new ArrowFile(path("small.arrow"));
  file.schema.metadata.set("aderdg.version", version);
  await writeWhole(path("copy.arrow"), encodeArrowFile(file.schema, file.batches(), { sealed }));
  file.close();
  await expect(readAll(path("copy.arrow"))).rejects.toThrow(message);
});

test("a checkpoint is not taken for a solution", async () => {
  await expect(readSolution(path("small.arrow"))).rejects.toThrow(/not an aderdg solution: it is an aderdg checkpoint/);
});
