import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { exportSolution } from "../../orchestrator/analysis/export.js";
import { csvText } from "../../orchestrator/results/export-text.js";
import { writeSolution } from "../../orchestrator/results/solution.js";
import { pythonWith } from "../results/python.js";
import { scratch } from "../results/scratch.js";
import { bareProblem, syntheticSolution } from "../results/synthetic.js";
import { boxSolution, roundSolution, still, vortex, vortexSolution } from "./flows.js";

const path = scratch();
const NAME = `=a & <b c="d">'é'\u0007]]>`;
const line = (time = 0) =>
  syntheticSolution(
    { ...bareProblem(), name: NAME },
    still((x) => 1 + x + time),
    { time, troubled: ({ x }) => x > 0.8 },
  );
const column = (table, name) => Array.from(table.getChild(name), Number);

test("CSV holds the table to the bit, and derived quantities after it", async () => {
  const solution = vortexSolution({ troubled: ({ x }) => x > 8 });
  await exportSolution(solution, path("new folder", "vortex.csv"), { fields: ["vorticity"] });
  const [header, ...rows] = readFileSync(path("new folder", "vortex.csv"), "utf8")
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  expect(header).toEqual([...solution.schema.fields.map(({ name }) => name), "vorticity"]);
  for (const [k, name] of header.slice(0, -1).entries()) {
    expect(rows.map((row) => row[k]).join(), name).toBe(column(solution, name).join());
  }
  const errors = rows.map((row) => Math.abs(row.at(-1) - vortex(Number(row[3]), Number(row[4])).vorticity));
  expect(Math.max(...errors)).toBeLessThan(1e-3);
});

test.each([
  ["3D", () => boxSolution((x, y, z) => ({ w: x * y, dye: z / 3 }), { troubled: ({ z }) => z > 2.5 })],
  ["spherical", () => roundSolution("spherical", undefined, (x) => ({ u: x }), { troubled: ({ x }) => x < 1 })],
])("the CSV of a %s result is its table", async (_, make) => {
  const solution = make();
  const [file] = await exportSolution(solution, path("table.csv"));
  const names = solution.schema.fields.map(({ name }) => name);
  const columns = names.map((name) => column(solution, name));
  const rows = columns[0].map((_, row) => columns.map((values) => values[row]));
  expect(readFileSync(file, "utf8")).toBe(`${[names, ...rows].join("\n")}\n`);
});

test("a spreadsheet finds no formula, new column or new row in a name", () => {
  const names = ["=1+1", " +x", "@SUM(A1)", "\t-2", 'a,"b"', "a\nb\u001b", "a-b"];
  expect(names.map(csvText)).toEqual(["'=1+1", "' +x", "'@SUM(A1)", "' -2", '"a,""b"""', "a b\uFFFD", "a-b"]);
});

test("what cannot be exported is refused before anything is written", async () => {
  await expect(exportSolution(line(), path("a.txt"))).rejects.toThrow(/must end in .csv, .vtu or .pvd/);
  await expect(exportSolution([line(), line(1)], path("a.vtu"))).rejects.toThrow(/\.pvd for a series/);
  await expect(exportSolution([line(), path("absent.arrow")], path("a.pvd"))).rejects.toThrow(/absent.arrow/);
  await expect(exportSolution(line(), path("a.csv"), { fields: ["v"] })).rejects.toThrow(/no field "v"/);
  for (const name of ["a.vtu", "a-0000.vtu", "a.csv"]) expect(existsSync(path(name))).toBe(false);
});

const [vtk, meshio] = ["vtkmodules", "meshio"].map((module) => pythonWith(module));
const readWithVtk = (file) => JSON.parse(vtk.run(fileURLToPath(new URL("read-vtk.py", import.meta.url)), file));

test.skipIf(meshio.skip)("meshio opens a .vtu in 1D and 2D (needs python3-meshio)", async () => {
  const solutions = [line(0.5), vortexSolution({ time: 0.5, troubled: ({ x }) => x > 8 })];
  const files = await Promise.all(solutions.map((solution, k) => exportSolution(solution, path(`meshio-${k}.vtu`))));
  const script = `import json, meshio, sys
print(json.dumps([
  [m.cells[0].type, m.cell_data["rho"][0].ravel().tolist(), m.field_data["TimeValue"][0], bytes(m.field_data["problem"]).decode()]
  for m in map(meshio.read, sys.argv[1:])]))`;
  expect(JSON.parse(meshio.run("-c", script, ...files.flat()))).toEqual([
    ["line", column(solutions[0], "rho"), 0.5, `${NAME}\0`],
    ["quad", column(solutions[1], "rho"), 0.5, "isentropic-vortex\0"],
  ]);
});

