import { expect, test } from "vitest";
import { solutionOf } from "../../orchestrator/problem/conditions/solution.js";
import { parseTable } from "../../orchestrator/problem/tables/table.js";
import { conditionsOf, withSources } from "../../orchestrator/setup/conditions.js";
import { builtIn, parseProblem } from "../../orchestrator/setup/load.js";
import { resolveProblem } from "../../orchestrator/setup/resolve.js";
import { cube, line, refusal, square, stateAt } from "./support.js";

const JET = `tracers = ["cloud", "X"]
t_end = 1
[domain]
geometry = "cylindrical"
x = [0, 1]
y = [-1, 1]
[boundary]
left = "axis"
right = "wall"
bottom = { rho = 1, v = 3, p = 1, tracers = { X = 0.5 } }
top = "outflow"
[[initial]]
rho = 1
p = 1
tracers = { X = 0.75 }
[[initial]]
where = "hypot(x, y) < 0.2"
tracers = { cloud = 1 }
[gravity]
potential = "0.1 * y"
[history]
every = "1 / 100"
integrals = { Momentum = "rho * cloud * v" }
probes = { gauge = [0.1, "1 / 2"] }
[mesh]
cells = [16, 32]
`;

test("geometry, tracers, gravity and a history reach the solver, and the problem resolves to itself", () => {
  const problem = parseProblem(JET);
  const { initial, sides, potential } = conditionsOf(problem);
  expect([0.1, 0.5].map((x) => stateAt(initial, x, 0, 0, 7).slice(5))).toEqual([
    [1, 0.75],
    [0, 0.75],
  ]);
  expect(sides[0]).toEqual({ kind: "wall" });
  expect(stateAt((x, y, z, out) => sides[2].patch.at(x, y, z, 0, out), 0.5, -1, 0, 7)).toEqual([1, 0, 3, 1, 0, 0, 0.5]);
  expect(potential(0, 5, 0)).toBe(0.5);
  expect(problem.history).toEqual({
    every: 0.01,
    integrals: { Momentum: "rho * cloud * v" },
    probes: { gauge: [0.1, 0.5] },
  });
  expect(resolveProblem(JSON.parse(JSON.stringify(problem)))).toEqual(problem);
});

