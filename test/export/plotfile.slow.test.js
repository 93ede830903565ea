import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { builtIn, exportSolution, integrate, problemOf, simulate } from "../../orchestrator/index.js";
import { boxSolution, roundSolution } from "../analysis/flows.js";
import { aderdg } from "../cli/aderdg.js";
import { pythonWith } from "../results/python.js";
import { scratch } from "../results/scratch.js";
import { bareProblem, syntheticSolution } from "../results/synthetic.js";

const path = scratch();
const [yt, vtk] = ["yt", "vtkmodules"].map((module) => pythonWith(module));
const readWithYt = (folders) => JSON.parse(yt.run(fileURLToPath(new URL("read-yt.py", import.meta.url)), ...folders));
const plotfileOf = (solution, options) => exportSolution(solution, path("plt"), { format: "amrex", ...options });
const expectRatioOfOne = (a, b, what) => expect(Math.abs(a / b - 1), what).toBeLessThan(1e-10);

const wavy = (x, y = 0, z = 0) => ({
  rho: 2 + Math.sin(3 * x + y) * Math.cos(2 * z),
  u: 1 + x * x,
  v: 2 + Math.sin(y),
  w: 3 + z,
  p: 1 + Math.exp(-x),
  dye: (1 + Math.sin(5 * x)) / 2,
});
const striped = { tracers: ["dye"], troubled: ({ x }) => Math.sin(9 * x) > 0.3 };
const swirling = { ...striped, velocities: ["u", "v", "w"] };

/** No edge of this mesh is a round binary number, and its base level takes several grids. */
function awkward(dimension, state, { scale = 1, degree = 3, troubled } = {}) {
  const spans = Object.entries({ x: [-0.7, 2.4], y: [0.1, 1.3], z: [-1.1, 0.2] }).slice(0, dimension);
  const domain = Object.fromEntries(spans.map(([axis, ends]) => [axis, ends.map((end) => end * scale)]));
  const cells = [[11], [29, 7], [7, 3, 3]][dimension - 1];
  const problem = bareProblem({ domain, cells, levels: 2, degree, tracers: ["dye"] });
  const split = ({ x, y, z, width }) =>
    Math.hypot(x / scale - 0.5, dimension > 1 ? y / scale - 0.7 : 0, z / scale) < 0.1 + width / scale;
  return syntheticSolution(problem, (...point) => state(...point.map((at) => at / scale)), { split, troubled });
}

