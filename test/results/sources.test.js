import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  Field,
  integrate,
  loadProblem,
  measureError,
  resolveProblem,
  simulate,
  writeSolution,
} from "../../orchestrator/index.js";
import { cube, line, refusal, square, TUBE } from "../problem/support.js";
import { blastInBox } from "../stepping/physics.js";
import { scratch } from "./scratch.js";
import { bareProblem, syntheticSolution } from "./synthetic.js";

const path = scratch();

async function start(problem, options) {
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  const { solution, summary } = await simulate(problem, { tEnd: 0, threads: 1, onWarning, ...options });
  return {
    solution,
    summary,
    warnings,
    state: Array.from(new Field(solution).stateAt(0.4, 0.4, 0.4).slice(0, 4), (value) => Number(value.toFixed(9)) + 0),
  };
}

test.each([
  ["x,rho,v,p", line, [0.5, 0], undefined],
  ["x,rho,v,p", square, [0, 0.5], undefined],
  ["x,rho,vrad,p", line, [0.5, 0], '"vrad" is taken as the velocity u'],
  ["x,rho,u_cms,p", line, [0.5, 0], '"u_cms" is taken as the velocity u'],
  ["x,rho,flow,p", line, [0, 0], 'no column gives the velocity u, so it is 0. These are passed over: "flow"'],
  ["x,rho,level,p", line, [0, 0], undefined],
  ["x,rho,u,p,v", square, [0.5, 7], undefined],
  ["x,rho,u,p,temperature", line, [0.5, 0], undefined],
])("table %# of %s gives its velocity, or says why not", async (header, shape, velocity, warning) => {
  const row = [2, 0.5, 3, 7].slice(0, header.split(",").length - 1);
  writeFileSync(path("t.csv"), `${header}\n0,${row}\n1,${row}\n`);
  const { state, warnings } = await start(shape({ initial: { file: path("t.csv") } }));
  expect(state).toEqual([2, ...velocity, 3]);
  expect(warnings).toEqual(warning ? [expect.stringContaining(warning)] : []);
});

test("columns names the table of initial data and of a solution, and needs a file", async () => {
  writeFileSync(path("bare.tab"), "0 2 0.5 3\n1 2 0.5 3\n");
  const file = path("bare.tab");
  const problem = line({
    initial: { file, columns: ["x", "rho", "u", "p"] },
    solution: { file, columns: "x, p, u, rho", time: 0 },
  });
  const { state, summary } = await start(problem);
  expect(state).toEqual([2, 0.5, 0, 3]);
  expect(summary.error.rho.l1).toBeCloseTo(1, 12);
  const stray = line({ initial: { rho: 1, p: 1, columns: ["x", "rho"] } });
  expect(refusal(() => resolveProblem(stray))).toContain("initial[0].columns names the columns of a file");
});

test("a result of another gamma keeps its pressure, with a warning, and warns as a reference too", async () => {
  await start(line({ gamma: "5/3" }), { out: path("first") });
  const initial = { file: path("first") };
  const { state, warnings, solution } = await start(line({ initial }));
  expect(state).toEqual([1, 0, 0, 1]);
  expect(warnings).toEqual([expect.stringMatching(/made with gamma = 1\.666\d+, and this problem has gamma = 1\.4\./)]);
  expect((await start(line({ initial, gamma: "5/3" }))).warnings).toEqual([]);
  measureError(solution, path("first"), { onWarning: (text) => warnings.push(text) });
  expect(warnings[1]).toMatch(/first was made with gamma = 1\.666/);
});

test("a side called non-reflecting is outflow with a warning, and is never suggested", async () => {
  const warning = expect.stringMatching(/tube.toml:11: "non-reflecting" is only another name of "outflow"/);
  for (const side of ['"Non_Reflecting"', '["non-reflecting"]', '{ kind = "non-reflecting" }']) {
    writeFileSync(path("tube.toml"), TUBE.replace('"outflow"', side));
    for (const problem of [path("tube.toml"), loadProblem(path("tube.toml"))]) {
      const { warnings, summary } = await start(problem);
      expect(warnings).toEqual([warning]);
      expect(JSON.stringify(summary.settings.boundary.left)).toContain("outflow");
      expect((await start(problem, { set: ["boundary.left=outflow"] })).warnings).toEqual([]);
    }
  }
  expect(refusal(() => resolveProblem(line({ boundary: "nonreflecting" })))).toContain('Did you mean "outflow"?');
});

