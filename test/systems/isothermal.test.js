import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Field, integrate, measureError, quantityOf, resolveProblem, writeSolution } from "../../orchestrator/index.js";
import { warningsOf } from "../../orchestrator/problem/warnings.js";
import { History } from "../../orchestrator/run/history/history.js";
import { prepareProblem } from "../../orchestrator/run/prepare.js";
import { systemOf } from "../../orchestrator/systems/index.js";
import { initialAt, line, refusal } from "../problem/support.js";
import { scratch } from "../results/scratch.js";
import { leavesOf, syntheticSolution } from "../results/synthetic.js";

const path = scratch();
const isothermal = (changes) => resolveProblem(line({ sound_speed: 2, initial: { rho: 3 }, ...changes }));
const solve = (left, right, c) => systemOf(isothermal({ sound_speed: c })).solveRiemann(left, right);

describe("the exact Riemann solution", () => {
  test("compresses streams that collide at Mach M − 1/M by M², and thins those that part by exp(−M)", () => {
    const speed = 2 * (30 - 1 / 30);
    const { star, rightWave } = solve({ rho: 1, u: speed }, { rho: 1, u: -speed }, 2);
    expect([star.rhoLeft / 900, star.u, rightWave.head]).toEqual([1, 0, 2 / 30].map((x) => expect.closeTo(x, 12)));
    expect(Math.log(solve({ rho: 1, u: -100 }, { rho: 1, u: 100 }, 2).star.rhoLeft)).toBeCloseTo(-50, 12);
  });

  test("meets the jump conditions at each shock, and keeps u ± c ln rho through each fan", () => {
    const uniform = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((n) => min + (n / 1e6) * (max - min));
    const state = fc.record({ rho: uniform(-12, 12).map(Math.exp), u: uniform(-40, 40), v: uniform(-1, 1) });
    const holds = (left, right, c) => {
      const { star, leftWave, rightWave, at } = solve(left, right, c);
      for (const [side, { kind, head, tail }, sign] of [
        [left, leftWave, -1],
        [right, rightWave, 1],
      ]) {
        expect([...at(sign * Infinity)]).toEqual([side.rho, side.u, side.v, side.rho * c * c]);
        expect(at(star.u + 1e-9 * sign)[2]).toBe(side.v);
        if (kind === "shock") {
          const fluxes = (rho, u) => [rho * (u - head), rho * ((u - head) ** 2 + c * c)];
          const [ahead, behind] = [fluxes(side.rho, side.u), fluxes(star.rhoLeft, star.u)];
          for (const k of [0, 1]) expect(behind[k] / ahead[k]).toBeCloseTo(1, 7);
          expect(star.rhoLeft).toBeGreaterThanOrEqual(side.rho);
          continue;
        }
        for (const speed of [(head + tail) / 2, tail]) {
          const [rho, u] = at(speed);
          expect(u + sign * c).toBeCloseTo(speed, 9);
          expect(u - sign * c * Math.log(rho)).toBeCloseTo(side.u - sign * c * Math.log(side.rho), 9);
        }
      }
    };
    fc.assert(fc.property(state, state, uniform(0.5, 20), holds), { seed: 1, numRuns: 200 });
  });

  test("is what exact = riemann measures against", () => {
    // Streams of speed 1.5 c stop behind shocks of Mach 2, which move out at c / 2.
    const initial = { rho: 1, u: "x < 0.5 ? 3 : -3" };
    const problem = isothermal({ initial, solution: { exact: "riemann" } });
    const flow = (x) => (Math.abs(x - 0.5) < 0.25 ? { rho: 4 } : { rho: 1, u: x < 0.5 ? 3 : -3 });
    const { rho, u, p } = measureError(syntheticSolution(problem, flow, { time: 0.25 }));
    expect(Math.max(rho.l1, u.l1, p.l1)).toBeLessThan(1e-12);
  });
});

