import { expect, test } from "vitest";
import { quantityOf } from "../../orchestrator/analysis/quantities.js";
import { bareProblem, syntheticSolution } from "../results/synthetic.js";
import { vortex, vortexSolution } from "./flows.js";

const square = bareProblem({ domain: { x: [0, 1], y: [0, 2] }, cells: [2, 2], degree: 2 });

test("the vortex's vorticity matches its formula, and it has no baroclinic term", () => {
  const solution = vortexSolution({ degree: 7 });
  const [vorticity, baroclinic] = ["vorticity", "baroclinic"].map((name) => quantityOf(solution, name));
  for (let k = 0; k < 200; k++) {
    const [x, y] = [0.04 * k * Math.cos(k), 0.04 * k * Math.sin(k)];
    expect(vorticity(x, y)).toBeCloseTo(vortex(x, y).vorticity, 4);
    expect(baroclinic(x, y)).toBeCloseTo(0, 5);
  }
});

test.each([false, true])("crossed gradients give the baroclinic term its size and sign (troubled: %s)", (troubled) => {
  const solution = syntheticSolution(square, (x, y) => ({ rho: 1 + 2 * x, p: 1 + 3 * y }), {
    troubled: () => troubled,
  });
  const [baroclinic, schlieren] = ["baroclinic", "schlieren"].map((name) => quantityOf(solution, name));
  // Centres of subcells: at the domain's edge, beside a face and within a cell.
  for (const x of [0.05, 0.45, 0.75]) {
    expect(baroclinic(x, 1.9)).toBeCloseTo(6 / (1 + 2 * x) ** 2, 10);
    expect(schlieren(x, 0.1)).toBeCloseTo(2, 10);
  }
});

test("a shear layer on a face between troubled cells keeps its circulation", () => {
  const layer = syntheticSolution(square, (x) => ({ rho: 1, v: x < 0.5 ? -1 : 2, p: 1 }), { troubled: () => true });
  const vorticity = quantityOf(layer, "vorticity");
  const values = Array.from({ length: 100 }, (_, k) => vorticity((k + 0.5) / 100, 0.3));
  expect(values.reduce((a, b) => a + b) / 100).toBeCloseTo(3, 10);
});

test("the derived quantities of a uniform state match their formulas", () => {
  const solution = syntheticSolution(square, () => ({ rho: 1.4, u: 3, v: -4, p: 4 }));
  const expected = { Density: 1.4, speed: 5, mach: 2.5, "internal-energy": 4 / 0.56, entropy: 4 / 1.4 ** 1.4 };
  for (const [name, value] of Object.entries(expected))
    expect(quantityOf(solution, name)(0.3, 0.3)).toBeCloseTo(value, 12);
});

test("a field that a result lacks is refused with those that it has", () => {
  const line = syntheticSolution(bareProblem(), () => ({ rho: 1, p: 1 }));
  expect(() => quantityOf(line, "vorticity")).toThrow(/it is 1D. It has rho, u, p, temperature, speed/);
  expect(() => quantityOf(line, "presure")).toThrow(/Did you mean "pressure"/);
});
