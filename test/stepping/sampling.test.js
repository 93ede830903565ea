import { expect, onTestFinished, test, vi } from "vitest";
import { radialPower } from "../../orchestrator/axes.js";
import { Forest } from "../../orchestrator/forest/forest.js";
import { Geometry } from "../../orchestrator/forest/geometry.js";
import { InitialData } from "../../orchestrator/initial/data.js";
import { Sampler } from "../../orchestrator/sampling/sampler.js";
import { withSources } from "../../orchestrator/setup/conditions.js";
import { resolveProblem } from "../../orchestrator/setup/resolve.js";
import { systemOf } from "../../orchestrator/systems/index.js";
import { cube, line, square } from "../problem/support.js";

const SUBCELLS = 5;

/** Reads a problem's base cells at degree 2, without kernels. */
function reader(input) {
  const { problem, conditions } = withSources(resolveProblem({ ...input, boundary: "wall" }), []);
  const geometry = new Geometry(problem);
  const { dimension } = geometry;
  const VARIABLES = systemOf(problem).indices.length;
  const layout = { NODES: 3, SUBCELLS, CELL_NODES: 3 ** dimension, CELL_SUBCELLS: SUBCELLS ** dimension, VARIABLES };
  const forest = new Forest(geometry, [], 0);
  const mesh = { problem, geometry, forest, sides: conditions.sides, engine: { layout }, threshold: () => 0.05 };
  return { data: new InitialData(mesh, conditions.initialPatch), cells: forest.levels[0], geometry, VARIABLES };
}

/** The density of each subcell of the unit domain, by its index along each axis. */
function densities(input, parts) {
  const { data, cells, VARIABLES } = reader(input);
  return cells.flatMap((cell) => {
    data.enter(cell);
    const values = data.overSubcells(parts);
    return Array.from({ length: values.length / VARIABLES }, (_, k) => ({
      index: cell.index.map((first, axis) => first * SUBCELLS + (Math.floor(k / SUBCELLS ** axis) % SUBCELLS)),
      rho: values[k * VARIABLES],
    }));
  });
}

/** The integral of (rho − 1) x^a, with `block` laid over a density of 1. */
function excess(shape, geometry, block, parts = 16) {
  const input = shape({ initial: [{ rho: 1, p: 1 }, block], mesh: { cells: 2 } });
  input.domain.geometry = geometry;
  const [n, count] = [radialPower(input.domain) + 1, 2 * SUBCELLS];
  const volume = ([i, ...others]) => ((i + 1) ** n - i ** n) / n / count ** (n + others.length);
  return densities(input, parts).reduce((sum, { index, rho }) => sum + (rho - 1) * volume(index), 0);
}

test.each([1e-4, 0.03, 0.17])("a ball of radius %d has its true volume in each geometry", (R) => {
  for (const [shape, geometry, radius, mass] of [
    [line, "spherical", "x", 1 / 3],
    [square, "cylindrical", "hypot(x, y - 0.2719)", 2 / 3],
    [cube, "cartesian", "hypot(x, y, z)", Math.PI / 6],
    [cube, "cartesian", "hypot(x - 0.4137, y - 0.2719, z - 0.61)", (4 * Math.PI) / 3],
  ]) {
    const found = excess(shape, geometry, { where: `${radius} < ${R}`, rho: 1 + R ** -3 });
    expect(Math.abs(found / mass - 1), radius).toBeLessThan(2e-3);
  }
});

test.each([
  ["a tetrahedron", cube, "cartesian", { where: "x + 2 * y + 3 * z < 0.77", rho: 2 }, 0.77 ** 3 / 36],
  ["a slab", cube, "cartesian", { where: "z^2 < 0.5", rho: 2 }, Math.SQRT1_2],
  ["a cone", square, "cylindrical", { where: "x + y < 0.77", rho: 2 }, 0.77 ** 3 / 6],
  ["a disc", square, "cylindrical", { where: "y < 0.77", rho: 2 }, 0.77 / 2],
  ["a slope in a wedge", square, "cartesian", { where: "x + y < 0.77", rho: "1 + x" }, 0.77 ** 3 / 6],
  ["a slope in a sphere", line, "spherical", { rho: "1 + x" }, 1 / 4],
])("%s has its exact mass, even in a rough average", (_, shape, geometry, block, mass) => {
  expect(excess(shape, geometry, block, 1)).toBeCloseTo(mass, 8);
});

test.each([
  [
    "an expression",
    [
      { rho: 1, p: 1 },
      { where: "x^2 + y^2 + z^2 < 0.25", rho: 2 },
    ],
  ],
  ["a function", (x, y, z) => ({ rho: Math.hypot(x, y, z) < 0.5137 ? 2 : 1, p: 1 })],
])("a ball from %s is the same under every exchange of axes", (_, initial) => {
  const all = densities(cube({ initial, mesh: { cells: 2 } }), 1);
  const byIndex = new Map(all.map(({ index, rho }) => [String(index), rho]));
  const faults = all.map(({ index, rho }) => Math.abs(rho - byIndex.get(String(index.toSorted()))));
  expect(Math.max(...faults)).toBeLessThan(1e-12);
  expect(all.filter(({ rho }) => rho > 1.01 && rho < 1.99).length).toBeGreaterThan(30);
});

test("a tracer's edge in uniform gas is a jump, inside a cell or on its face", () => {
  const initial = [
    { rho: 1, p: 1 },
    { where: "0.3 < x < 0.75", tracers: { dye: 1 } },
  ];
  const { data, cells } = reader(line({ tracers: ["dye"], initial, mesh: { cells: 4 } }));
  const found = cells.map((cell) => {
    data.enter(cell);
    return data.roughness() === "jump" ? "inside" : data.jumpsAtFace() && "face";
  });
  expect(found).toEqual([false, "inside", "face", "face"]);
});

test("in an isothermal gas, a jump in a velocity across the axes is found, and averaged with its exact momentum", () => {
  const initial = [{ rho: 2 }, { where: "x < 0.3", w: 5 }];
  const { data, cells } = reader({ ...line({ initial, mesh: { cells: 1 } }), sound_speed: 3, gamma: undefined });
  data.enter(cells[0]);
  expect(data.roughness()).toBe("jump");
  // Each subcell holds rho, rho u and rho w. The jump halves the second of the five.
  const exact = [10, 5, 0, 0, 0].flatMap((momentum) => [2, 0, momentum]);
  expect([...data.overSubcells(16)]).toEqual(exact.map((value) => expect.closeTo(value, 6)));
});

test("smooth isothermal data are cleared by their bounds, with no search", () => {
  const input = square({ initial: { rho: "1 + 0.5 * x * y" }, mesh: { cells: 2 } });
  const { data, cells } = reader({ ...input, sound_speed: 3, gamma: undefined });
  const restrict = vi.spyOn(Sampler.prototype, "restrict");
  onTestFinished(() => restrict.mockRestore());
  data.enter(cells[3]);
  expect(data.roughness()).toBe("smooth");
  expect(restrict).not.toHaveBeenCalled();
});