test.each([
  ["x = [0, 1]", "x = [-1, 1]", "5: domain.x is the radius"],
  ["x = [0, 1]", "x = [0.05, 1]", "8: boundary.left cannot be the axis: it lies at radius 0.05"],
  ['"cylindrical"', '"cartesian"', "8: boundary.left cannot be the axis: the geometry is cartesian"],
  ['right = "wall"', 'right = "axis"', "9: boundary.right cannot be the axis"],
  ['left = "axis"', 'left = "outflow"', "8: boundary.left is at radius 0"],
  ['left = "axis"', 'left = "periodic"', "8: boundary.left cannot be periodic"],
  ['top = "outflow"', 'top = ["axis"]', "11: boundary.top can be the axis only as a whole"],
  ['"cylindrical"', '"spherical"', "4: a spherical problem is 1D"],
  ["y = [-1, 1]", "y = [-1, 1]\nz = [0, 1]", "4: a cylindrical problem is 1D or 2D"],
  ["{ cloud = 1 }", "{ clod = 1 }", '18: initial[1] gives the undeclared tracer "clod". Did you mean "cloud"?'],
  ["{ X = 0.5 }", "{ dye = 0.5 }", '10: boundary.bottom[0] gives the undeclared tracer "dye"'],
  ["tracers = { cloud = 1 }", "cloud = 1", '18: unknown key "cloud" in [[initial]]. A tracer\'s fraction is written'],
  ["{ cloud = 1 }", "{ cloud = 1.5 }", "18: the initial tracer cloud is 1.5"],
  ["{ X = 0.5 }", '{ X = "-x" }', "10: the boundary's tracer X is -0.02"],
  ...["rho", "weight", "T", "z", "level", "sin", "cloud", "2nd"].map((name) => [
    '"X"]',
    `"X", "${name}"]`,
    `1: "${name}" cannot be the name of a tracer`,
  ]),
  ['"X"]', '"X", "a", "b", "c", "d", "f", "g", "h"]', "1: tracers must be a list of at most 8 names"],
  ["t_end = 1", "t_end = 1\ngas_constant = 0", "3: gas_constant must be a positive number"],
  ["0.1 * y", "y * t", "20: gravity.potential is fixed"],
  ["0.1 * y", "log(x)", '20: gravity.potential = "log(x)" is -Infinity at x = 0'],
  ["0.1 * y", "-1 / hypot(x - 0.3, y - 0.4)", "is -Infinity at x = 0.3, y = 0.4"],
  ["0.1 * y", "log(abs(y - 1e-3))", "is -Infinity at x = 0, y = 0.001"],
  ["0.1 * y", "sqrt(hypot(x - 0.3, y - 0.4) - 1e-6)", "is not a number at x = 0.299999, y = 0.4"],
  ["0.1 * y", "tan(2 * x)", "is unbounded at x = 0.785398"],
  ["Momentum", "mass", '23: "mass" cannot be a name in history.integrals'],
  ["Momentum", "cloud_mass", 'the column "cloud_mass" holds the mass of the tracer cloud'],
  ["Momentum", "gauge_p", 'the column "gauge_p" holds a value of history.probes.gauge'],
  ["cloud * v", "cloud * w", '23: cannot read history.integrals.Momentum = "rho * cloud * w": a 2D problem has no "w"'],
  ["[mesh]", "[parameters]\nrho = 2\n[mesh]", "parameters.rho hides it"],
  ['[0.1, "1 / 2"]', "[0.1, 2]", "24: history.probes.gauge has y = 2, which lies outside"],
  ['[0.1, "1 / 2"]', "0.1", "24: history.probes.gauge must be two numbers in 2D"],
  ['"1 / 100"', "0", "22: history.every must be a positive number"],
  [
    "[mesh]",
    '[solution]\nexact = "riemann"\n[mesh]',
    '26: solution.exact = "riemann" does not hold with cylindrical geometry',
  ],
])("%s as %s is refused", (from, to, message) => {
  expect(refusal(() => parseProblem(JET.replace(from, to)))).toContain(message);
});

test.each([
  "hypot(x, y) > 0 ? sin(hypot(x, y)) / hypot(x, y) : 1",
  "sqrt(x * x - 2 * x * y + y * y + 1e-9)",
  "-1 / hypot(x, y, 1e-6)",
])("the potential %s is finite, though its bounds may not show it", (potential) => {
  expect(refusal(() => resolveProblem(square({ gravity: { potential } })))).toBeUndefined();
});

test("a shock tube that an override makes radial or cools loses its exact solution", () => {
  for (const set of [
    ["domain.geometry=spherical", "boundary.left=axis"],
    ["gravity.potential=x"],
    ["cooling.function=T"],
  ]) {
    expect(builtIn("sod-classic", { set }).solution).toBeUndefined();
  }
  expect(builtIn("sod-classic", { set: ["tracers=dye", "domain.geometry=cartesian"] }).solution).toEqual({
    exact: "riemann",
  });
});

test("parameters named like later keys and variables keep their meaning, also in overrides", () => {
  const names = ["z", "w", "T", "gravity", "gas_constant", "cooling", "history", "tracers", "geometry", "back"];
  const parameters = Object.fromEntries(names.map((name) => [name, 0]));
  const problem = resolveProblem(square({ parameters, initial: { rho: names.join(" + "), p: 1 } }), {
    set: names.map((name) => `${name}=2`),
  });
  expect(stateAt(conditionsOf(problem).initial, 0.5, 0.5)[0]).toBe(20);
  expect(Object.keys(problem).filter((key) => names.includes(key))).toEqual([]);
});

