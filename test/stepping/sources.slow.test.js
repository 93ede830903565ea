import { expect, test } from "vitest";
import { sample } from "../../orchestrator/index.js";
import { atmosphere, blastInBox, expectFractions, greatestMach, orderOf, swingingCloud } from "./physics.js";
import { bitsOf, largest, run } from "./runs.js";

test.each([
  ["line", { degree: 4, kernel: "simd-picard" }, 5],
  ["axisymmetric", { degree: 2 }, 8],
])("a cloud that swings in a well converges at order N + 1: %s, %o", async (shape, options, cells) => {
  expect(await orderOf(swingingCloud(shape), options, cells)).toBeGreaterThan(options.degree + 0.7);
});

test.each([2.2, 4.9, 7.3])(
  "an atmosphere stays at rest with a level boundary, and cells that a tracer's edge at %d keeps limited",
  async (edge) => {
    const problem = atmosphere(100, {
      tracers: ["low"],
      mesh: { cells: 20, levels: 1, adapt: false, refine: [{ x: [2, 5] }] },
    });
    problem.initial.push({ where: `x < ${edge}`, tracers: { low: 1 } });
    const { field, summary } = await run(problem);
    expect(summary.troubledFraction).toBeGreaterThan(0.01);
    expect(greatestMach(field)).toBeLessThan(1e-3);
  },
);

test("gas accretes on a point mass at Bondi's rate", async () => {
  // With GM = 1, and a density and a sound speed of 1 far away, the rate is 4 pi lambda; at gamma = 1.4, lambda = 5 / 8.
  // The outer side has the subsonic root of Bernoulli's equation for that rate, which the flow within knows nothing of.
  const [lambda, outer] = [0.625, 6];
  let rho = 1;
  for (let turn = 0; turn < 50; turn++) rho = (1 + 0.4 * (1 / outer - (lambda / outer ** 2 / rho) ** 2 / 2)) ** 2.5;
  const { field } = await run({
    gamma: 1.4,
    t_end: 100,
    domain: { geometry: "spherical", x: [0.08, outer] },
    boundary: { left: "outflow", right: { rho, u: -lambda / outer ** 2 / rho, p: rho ** 1.4 / 1.4 } },
    gravity: { potential: "-1 / x" },
    initial: [{ rho: 1, p: 1 / 1.4 }],
    mesh: { cells: 12, levels: 3, adapt: false, refine: [{ x: [0.08, 0.3] }] },
    scheme: { degree: 4 },
  });
  const line = sample(field, 200);
  expect(largest(line.x, (r, k) => (-r * r * line.rho[k] * line.u[k]) / lambda - 1)).toBeLessThan(0.01);
  const [density, speed, , p] = field.at(0.2);
  expect(Math.abs(-speed / Math.sqrt((1.4 * p) / density) - 1)).toBeLessThan(0.01);
});

test.each([2, 4])(
  "a radiative shock that stands off a wall has the cooling length of the steady equations, N = %i",
  async (degree) => {
    // Gas comes in at T = 1, and cools back to it by T^1.5. In the shock's frame it arrives at `speed`.
    const [gamma, speed, rate] = [5 / 3, 6, 1.5];
    const momentum = speed ** 2 + 1;
    const temperature = (u) => (u * (momentum - speed * u)) / speed;
    const [shocked, cold] = [speed / 4 + 5 / (4 * speed), 1 / speed];
    // d(enthalpy + u² / 2) / dx = −rho² Λ / mass flux, from the shock to where T = 2.
    let length = 0;
    for (let du = (shocked - cold) / 1e5, u = shocked - du / 2; temperature(u) > 2; u -= du) {
      length +=
        (du * speed * ((2.5 * (momentum - 2 * speed * u)) / speed + u)) /
        ((speed / u) ** 2 * rate * temperature(u) ** 1.5);
    }
    const inflow = { rho: 1, u: cold - speed, p: 1 };
    const { field } = await run(
      {
        gamma,
        t_end: 3,
        domain: { x: [0, 1] },
        boundary: { left: "wall", right: inflow },
        cooling: { function: `${rate} * T^1.5`, floor: 1 },
        initial: [inflow],
        mesh: { cells: 20, levels: 4 },
      },
      { degree },
    );
    const { x, rho, p } = sample(field, 20_000);
    const hot = x.filter((_, k) => p[k] / rho[k] > 2);
    expect(Math.abs((hot.at(-1) - hot[0]) / length - 1)).toBeLessThan(0.02);
  },
);

test("the scalar kernel has the same bits with everything at once", async () => {
  const problem = blastInBox("axisymmetric", {
    gravity: { potential: "-1 / hypot(x, y - 0.3, 0.3)" },
    cooling: { function: "30 * sqrt(T)", floor: 0.05 },
  });
  const { field } = await run(problem);
  expect(bitsOf((await run(problem, { kernel: "scalar" })).field)).toEqual(bitsOf(field));
  expectFractions(field);
});
