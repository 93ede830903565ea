// The temperature in a state, and velocities across the domain's axes.

import { writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  Field,
  measureError,
  parseProblem,
  quantityOf,
  resolveProblem,
  writeSolution,
} from "../../orchestrator/index.js";
import { Extent } from "../../orchestrator/problem/expression/term.js";
import { prepareProblem } from "../../orchestrator/run/prepare.js";
import { conditionsOf } from "../../orchestrator/setup/conditions.js";
import { scratch } from "../results/scratch.js";
import { bareProblem, syntheticSolution } from "../results/synthetic.js";
import { line, refusal, square, stateAt, TUBE } from "./support.js";

const path = scratch();
const radial = (geometry) => (changes) => line({ domain: { geometry, x: [0, 1] }, boundary: "wall", ...changes });
const [cylinder, sphere] = ["cylindrical", "spherical"].map(radial);

/** `at` gives rho, u, v, p and w. */
async function prepare(input) {
  const warnings = [];
  const { problem, conditions } = await prepareProblem(resolveProblem(input), (text) => warnings.push(text));
  return { problem, conditions, warnings, at: (x) => stateAt(conditions.initial, x, 0.5, 0, 5) };
}

function table(header, row, separator = ",") {
  writeFileSync(path("t.csv"), [header, `0${separator}${row}`, `1${separator}${row}`].join("\n"));
  return path("t.csv");
}

describe("a temperature", () => {
  test("gives p = rho gas_constant T, with the density that the point ends with", async () => {
    const initial = [
      { rho: 2, T: 5 },
      { where: "x < 0.25", rho: 4 },
      { where: "x > 0.5", T: "8 * x" },
      { where: "x > 0.9", p: 7 },
    ];
    const { at } = await prepare(line({ gas_constant: 3, initial }));
    expect([0.1, 0.4, 0.75, 0.95].map((x) => at(x)[3])).toEqual([60, 30, 36, 7]);
  });

  test("bounds the pressure over a box, so that a hot spot is found as one of pressure is", () => {
    const { initialPatch } = conditionsOf(resolveProblem(line({ initial: { rho: "1 + x", T: "2 + x" } })));
    const { low, high } = initialPatch.within(new Extent().set(0, 0, 1));
    expect([low[3], high[3]]).toEqual([expect.closeTo(2, 12), expect.closeTo(6, 12)]);
  });

  test("serves a side, a function and a solution", async () => {
    const boundary = { left: { rho: 2, T: "3 + t" }, right: "outflow" };
    const { conditions, at } = await prepare(line({ gas_constant: 2, boundary, initial: () => ({ rho: 4, T: 5 }) }));
    const side = new Float64Array(5);
    conditions.sides[0].patch.at(0, 0, 0, 1, side);
    expect([side[3], at(0.5)[3]]).toEqual([16, 40]);
    const problem = resolveProblem(line({ gas_constant: 2, solution: { rho: 1, T: 4 } }));
    const result = syntheticSolution(problem, () => ({ rho: 1, p: 5 }));
    for (const against of [undefined, table("x,rho,T", "1,4"), () => ({ rho: 1, T: 4 })]) {
      expect(measureError(result, against).p.max).toBeCloseTo(3, 12);
    }
  });

  test("keeps its capital in a file and in --set", () => {
    const problem = parseProblem(TUBE.replace("p = 0.1", "T = 8"), { set: ["initial[0].T=16"] });
    expect(stateAt(conditionsOf(problem).initial, 0.9)[3]).toBe(2);
    expect(refusal(() => parseProblem(TUBE.replace("p = 0.1", "t = 8")))).toMatch(/:16: unknown key "t".*mean "T"/);
  });

  test.each([
    [{ initial: { rho: 1, p: 1, T: 1 } }, "initial[0] has both p and T"],
    [{ initial: { rho: 2, T: -3 } }, "the initial temperature is -3"],
    [{ initial: { rho: 1, T: 1 }, parameters: { gas_constant: 2 } }, "parameters.gas_constant is not the key"],
    [{ solution: { T: 1 } }, "solution.T needs solution.rho"],
  ])("is refused in %j", (changes, message) => {
    expect(refusal(() => resolveProblem(line(changes)))).toContain(message);
  });

  test.each([
    ["x,rho,T", "2,5", [], 10, undefined],
    ["x,rho,T [K]", "2,5", [{ rho: 1, T: 9 }], 10, undefined],
    ["x,rho,T,p", "2,5,3", [], 3, undefined],
    ["x,rho,t", "2,5", [{ rho: 1, p: 3 }], 3, undefined],
    ["x,rho,T", "2,5", [{ rho: 1, p: 3 }], 3, "passed over wherever block 1 gives p"],
    ["x,rho,T", "2,hot", [{ rho: 1, p: 3 }], 3, undefined],
    ["x,rho,T", "2,hot", [{ rho: 1, T: 3 }], 6, "does not hold a positive number"],
  ])("in a table of %s = %s after %j leaves p = %d", async (header, row, before, p, warning) => {
    const { at, warnings } = await prepare(line({ initial: [...before, { file: table(header, row) }] }));
    expect([at(0.5)[3], warnings]).toEqual([p, warning ? [expect.stringContaining(warning)] : []]);
  });

  test("in a table is refused beside a parameter called gas_constant, unless a later block may give p", async () => {
    const [parameters, block] = [{ gas_constant: 2 }, { file: table("x,rho,T", "2,5") }];
    await expect(prepare(line({ parameters, initial: block }))).rejects.toThrow("is not the key gas_constant");
    expect((await prepare(line({ parameters, initial: [block, { p: 7 }] }))).at(0.5)[3]).toBe(7);
  });

  test("in a table may have decimal commas, and counts where a later block's p does not reach", async () => {
    const initial = [{ file: table("x;rho;T", "2;2,5", ";") }, { where: "x < 0.1", p: 9 }];
    const { at } = await prepare(line({ initial }));
    expect([at(0.05)[3], at(0.5)[3]]).toEqual([9, 5]);
  });
});