describe.skipIf(yt.skip)("yt (needs yt)", () => {
  test.each([
    ["a line", "cartesian", 2, () => awkward(1, wavy, striped)],
    ["a plane", "cartesian", 2, () => awkward(2, wavy, { ...striped, degree: 4 })],
    ["a plane in cgs", "cartesian", 2, () => awkward(2, wavy, { scale: 3.0857e18 })],
    ["a box", "cartesian", 2, () => awkward(3, wavy, { ...striped, degree: 2 })],
    ["a sphere", "spherical", 1, () => roundSolution("spherical", undefined, wavy, striped)],
    ["a cylinder in 1D", "cylindrical", 1, () => roundSolution("cylindrical", undefined, wavy, striped)],
    ["a swirling cylinder", "cylindrical", 1, () => roundSolution("cylindrical", [-1, 2], wavy, swirling)],
    ["a cylinder in 2D", "cylindrical", 1, () => roundSolution("cylindrical", [-1, 2], wavy, striped)],
  ])("finds the totals of %s to 1e-10, and no hole in a slice", async (_, geometry, levels, make) => {
    const solution = make();
    const [found] = readWithYt(await plotfileOf(solution));
    expect(found).toMatchObject({ geometry, levels, gamma: 1.4 });
    expectRatioOfOne(found.mass, integrate(solution, "rho"), "mass");
    expectRatioOfOne(found.baseMass, integrate(solution, "rho"), "the mass of the base level");
    expectRatioOfOne(found.totals.eden, integrate(solution, "energy"), "energy");
    expectRatioOfOne(found.byMass.dye, integrate(solution, "rho * dye"), "the tracer's mass");
    for (const [axis, velocity] of ["u", "v", "w"].entries()) {
      if (solution.getChild(velocity)) expectRatioOfOne(found.momenta[axis], integrate(solution, `rho * ${velocity}`));
      else expect(found.momenta[axis]).toBe(0);
    }
    expect(found.slices.length > 0).toBe("y" in problemOf(solution).domain);
    for (const [least, greatest] of found.slices) expect([least > 0.9, greatest < 3.1]).toEqual([true, true]);
  });

  test.each([
    [2, 4, 10],
    [2, 4, 2],
    [3, 2, 6],
  ])(
    "finds a linear density's gradient across levels, in %iD at degree %i, in blocks of %s",
    async (dimension, degree, blockSize) => {
      const linear = (x, y, z) => ({ rho: 9 + x + 2 * y + 3 * z, p: 1, dye: 0 });
      const [{ gradients }] = readWithYt(await plotfileOf(awkward(dimension, linear, { degree }), { blockSize }));
      expect(gradients).toEqual([1, 2, 3].slice(0, dimension).map((slope) => Array(2).fill(expect.closeTo(slope, 8))));
    },
  );

  test("finds the pressure of a cold expansion, the temperature, a field and the periodic axes", async () => {
    const boundary = { left: "wall", right: "wall", bottom: "periodic", top: "periodic", back: "wall", front: "wall" };
    const cold = boxSolution((x) => ({ rho: 2, u: 100 * x, p: 1e-3 }), { gas_constant: 5, boundary });
    const [{ ranges, periodic }] = readWithYt(await plotfileOf(cold, { fields: ["3 * rho", "dye", "temperature"] }));
    const everywhere = (value) => Array(2).fill(expect.closeTo(value, 9));
    expect(ranges).toMatchObject({ pressure: everywhere(1e-3), temperature: everywhere(1e-4), "3*rho": everywhere(6) });
    expect(periodic).toEqual([false, true, false]);
  });

  test("opens each snapshot of a run that the command exported", async () => {
    const options = { cells: [12, 12], levels: 2, tEnd: 0.04, snapshots: 2, threads: 1, out: path("run") };
    await simulate(builtIn("shock-interface"), options);
    const { status, stdout } = await aderdg(["export", path("run"), "--format", "amrex", "--out", path("series")]);
    expect(status).toBe(0);
    const series = readWithYt(stdout.trim().split("\n"));
    expect(series.map(({ time }) => time)).toEqual([0.02, 0.04]);
    for (const [k, { mass, ranges }] of series.entries()) {
      expectRatioOfOne(mass, integrate(path("run", `snapshot-000${k}.arrow`), "rho"), "mass");
      expect(Math.min(ranges.density[0], ranges.pressure[0])).toBeGreaterThan(0);
    }
  });
});

const VTK_SCRIPT = `import json, sys
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOAMR import vtkAMReXGridReader
reader = vtkAMReXGridReader()
reader.SetFileName(sys.argv[1])
reader.SetMaxLevel(9)
reader.UpdateInformation()
reader.GetCellDataArraySelection().EnableAllArrays()
reader.Update()
amr, dimension = reader.GetOutput(), int(sys.argv[2])
errors = []
for level in range(amr.GetNumberOfLevels()):
    errors.append(0)
    for grid in (amr.GetDataSet(level, k) for k in range(amr.GetNumberOfDataSets(level))):
        density = vtk_to_numpy(grid.GetCellData().GetArray("density"))
        for zone in range(0, len(density), 7):
            bounds = [0] * 6
            grid.GetCellBounds(zone, bounds)
            exact = 9 + sum((a + 1) * (bounds[2 * a] + bounds[2 * a + 1]) / 2 for a in range(dimension))
            errors[-1] = max(errors[-1], abs(density[zone] - exact))
print(json.dumps({"errors": errors, "names": [reader.GetCellArrayName(k) for k in range(reader.GetNumberOfCellArrays())]}))`;

test.skipIf(vtk.skip).each([2, 3])(
  "ParaView's reader finds each zone of a %iD plotfile in its place (needs python3-vtk9)",
  async (dimension) => {
    const solution = awkward(dimension, (x, y, z) => ({ rho: 9 + x + 2 * y + 3 * z, p: 1, dye: 0 }));
    const [folder] = await plotfileOf(solution, { fields: ["2 * dye"] });
    const { errors, names } = JSON.parse(vtk.run("-c", VTK_SCRIPT, folder, dimension));
    expect(errors).toEqual(Array(3).fill(expect.closeTo(0, 10)));
    expect(names).toEqual(expect.arrayContaining(["density", "xmom", "eden", "dye", "pressure", "2*dye"]));
  },
);
