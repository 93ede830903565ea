import { expect, test } from "vitest";
import * as flows from "./hard-flows.js";

const { expectBelow } = flows;

test.each(["sod-classic", "toro-1", "toro-3", "toro-4", "toro-5"])(
  "%s closes in on Toro's star state",
  async (name) => {
    expectBelow(await flows.shockTube(name, { levels: 7 }), { plateaus: 0.001, density: 0.001 });
  },
);

test("toro-2, leblanc and noh close in on their exact solutions", async () => {
  expect((await flows.run("toro-2", { levels: 7 })).summary.error.rho.l1).toBeLessThan(2e-4);
  expectBelow(await flows.shockTube("leblanc", { levels: 7 }), { plateaus: 0.005, density: 1e-4 });
  expectBelow(await flows.noh({ levels: 7 }), { density: 5e-4, pressure: 5e-4, shock: 3e-4 });
});

test("shu-osher-classic closes in on a Lagrangian scheme", async () => {
  expectBelow(await flows.shuOsher({ levels: 6 }, 12_000), { whole: 0.002, shortWaves: 0.001, shock: 0.002 });
});

test.each(["rusanov", "hllc"])("sedov with %s has the similarity solution", async (flux) => {
  expectBelow(await flows.sedov({ flux }), { energy: 1e-6, radius: 0.008, density: 0.05, pressure: 0.01 });
});

test("circular-sod has the profile of a radial scheme", async () => {
  expectBelow(await flows.circularSod({}, 8000), { density: 0.006 });
});

test("double-mach keeps its incident shock, and has the triple point of three-shock theory", async () => {
  expectBelow(await flows.doubleMach({}, { low: 0.14, spread: 0.02 }), { incident: 0.004, triplePointDegrees: 1.5 });
});

test("kelvin-helmholtz grows as linear theory says, to the end", async () => {
  expectBelow(await flows.kelvinHelmholtz({ cells: [8, 16], levels: 1 }), { growth: 0.01 });
});

test("implosion drives a jet of light gas along its diagonal", async () => {
  const { field, asymmetry } = await flows.implosion();
  expect(asymmetry).toBeLessThan(1e-10);
  // The light gas began inside x + y = 0.15, and by now is squeezed into less, except for the jet.
  const reach = (offset) => 2 * (flows.frontOf([0.04, 0.2], (s) => -field.at(s + offset, s - offset)[0], -0.7) ?? 0);
  expect(reach(0.002)).toBeGreaterThan(0.15);
  expect(reach(0.035)).toBeLessThan(0.15);
});
