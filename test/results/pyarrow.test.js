import { readFileSync, writeFileSync } from "node:fs";
import polars from "nodejs-polars";
import { beforeAll, describe, expect, test } from "vitest";
import { Field, integrate, measureError, readSolution, simulate, writeSolution } from "../../orchestrator/index.js";
import { line } from "../problem/support.js";
import { pythonWith } from "./python.js";
import { scratch } from "./scratch.js";
import { bareProblem, syntheticSolution } from "./synthetic.js";

const path = scratch();
const pyarrow = pythonWith("pyarrow");
const linear = (x) => ({ rho: 1 + x / 2, u: 0.25 + x, p: 2 - x });
const startFrom = async (initial) => (await simulate(line({ t_end: 0, initial }), { threads: 1 })).solution;
const worstOf = ({ rho, u, p }) => Math.max(rho.max, u.max, p.max);

const SCRIPT = `import os, sys, pyarrow as pa, pyarrow.ipc as ipc
os.chdir(sys.argv[1])
def save(table, name, compression="lz4", rows=65536, start=ipc.new_file):
    with start(name + ".arrow", table.schema, options=ipc.IpcWriteOptions(compression=compression)) as writer:
        writer.write_table(table.combine_chunks(), max_chunksize=rows)
result = ipc.open_file("final.arrow").read_all()
save(result, "lz4")
save(result, "zstd", "zstd")
save(result, "uneven", None, 1001)
save(result.append_column("note", pa.array(["a"] * result.num_rows).dictionary_encode()), "labelled")
save(result, "stream", None, start=ipc.new_stream)
x = [0, 0.25, 0.5, 1]
plain = {"x": x, "Density": pa.array([1 + a / 2 for a in x], pa.float32()), "vx1": [0.25 + a for a in x], "p": [2 - a for a in x]}
save(pa.table({"name": pa.array(list("abab")).dictionary_encode(), **plain}), "plain", rows=3)
save(pa.table({"x": [0, 1], "rho": [2, 4], "p": pa.array([1, 1], pa.float32()).cast(pa.float16())}), "whole")
save(pa.table({**plain, "p": [1.0, 1.0, None, 1.0]}), "null")
save(pa.table({**plain, "p": list("1111")}), "text")`;

describe.skipIf(pyarrow.skip)("files from pyarrow (needs pyarrow)", () => {
  const problem = bareProblem({ domain: { x: [0, 2], y: [0, 1] }, cells: [80, 50] });
  const state = (x, y) => ({ rho: 1 + x + y, u: Math.sin(x * y), v: -y, p: 2 });
  beforeAll(async () => {
    await writeSolution(path("final.arrow"), syntheticSolution(problem, state, { troubled: ({ y }) => y > 0.9 }));
    pyarrow.run("-c", SCRIPT, path());
  });

  test.each(["lz4", "zstd", "uneven", "labelled"])("a result saved again as %s is the same", async (name) => {
    const [ours, theirs] = [new Field(path("final.arrow")), new Field(path(`${name}.arrow`))];
    for (const key of ["rho", "u", "v", "p", "i", "j", "troubled"]) {
      expect(Buffer.from(theirs[key].slice().buffer).equals(Buffer.from(ours[key].slice().buffer)), key).toBe(true);
    }
    expect(integrate(await readSolution(path(`${name}.arrow`)), "rho")).toBeCloseTo(5, 12);
  });

  test("a plain table of any numeric type serves as initial data and as a reference", async () => {
    const solution = await startFrom({ file: path("plain.arrow") });
    expect(worstOf(measureError(solution, linear))).toBeLessThan(1e-4);
    expect(worstOf(measureError(solution, path("plain.arrow")))).toBeLessThan(1e-4);
    const whole = await startFrom({ file: path("whole.arrow") });
    expect(worstOf(measureError(whole, (x) => ({ rho: 2 + 2 * x, u: 0, p: 1 })))).toBeLessThan(1e-12);
  });

  test.each([
    ["null", "null.arrow, row 3: p is null"],
    ["text", "p has the type Utf8"],
    ["stream", "stream.arrow is an Arrow stream"],
  ])("%s.arrow is refused with its cause", async (name, message) => {
    await expect(startFrom({ file: path(`${name}.arrow`) })).rejects.toThrow(message);
  });
});

test("a result that Polars has saved is a plain table at its time, and Parquet is refused by name", async () => {
  const solution = syntheticSolution(bareProblem({ cells: [50] }), linear, { time: 0.5 });
  await writeSolution(path("line.arrow"), solution);
  const frame = polars.readIPC(readFileSync(path("line.arrow")));
  writeFileSync(path("polars.arrow"), frame.writeIPC({ compression: "zstd" }));
  const window = { x: [0.1, 0.9] };
  expect(worstOf(measureError(solution, path("polars.arrow"), { window }))).toBeLessThan(1e-9);
  expect(() => measureError(syntheticSolution(bareProblem(), linear), path("polars.arrow"))).toThrow("at t = 0.5");
  writeFileSync(path("line.parquet"), frame.writeParquet());
  expect(() => new Field(path("line.parquet"))).toThrow("line.parquet is a Parquet file");
  await expect(startFrom({ file: path("line.parquet") })).rejects.toThrow("line.parquet is a Parquet file");
});