test("a 3D problem has z, w, six sides and three counts of cells", () => {
  const initial = [
    { rho: 1, p: 1 },
    { where: "z > 0.25", rho: 2, w: -3, p: 1 },
  ];
  const problem = resolveProblem(cube({ initial, solution: { exact: "riemann" } }), { cells: "2x3x4" });
  expect([problem.mesh.cells, conditionsOf(problem).sides.length]).toEqual([[2, 3, 4], 6]);
  expect(solutionOf(problem)).toMatchObject({ axis: 2, position: 0.25, left: { w: 0 }, right: { rho: 2, w: -3 } });
});

test.each([
  [cube({ scheme: { degree: 7 } }), "scheme.degree must be from 1 to 6 in 3D, not 7"],
  [cube({ parameters: { z: 1 } }), "it would hide the coordinate z"],
  [cube({ mesh: { cells: "4x4" } }), "mesh.cells must be three numbers in 3D"],
  [
    cube({ boundary: { left: "wall", right: "wall", bottom: "wall", top: "wall", back: "wall" } }),
    "boundary.front is missing",
  ],
  [cube({ mesh: { cells: 2, levels: 1, refine: { z: [2, 3] } } }), "lies outside domain.z"],
  [line({ domain: { x: [0, 1], z: [0, 1] } }), "domain.z needs domain.y"],
  [square({ initial: { rho: "1 + z", p: 1 } }), 'a 2D problem has no "z"'],
  [square({ mesh: { cells: "2x2x2" } }), "a 3D problem has z in [domain]"],
])("a mistake in the third axis is refused: %#", (problem, message) => {
  expect(refusal(() => resolveProblem(problem))).toContain(message);
});

test("an initial function gives w and tracers, and a stored inflow plane keeps them", () => {
  const initial = (_x, y, z) => ({ rho: 1 + y * z, w: Math.sin(3 * z), p: 1, tracers: { dye: y < 0.3 ? 1 : 0 } });
  const boundary = { left: "inflow", right: "wall", bottom: "inflow", top: "wall", back: "wall", front: "wall" };
  const { problem } = withSources(resolveProblem(cube({ tracers: ["dye"], initial, boundary })), []);
  const { sides } = conditionsOf(JSON.parse(JSON.stringify(problem)));
  const on = (side, ...point) => stateAt((x, y, z, out) => sides[side].patch.at(x, y, z, 0, out), ...point, 6);
  expect(on(0, 0, 0.2999, 0.7)).toEqual([expect.closeTo(1.20993, 12), 0, 0, 1, expect.closeTo(Math.sin(2.1), 3), 1]);
  expect(on(0, 0, 0.3001, 0.7)[5]).toBe(0);
  expect(on(2, 0.4, 0, 0.7)[4]).toBeCloseTo(Math.sin(2.1), 5);
  const stray = resolveProblem(line({ tracers: ["dye"], initial: () => ({ rho: 1, p: 1, tracers: { ink: 1 } }) }));
  expect(refusal(() => withSources(stray, []))).toContain('the undeclared tracer "ink"');
});

test("a table gives tracers, and a tracer called X is not taken for the coordinate x", () => {
  const tracers = ["X", "cloud"];
  const { at } = parseTable("x,rho,p,Cloud,X\n0,1,1,-1e-5,0\n1,1,1,1,0.5\n", "t.csv", { tracers });
  expect(stateAt(at, 0.5, 0, 0, 7).slice(5)).toEqual([0.25, 0.5]);
  expect(refusal(() => parseTable("x,rho,cloud\n0,1,0\n1,1,50\n", "t.csv", { tracers }))).toContain(
    "t.csv:3: cloud is 50",
  );
});

test("a 3D table is linear along each axis on a grid, and else takes the nearest point", () => {
  const rows = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => [k & 1, (k >> 1) & 1, k >> 2, 1 + k, k >> 2].join());
  const read = (kept) => parseTable(["x,y,z,rho,vz", ...kept].join("\n"), "t.csv", { dimension: 3 }).at;
  const [onGrid, scattered] = [rows, rows.slice(1)].map((kept) => stateAt(read(kept), 0.25, 0.25, 0.75, 5));
  expect([onGrid[0], onGrid[4], scattered[0], scattered[4]]).toEqual([4.75, 0.75, 5, 1]);
});