test("a block with rho is a whole state, whose pressure is rho c²", () => {
  const problem = isothermal({
    initial: [
      { rho: 1, u: "sound_speed" },
      { where: "x > 0.5", rho: 5 },
    ],
  });
  expect([initialAt(problem, 0.2), initialAt(problem, 0.7)]).toEqual([
    [1, 2, 0, 4],
    [5, 0, 0, 20],
  ]);
  expect(systemOf(problem)).toMatchObject({ name: "isothermal", constants: [2, 4], variables: ["rho", "u"] });
  expect(resolveProblem(problem)).toEqual(problem);
});

test.each([
  [{ gamma: 1.4 }, "gamma contradicts sound_speed"],
  [{ cooling: { function: "T" } }, "a gas with sound_speed = 2 has no heat to lose"],
  [{ parameters: { sound_speed: 3 } }, "parameters.sound_speed hides the key"],
  [{ sound_speed: 0 }, "sound_speed must be a positive number"],
  [{ initial: { rho: -1 } }, "the initial density is -1"],
  [{ boundary: { left: { u: 1 }, right: "wall" } }, "lacks rho. A state needs rho;"],
])("%j is refused", (changes, message) => {
  expect(refusal(() => isothermal(changes))).toContain(message);
});

test("a parameter called sound_speed leaves the gas ideal, in --set too", () => {
  const problem = resolveProblem(line({ parameters: { sound_speed: 3 } }), { set: { sound_speed: 5 } });
  expect([systemOf(problem).name, problem.parameters.sound_speed]).toEqual(["euler", 5]);
});

test("a p or T gets a warning only if it contradicts the sound speed, in a block, a table or a function", async () => {
  const warningsWith = async (initial) => {
    const problem = isothermal({ initial });
    const warnings = warningsOf(problem);
    await prepareProblem(problem, (text) => warnings.push(text));
    return warnings;
  };
  for (const [name, value, count] of [
    ["p", 12, 0],
    ["p", 11, 1],
    ["T", 4, 0],
    ["T", 5, 1],
  ]) {
    writeFileSync(path("t.csv"), `x,rho,${name}\n0,3,${value}\n1,3,${value}\n`);
    for (const initial of [{ rho: 3, [name]: value }, { file: path("t.csv") }, () => ({ rho: 3, [name]: value })]) {
      expect(await warningsWith(initial)).toEqual(
        Array(count).fill(expect.stringContaining("contradicts sound_speed")),
      );
    }
  }
});

describe("a result", () => {
  const flow = (x) => ({ rho: 1 + x, u: 3 });
  const result = () => syntheticSolution(isothermal({ gas_constant: 8 }), flow);

  test("has p = rho c² and its gradient, a Mach number and a temperature, but no energy", () => {
    const field = new Field(result());
    const values = [field.at(0.5)[3], field.gradient(0.3)[3], integrate(result(), "p")];
    values.push(...["mach", "T"].map((name) => quantityOf(field, name)(0.3)));
    expect(values).toEqual([6, 4, 6, 1.5, 0.5].map((value) => expect.closeTo(value, 10)));
    expect(refusal(() => integrate(result(), "energy"))).toContain('cannot integrate "energy"');
    expect(refusal(() => quantityOf(field, "entropy"))).toContain('has no field "entropy". It has');
  });

  test("starts an ideal gas with its pressure, and a warning", async () => {
    await writeSolution(path("cold.arrow"), result());
    const warnings = [];
    const problem = resolveProblem(line({ initial: { file: path("cold.arrow") } }));
    const { conditions } = await prepareProblem(problem, (text) => warnings.push(text));
    const state = new Float64Array(5);
    conditions.initial(0.5, 0, 0, state);
    expect([state[3], warnings]).toEqual([
      expect.closeTo(6, 12),
      [expect.stringContaining("made with sound_speed = 2")],
    ]);
  });

  test("has a history with the mass and a probe's pressure, and without the energy", () => {
    const problem = isothermal({ history: { probes: { a: [0.5] } } });
    const history = new History(problem);
    history.observe({ time: 0, atRest: true, leaves: () => leavesOf(problem, flow) });
    const expected = Object.entries({ t: 0, mass: 1.5, a_rho: 1.5, a_u: 3, a_p: 6, a_T: 4 });
    expect(Object.entries(history.lastRow())).toEqual(expected.map(([name, x]) => [name, expect.closeTo(x, 12)]));
  });
});