describe("a velocity across the axes", () => {
  test.each([
    [line, { v: 1 }, "u,v"],
    [cylinder, { w: "x" }, "u,w"],
    [square, { w: 1 }, "u,v,w"],
    [line, { v: 0, w: "0" }, undefined],
    [sphere, { v: 0, w: 0 }, undefined],
  ])("%# is carried if a state gives it: %o, %j", (shape, given, velocities) => {
    expect(resolveProblem(shape({ initial: { rho: 1, p: 1, ...given } })).velocities?.join()).toBe(velocities);
  });

  test("is carried if only a side gives it, and refused in a sphere", () => {
    const boundary = { left: "wall", right: { rho: 1, p: 1, w: 2 } };
    expect(resolveProblem(cylinder({ boundary })).velocities).toEqual(["u", "w"]);
    expect(refusal(() => resolveProblem(sphere({ boundary })))).toContain(
      "boundary.right[0].w has no meaning in a sphere",
    );
  });

  test.each([
    ["x,rho,p,u,w", "2,3", cylinder, [2, 0, 3], undefined],
    ["x,rho,p,u,v", "2,3", line, [2, 3, 0], undefined],
    ["x,rho,p,vy,vz", "2,3", line, [0, 2, 3], undefined],
    ["x,rho,p,u,w", "2,0", sphere, [2, 0, 0], undefined],
    ["x,rho,p,u,w", "2,0", cylinder, [2, 0, 0], undefined],
    ["x,rho,p,u,w", "2,3", sphere, [2, 0, 0], 'the column "w" is passed over. The gas of a sphere'],
    ["x,rho,p,u,vz", "2,3", cylinder, [2, 0, 0], 'call the swirl "w"'],
    ["x,rho,p,u,w", "2,n/a", line, [2, 0, 0], "does not hold a number in every row"],
    ["x,rho,p,v,w", "2,3", cylinder, [2, 0, 3], '"v" is taken as the velocity along x'],
  ])("%# in a table of %s = 1,1,%s is carried, or else named", async (header, row, shape, [u, v, w], warning) => {
    const { at, problem, warnings } = await prepare(shape({ initial: { file: table(header, `1,1,${row}`) } }));
    expect([at(0.5), warnings]).toEqual([[1, u, v, 1, w], warning ? [expect.stringContaining(warning)] : []]);
    expect(problem.velocities).toEqual(v || w ? ["u", v && "v", w && "w"].filter(Boolean) : undefined);
  });

  test("is not taken from a table whose block gives it as 0", async () => {
    const { problem, warnings } = await prepare(cylinder({ initial: { file: table("x,rho,p,w", "1,1,3"), w: 0 } }));
    expect([problem.velocities, warnings]).toEqual([undefined, []]);
  });

  test("of a function is carried, or passed over with one warning", async () => {
    const initial = (x) => ({ rho: 1, p: 1, v: 0, w: x });
    const [carried, lost] = [await prepare(cylinder({ initial })), await prepare(sphere({ initial }))];
    expect([carried.problem.velocities, carried.at(0.5)[4], carried.warnings]).toEqual([["u", "w"], 0.5, []]);
    expect([lost.at(0.5)[4], lost.warnings]).toEqual([0, [expect.stringContaining("w is passed over")]]);
  });

  test("of a function that hides it from the first trials gets a warning, whose advice works", async () => {
    const initial = (x) => ({ rho: 1, p: 1, v: x === 0.5 ? 3 : 0 });
    const missed = await prepare(line({ initial }));
    expect([missed.at(0.5)[2], missed.warnings]).toEqual([0, [expect.stringContaining('velocities: ["u", "v"]')]]);
    expect((await prepare(line({ initial, velocities: ["u", "v"] }))).at(0.5)[2]).toBe(3);
  });

  test("stays in a stored problem and its inflow side, without the table", async () => {
    const boundary = { left: "wall", right: "inflow" };
    const history = { integrals: { spin: "rho * w * x" } };
    const { problem } = await prepare(cylinder({ boundary, history, initial: { file: table("x,rho,p,w", "1,1,3") } }));
    writeFileSync(path("t.csv"), "");
    const stored = resolveProblem(JSON.parse(JSON.stringify(problem)), { tEnd: 2 });
    const state = new Float64Array(5);
    conditionsOf(stored).sides[1].patch.at(1, 0, 0, 0, state);
    expect([stored.velocities, state[4]]).toEqual([["u", "w"], 3]);
  });

  test("is not added to a stored problem that ran without it, whatever its table holds", () => {
    const stored = JSON.parse(
      JSON.stringify(resolveProblem(cylinder({ initial: { file: table("x,rho,p,w", "1,1,3") } }))),
    );
    expect(resolveProblem(stored, { tEnd: 2 }).velocities).toBeUndefined();
  });

  test("is refused where a table's would take the name of a history's column", async () => {
    const history = { probes: { a: [0.5] }, integrals: { a_w: "rho" } };
    const problem = cylinder({ history, initial: { file: table("x,rho,p,w", "1,1,3") } });
    await expect(prepare(problem)).rejects.toThrow('the column "a_w" holds');
  });
});

