import { existsSync, readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { encodeNpz } from "../../orchestrator/export/npz.js";
import { writeSolution } from "../../orchestrator/index.js";
import { boxSolution } from "../analysis/flows.js";
import { aderdg } from "../cli/aderdg.js";
import { pythonWith } from "../results/python.js";
import { scratch } from "../results/scratch.js";

const path = scratch();
const python = pythonWith("numpy", "pyarrow");
const sample = (flags) => aderdg(["sample", "box.arrow", ...flags.split(" ")], { cwd: path() });

beforeAll(() =>
  writeSolution(
    path("box.arrow"),
    boxSolution((x, y, z) => ({ rho: 1 + x + 2 * y + 3 * z, w: 2, dye: 0.5 })),
  ),
);

const SCRIPT = `import json, os, sys, numpy as np, pyarrow as pa
os.chdir(sys.argv[1])
grid, line, table = np.load("grid.npz"), np.load("line.npz"), pa.ipc.open_file("grid.arrow").read_all()
table.validate(full=True)
z, y, x = np.meshgrid(grid["z"], grid["y"], grid["x"], indexing="ij")
columns = {**grid, "x": x, "y": y, "z": z}
print(json.dumps({
    "shapes": {name: array.shape for name, array in grid.items()},
    "first": [grid[axis][0] for axis in "xyz"],
    "error": abs(grid["rho"] - (1 + x + 2 * y + 3 * z)).max(),
    "same": [name for name in table.column_names if np.array_equal(table[name], columns[name].ravel())],
    "line": {name: line[name].tolist() for name in ["s", "rho"]},
}))`;

test.skipIf(python.skip)(
  "NumPy and pyarrow read a sample, with arrays of shape (nz, ny, nx) (needs pyarrow)",
  async () => {
    // More rows than one batch holds.
    const grid = "--points 40x25x20 --field w/dye --out grid";
    const runs = [`${grid}.npz`, `${grid}.arrow`, "--line 0,0,0:0,0,2 --points 2 --out line.npz"].map(sample);
    expect((await Promise.all(runs)).map(({ stdout }) => stdout)).toEqual(["grid.npz\n", "grid.arrow\n", "line.npz\n"]);
    const variables = ["rho", "u", "v", "w", "p", "dye", "w/dye"];
    expect(JSON.parse(python.run("-c", SCRIPT, path()))).toEqual({
      shapes: { x: [40], y: [25], z: [20], ...Object.fromEntries(variables.map((name) => [name, [20, 25, 40]])) },
      first: [1 / 80, 2 / 50, 3 / 40],
      error: expect.closeTo(0, 12),
      same: ["x", "y", "z", ...variables],
      line: { s: [0.5, 1.5], rho: [2.5, 5.5].map((rho) => expect.closeTo(rho, 12)) },
    });
  },
);

test("a .npz file has the same bytes however few of its columns fit in memory", async () => {
  const rows = { names: ["x", "a", "b", "c"], count: 20_000, grid: [20_000], at: (k) => [k, k / 3, -k, k * k] };
  async function bytesWithRoomFor(columns) {
    const pieces = [];
    for await (const piece of encodeNpz(rows, 8 * rows.count * columns)) pieces.push(piece);
    return Buffer.concat(pieces);
  }
  const [whole, ...others] = await Promise.all([3, 2, 0.1].map(bytesWithRoomFor));
  expect(others.map((bytes) => bytes.equals(whole))).toEqual([true, true]);
});

test("a .csv file holds what is otherwise printed", async () => {
  const [{ stdout }] = await Promise.all(["--points 3", "--points 3 --out new/grid.csv"].map(sample));
  expect(stdout.split("\n")).toHaveLength(29);
  expect(readFileSync(path("new", "grid.csv"), "utf8")).toBe(stdout);
});

test.each([
  ["--points 4 --out big.npy", "must end in .csv, .npz or .arrow"],
  ["--points 600 --out big.npz", "10.4 GB, and the limit for a .npz file is 4.29 GB"],
  ["--points 4 --out box.arrow", "box.arrow holds results"],
])("sample %s exits 2 with the cause", async (flags, message) => {
  const { status, stderr } = await sample(flags);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(existsSync(path("big.npz"))).toBe(false);
});