test("lengths in cgs keep every digit in CSV, and do not look like integers", async () => {
  const solution = syntheticSolution(bareProblem({ domain: { x: [-1e19, 3e19] }, cells: [2] }), () => ({
    rho: 1,
    p: 1,
  }));
  await exportSolution(solution, path("cgs.csv"));
  const rows = readFileSync(path("cgs.csv"), "utf8").trim().split("\n").slice(1);
  const x = rows.map((row) => row.split(",")[3]);
  expect(x.map(Number)).toEqual(column(solution, "x"));
  expect(x.filter((text) => /^-?\d+$/.test(text))).toEqual([]);
});

describe.skipIf(vtk.skip)("VTK's reader (needs python3-vtk9)", () => {
  test("each row becomes a VTK cell whose area is the row's weight", async () => {
    const solution = vortexSolution({ time: 0.5, degree: 6, cells: 11, troubled: ({ x }) => x > 8 });
    // The rows fill more than one chunk, so base64 must carry bytes from one to the next.
    expect(solution.numRows).toBeGreaterThan(1 << 14);
    await exportSolution(solution, path("vortex.vtu"));
    const { time, bounds, data } = readWithVtk(path("vortex.vtu"));
    expect(time).toBe(0.5);
    for (const name of ["rho", "u", "v", "p", "cell", "level", "troubled"]) {
      expect(data[name].join(), name).toBe(column(solution, name).join());
    }
    expect(data.velocity.slice(0, 3)).toEqual([data.u[0], data.v[0], 0]);
    const [x, y, weight] = ["x", "y", "weight"].map((name) => column(solution, name));
    expect(bounds.filter(([x0, x1, y0, y1], k) => x0 < x[k] && x[k] < x1 && y0 < y[k] && y[k] < y1)).toHaveLength(
      x.length,
    );
    expect(Math.max(...weight.map((area, k) => Math.abs(data.Area[k] / area - 1)))).toBeLessThan(1e-9);
  });

  test("each row of a 3D result becomes a hexahedron of its volume, with the tracer", async () => {
    const solution = boxSolution((x, y, z) => ({ u: x, v: y, w: z, dye: x }), { troubled: ({ z }) => z > 2.5 });
    await exportSolution(solution, path("box.vtu"), { fields: ["max(dye, 0.5)"] });
    const { bounds, data } = readWithVtk(path("box.vtu"));
    const [weight, ...positions] = ["weight", "x", "y", "z"].map((name) => column(solution, name));
    expect(Math.max(...weight.map((volume, k) => Math.abs(data.Volume[k] / volume - 1)))).toBeLessThan(1e-9);
    expect(data.Volume.reduce((a, b) => a + b)).toBeCloseTo(6, 10);
    const holds = (ends, k) => positions.every((along, a) => ends[2 * a] < along[k] && along[k] < ends[2 * a + 1]);
    expect(bounds.filter(holds)).toHaveLength(solution.numRows);
    expect(data.velocity.slice(-3)).toEqual(positions.map((along) => expect.closeTo(along.at(-1), 12)));
    expect(data.dye).toEqual(column(solution, "dye"));
    expect(data["max(dye, 0.5)"]).toEqual(data.dye.map((dye) => expect.closeTo(Math.max(dye, 0.5), 12)));
  });

  test("an axisymmetric result has its true volumes in the array weight", async () => {
    await exportSolution(
      roundSolution("cylindrical", [0, 3], () => ({}), { troubled: ({ x }) => x < 0.3 }),
      path("ring.vtu"),
    );
    const { data } = readWithVtk(path("ring.vtu"));
    const totals = [data.Area, data.weight].map((sizes) => sizes.reduce((a, b) => a + b));
    expect(totals).toEqual([expect.closeTo(6, 10), expect.closeTo(12 * Math.PI, 10)]);
  });

  test("a .pvd lists a folder's snapshots, and a problem's name stays text", async () => {
    mkdirSync(path("run"));
    for (const [name, time] of Object.entries({ "snapshot-0000": 0.25, "snapshot-0001": 0.5, final: 0.5 })) {
      await writeSolution(path("run", `${name}.arrow`), line(time));
    }
    const files = await exportSolution(path("run"), path('a & "b".pvd'));
    const steps = readWithVtk(files.at(-1));
    expect(steps.map(({ timestep, grid }) => [timestep, grid.time])).toEqual([
      [0.25, 0.25],
      [0.5, 0.5],
    ]);
    const { name, grid } = steps[1];
    expect([name, grid.problem]).toEqual([NAME.replace("\u0007", "\uFFFD"), NAME]);
    expect(grid.data.rho.reduce((mass, rho, k) => mass + rho * grid.data.Length[k], 0)).toBeCloseTo(2, 12);
  });
});
