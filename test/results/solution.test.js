import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import * as flechette from "@uwdata/flechette";
import { RecordBatchReader, Table, tableFromArrays, tableFromIPC, tableToIPC } from "apache-arrow";
import polars from "nodejs-polars";
import { beforeAll, expect, test } from "vitest";
import { Field, integrate, problemOf, readSolution, writeSolution } from "../../orchestrator/index.js";
import { writeLeaves } from "../../orchestrator/results/solution.js";
import { scratch } from "./scratch.js";
import { bareProblem, leavesOf, syntheticSolution } from "./synthetic.js";

const path = scratch();
const problem = bareProblem({ domain: { x: [0, 2], y: [0, 1] }, cells: [24, 12], levels: 1 });
const state = (x, y) => ({ rho: 1 + x + y, u: x, v: -y, p: 2 });
const mesh = { split: ({ x }) => x < 0.5, troubled: ({ y }) => y > 0.75 };
const MASS = 5;

beforeAll(() => writeLeaves(path("final.arrow"), problem, 0.25, leavesOf(problem, state, mesh)));

test("Polars reads the documented columns, and sum(weight * rho) is the mass", () => {
  const frame = polars.readIPC(readFileSync(path("final.arrow")));
  expect(frame.columns).toEqual(["t", "cell", "level", "x", "y", "weight", "rho", "u", "v", "p", "troubled"]);
  expect(frame.dtypes.map((type) => type.variant).join()).toBe(`Float64,UInt32,UInt8,${"Float64,".repeat(7)}Bool`);
  expect(frame.getColumn("weight").mul(frame.getColumn("rho")).sum()).toBeCloseTo(MASS, 11);
  expect(frame.filter(polars.col("troubled")).getColumn("weight").sum()).toBeCloseTo(0.5, 12);
});

test("flechette reads every row and the metadata", () => {
  const table = flechette.tableFromIPC(readFileSync(path("final.arrow")));
  expect(JSON.parse(table.schema.metadata.get("aderdg.problem"))).toEqual(problem);
  const rows = table.toArray();
  expect(rows.reduce((mass, { weight, rho }) => mass + weight * rho, 0)).toBeCloseTo(MASS, 11);
  const wrong = ({ t, x, y, rho, v, p }) => t !== 0.25 || Math.hypot(rho - 1 - x - y, v + y, p - 2) > 1e-13;
  expect(rows.filter(wrong)).toEqual([]);
  expect(rows.at(-1).cell).toBe(18 * 12 + 4 * 6 * 12 - 1);
});

test("past its first eight bytes the file is an Arrow stream, which some readers rely on", () => {
  const batches = RecordBatchReader.from(readFileSync(path("final.arrow")).subarray(8)).readAll();
  expect(batches.length).toBeGreaterThan(1);
  expect(integrate(new Table(batches), "rho")).toBeCloseTo(MASS, 12);
});

test.each([
  ["imported", tableFromIPC],
  ["required", createRequire(import.meta.url)("apache-arrow").tableFromIPC],
])("a table from the user's own Arrow, %s, is saved unchanged", async (how, decode) => {
  const bytes = readFileSync(path("final.arrow"));
  await writeSolution(path(`${how}.arrow`), decode(bytes));
  expect(readFileSync(path(`${how}.arrow`)).equals(bytes)).toBe(true);
});

test("a table, its file and its folder hold the same solution", async () => {
  const table = syntheticSolution(problem, state, { time: 0.25, ...mesh });
  await writeSolution(path("copy.arrow"), table);
  expect(readFileSync(path("copy.arrow")).equals(readFileSync(path("final.arrow")))).toBe(true);
  expect((await readSolution(path())).numRows).toBe(table.numRows);
  expect(problemOf(path())).toEqual(problem);
  expect(new Field(path()).at(0.1, 0.9)).toEqual(new Field(table).at(0.1, 0.9));
});

test("the user's own copy of Arrow takes our tables, and we take what it writes", async () => {
  const table = await readSolution(path());
  expect(table).toBeInstanceOf(Table);
  writeFileSync(path("rewritten.arrow"), tableToIPC(table, "file"));
  expect(integrate(path("rewritten.arrow"), "rho")).toBeCloseTo(MASS, 12);
  await writeSolution(path("saved.arrow"), table);
  expect(integrate(path("saved.arrow"), "rho")).toBeCloseTo(MASS, 12);
});

test("a folder without a final solution says what it holds", () => {
  mkdirSync(path("stopped"));
  expect(() => new Field(path("stopped"))).toThrow(/stopped has no final\.arrow\. It holds no Arrow file\.$/);
  for (const name of ["checkpoint.arrow", "snapshot-0000.arrow"]) writeFileSync(path("stopped", name), "");
  expect(() => new Field(path("stopped"))).toThrow(/holds checkpoint\.arrow, snapshot-0000\.arrow\..*aderdg resume/);
});

function rewritten(change) {
  return tableToIPC(change(tableFromIPC(readFileSync(path("final.arrow")))), "file");
}

function ofVersion4(table) {
  table.schema.metadata.set("aderdg.version", "4");
  return table;
}

test.each([
  ["empty", () => "", /empty.arrow is damaged: it is empty/],
  ["text", () => "x,rho\n0,1\n", /text.arrow is not an Arrow file/],
  ["short", () => readFileSync(path("final.arrow")).subarray(0, 5000), /short.arrow is damaged: its end is missing/],
  ["foreign", () => tableToIPC(tableFromArrays({ a: [1], b: [2] }), "file"), /not an aderdg solution.*columns a, b/],
  ["later", () => rewritten(ofVersion4), /later.arrow has version 4 of the solution format/],
  ["partial", () => rewritten((table) => table.select(["t", "x"])), /no column cell .* It has t \(Float64\), x/],
])("a file that is %s is refused by name", async (name, content, message) => {
  writeFileSync(path(`${name}.arrow`), content());
  await expect(readSolution(path(`${name}.arrow`))).rejects.toThrow(message);
});
