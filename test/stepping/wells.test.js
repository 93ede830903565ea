import { expect, test } from "vitest";
import { integrate } from "../../orchestrator/index.js";
import { atmosphere, swingingCloud } from "./physics.js";
import { largest, run } from "./runs.js";

function well(potential, levels, t_end) {
  return {
    t_end,
    domain: { x: [0, 1] },
    boundary: "wall",
    initial: { rho: 1, p: 1 },
    gravity: { potential },
    mesh: { cells: 20, levels },
    scheme: { degree: 2 },
  };
}
const gaussian = (centre, width) => `-exp(-((x - ${centre}) / ${width})^2)`;
const levelAt = (solution, place) => {
  const distances = Array.from(solution.getChild("x").toArray(), (x) => Math.abs(x - place));
  return solution.getChild("level").get(distances.indexOf(Math.min(...distances)));
};

test("a well between the nodes of a base cell fills until its enthalpy balances the potential", async () => {
  const { field, summary } = await run(well(gaussian(0.513, 2e-3), 5, 1));
  const enthalpyAt = (x) => (3.5 * field.stateAt(x)[3]) / field.stateAt(x)[0];
  // Shocks heat the gas that falls in, so the peak lies below the adiabatic one, (1 + 1 / 3.5)^2.5 = 1.874.
  expect(largest(field.rho) / 1.874).toBeCloseTo(1, 1);
  expect(enthalpyAt(0.513) - enthalpyAt(0.53)).toBeCloseTo(1, 1);
  expect(summary.drift.energy).toBeLessThan(1e-3);
});

test.each([
  ["alone", gaussian(0.513, 1e-7)],
  ["on a steep slope", `20 * x + 0.5 * ${gaussian(0.513, 1e-4)}`],
  ["with sheer walls", "-(abs(x - 0.513) < 1e-5)"],
  ["beside a term with loose bounds", `x * (1 - x) + ${gaussian(0.513, 1e-5)}`],
])("the mesh finds a narrow well %s, and keeps it", async (_, potential) => {
  const { solution } = await run(well(potential, 6, 2e-3));
  expect([levelAt(solution, 0.513), levelAt(solution, 0.2)]).toEqual([6, 0]);
});

test("a smooth potential refines nothing", async () => {
  const { summary } = await run(well("0.1 * sin(3 * x) + x^2", 4, 1e-6));
  expect(summary.leaves).toBe(20);
});

test("the drift shows the energy that an unresolved well makes", async () => {
  const phi = gaussian(0.5, 2e-3);
  const { solution, summary } = await run(well(phi, 2, 1));
  const made = integrate(solution, `2.5 * p + rho * (u^2 / 2 + ${phi})`) - (2.5 - 2e-3 * Math.sqrt(Math.PI));
  expect(made / 2.5).toBeGreaterThan(0.01);
  expect((summary.drift.energy * integrate(solution, "energy")) / made).toBeCloseTo(1, 1);
});

// The polynomials hold a quadratic potential exactly, and then keep the total energy to round-off.
test.each([0, 100])(
  "the drift is net of the potential energy that crosses the sides, from a zero of %d",
  async (zero) => {
    const problem = swingingCloud("line", { scheme: { degree: 2 } });
    const gravity = { potential: `${problem.gravity.potential} + ${zero}` };
    expect((await run({ ...problem, gravity }, { cells: 10 })).summary.drift.energy).toBeLessThan(1e-12);
  },
);

test("the drift stays small while limited gas leaves across levels", async () => {
  const initial = [...atmosphere(1).initial, { where: "x < 1.1", p: 30 }];
  const keys = { initial, boundary: { left: "wall", right: "outflow" }, mesh: { cells: 20, levels: 2 } };
  const { summary, solution } = await run(atmosphere(0.5, keys), { degree: 2 });
  expect(integrate(solution, "rho")).toBeLessThan(0.8);
  expect(summary.drift.energy).toBeLessThan(1e-3);
});