describe("a column that turns at the angular speed 3", () => {
  const domain = { geometry: "cylindrical", x: [0, 1] };
  const turning = (x) => ({ rho: 1.4, p: 1, w: 3 * x });
  const column = () => syntheticSolution(bareProblem({ domain, velocities: ["u", "w"] }), turning);

  test("has a column w, the vorticity 6 along its axis, and a Mach number that counts the swirl", () => {
    expect(Object.keys(new Field(column()).variables)).toEqual(["rho", "u", "w", "p"]);
    const fields = ["w", "mach", "vorticity", "vorticity-y", "vorticity-x", "w / x"];
    const values = fields.map((name) => quantityOf(column(), name)(0.4));
    expect(values).toEqual([1.2, 1.2, 6, 6, 0, 3].map((value) => expect.closeTo(value, 10)));
    expect(quantityOf(column(), "vorticity")(0)).toBeCloseTo(6, 10);
  });

  test.each([false, true])("keeps that vorticity up to the axis, though w is 1e-9 there (troubled: %s)", (troubled) => {
    const problem = bareProblem({ domain, velocities: ["u", "w"] });
    const result = syntheticSolution(problem, (x) => ({ ...turning(x), w: 3 * x + 1e-9 }), {
      troubled: () => troubled,
    });
    for (const x of [0, 1e-14, 1e-5, 0.05]) expect(quantityOf(result, "vorticity")(x)).toBeCloseTo(6, 6);
  });

  test("has an error in w, and is the radial reference of a turning plane", () => {
    expect(measureError(column(), (x) => ({ w: 3 * x + 0.5 })).w.l1).toBeCloseTo(0.5, 12);
    const plane = bareProblem({ domain: { x: [0, 0.5], y: [0, 0.5] }, cells: [2, 2] });
    const result = syntheticSolution(plane, (x, y) => ({ rho: 1.4, p: 1, u: -3 * y, v: 3 * x }));
    const { u, v } = measureError(result, column(), { radial: [0, 0] });
    expect(Math.max(u.max, v.max)).toBeLessThan(1e-12);
  });

  test("hands its swirl to a run that starts from it, but not to a sphere", async () => {
    await writeSolution(path("column.arrow"), column());
    const initial = { file: path("column.arrow") };
    const { problem, at } = await prepare(cylinder({ initial }));
    expect([problem.velocities, at(0.4)[4]]).toEqual([["u", "w"], expect.closeTo(1.2, 12)]);
    expect((await prepare(sphere({ initial }))).warnings.join()).toContain("its w is passed over");
  });
});

test("a shear across a shock tube moves with the contact of the exact solution", () => {
  const initial = [
    { rho: 1, u: 1, p: 1, v: 2 },
    { where: "x > 0.5", v: -2, w: 4 },
  ];
  const problem = resolveProblem(line({ initial, solution: { exact: "riemann" } }));
  const moved = (x) => ({ rho: 1, u: 1, p: 1, v: x > 0.75 ? -2 : 2, w: x > 0.75 ? 4 : 0 });
  const { v, w } = measureError(syntheticSolution(problem, moved, { time: 0.25 }));
  expect(Math.max(v.l1, w.l1)).toBeLessThan(1e-12);
});