test("a 2D result's troubled cells keep their mass and energy at another degree", async () => {
  const problem = bareProblem({ domain: { x: [0, 1], y: [0, 1] }, cells: [4, 4], levels: 1, degree: 3 });
  // Steep but smooth, so that no step from subcell to subcell stands out.
  const state = (x, y) => (x < 0.5 ? { rho: Math.exp(6 * x * y), u: y, p: 1 + x * x } : { rho: 1 + x, p: 1 });
  const source = syntheticSolution(problem, state, { split: ({ y }) => y < 0.25, troubled: ({ x }) => x < 0.5 });
  await writeSolution(path("steep.arrow"), source);
  const { solution } = await start(square({ initial: { file: path("steep.arrow") }, mesh: { cells: 4 } }));
  for (const name of ["rho", "energy"]) expect(integrate(solution, name)).toBeCloseTo(integrate(source, name), 12);
});

const DYED = { tracers: ["inner", "outer"], scheme: { degree: 2 } };

test.each([
  ["axisymmetric", blastInBox("axisymmetric"), ["rho * inner", "rho * outer", "rho * u"]],
  [
    "3D",
    cube({
      initial: [
        { rho: 1, p: 1 },
        { where: "hypot(x, y - 0.2, z - 0.7) < 0.37", rho: 3, w: 1, p: 4 },
      ],
      scheme: { degree: 2 },
      mesh: { cells: 2 },
    }),
    ["rho * w"],
  ],
])(
  "a result that is %s keeps its totals on another mesh, and its tracers go by name",
  async (name, problem, totals) => {
    const first = await start(problem, { cells: 2, levels: 1, out: path(name) });
    const next = { ...problem, tracers: problem.tracers?.toReversed(), initial: { file: path(name) } };
    const { solution, warnings } = await start(next, { cells: 3, levels: 0 });
    for (const total of ["rho", "energy", ...totals])
      expect(integrate(solution, total) / integrate(first.solution, total), total).toBeCloseTo(1, 7);
    expect(warnings).toEqual([]);
  },
);

test("a result of another geometry, or with other tracers, gets warnings", async () => {
  const initial = { rho: 2, p: 1, tracers: { inner: 0.25, outer: 0.5 } };
  await start(line({ ...DYED, initial }), { out: path("dyed") });
  const sphere = { domain: { geometry: "spherical", x: [0, 1] }, boundary: "wall", initial: { file: path("dyed") } };
  const { solution, warnings } = await start(line({ ...DYED, ...sphere, tracers: ["outer", "new"] }));
  const masses = ["rho * outer", "rho * new"].map((total) => integrate(solution, total));
  expect(masses).toEqual([expect.closeTo((4 * Math.PI) / 3, 12), 0]);
  expect(warnings).toEqual([
    expect.stringContaining("is cartesian, and this problem is spherical"),
    expect.stringContaining('does not declare. These are passed over: "inner"'),
  ]);
});

test("a table gives its tracers, and warns where one may have another name", async () => {
  writeFileSync(path("dye.csv"), "x,rho,u,p,outer,X_in\n0,1,0,1,0,1\n1,1,0,1,1,0\n");
  const initial = { file: path("dye.csv") };
  const { solution, warnings } = await start(line({ ...DYED, initial }));
  expect(integrate(solution, "rho * outer")).toBeCloseTo(0.5, 12);
  expect(warnings).toEqual([expect.stringContaining('no column for "inner", which it gives as 0')]);
  const named = await start(line({ ...DYED, initial: { ...initial, tracers: { inner: "1 - x" } } }));
  expect(named.warnings).toEqual([]);
});
