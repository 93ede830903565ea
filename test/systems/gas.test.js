import { expect, test } from "vitest";
import { systemOf } from "../../orchestrator/systems/index.js";
import { indicesIn, namedOf, newState, pack, stateOf, unpack } from "../../orchestrator/systems/state.js";
import { System } from "../../orchestrator/systems/system.js";

const line = { x: [0, 1] };
const air = systemOf({ domain: line, gamma: 1.4 });
const gas = { rho: 2, u: 3, v: -4, p: 5, w: 0 };

test("a state becomes mass, momentum and energy, and comes back, also in place", () => {
  const system = systemOf({ domain: line, gamma: 1.5, tracers: ["dye"] });
  const state = Float64Array.of(2, 3, -4, 5, 1, 0.25);
  expect([...system.toConserved(state, state)]).toEqual([2, 6, -8, 5 / 0.5 + 26, 2, 0.5]);
  expect([...system.toPrimitive(state, state)]).toEqual([2, 3, -4, 5, 1, 0.25]);
});

test("a problem packs its density, momenta, energy and tracers in that order", () => {
  const variables = (domain) => systemOf({ domain, gamma: 1.4, tracers: ["a", "b"] }).variables.join(" ");
  expect([variables({ x: 1 }), variables({ x: 1, y: 1, z: 1 })]).toEqual(["rho u p a b", "rho u v w p a b"]);
});

test("a velocity across the axes is packed after those along them", () => {
  const { velocities, variables } = systemOf({ domain: line, gamma: 1.4, velocities: ["u", "w"] });
  expect([velocities, variables.join(" ")]).toEqual([[0, 2], "rho u w p"]);
});

test("a system's own variables lie before the tracers, and are not weighted by mass", () => {
  const system = new (class extends System {})({ domain: line, tracers: ["dye"] }, { hasEnergy: true, own: ["bx"] });
  expect([system.variables.join(" "), system.names[system.firstTracer]]).toEqual(["rho u p bx dye", "dye"]);
  expect(system.indices.map((k) => system.isPerMass(k))).toEqual([false, true, false, false, true]);
});

test("a problem without gamma has no system", () => {
  expect(() => systemOf({ domain: line })).toThrow("gamma is undefined");
});

test("a 1D state packs without its v", () => {
  const packed = new Float64Array(4);
  pack(stateOf(gas), indicesIn(1), packed, 1);
  expect([...packed]).toEqual([0, 2, 3, 5]);
  expect(namedOf(unpack(packed, 1, indicesIn(1), newState()))).toEqual({ ...gas, v: 0 });
});

test("a wall reverses the normal velocity alone", () => {
  const state = stateOf(gas);
  air.reflect(state, 1);
  expect(namedOf(state)).toEqual({ ...gas, v: 4 });
});

test("sound crosses air at 343 m/s", () => {
  expect(air.soundSpeed(stateOf({ rho: 1.204, p: 101_325 }))).toBeCloseTo(343.2, 0);
});

test("the contrast of two states does not depend on the frame or the units", () => {
  const seen = (scale, drift) =>
    air.contrast(...[1, 3].map((u) => stateOf({ rho: 1, u: scale * (u + drift), p: 4 * scale * scale })));
  expect([seen(1, 0), seen(1024, 7)]).toEqual([0.5, 0.5]);
});

test("a slip of 1% in cold, fast gas is a great contrast and a small variation", () => {
  const states = [100, 99].map((u) => stateOf({ rho: 1, u, p: 1e-12 }));
  expect([air.contrast(...states), air.variation(...states)]).toEqual([expect.closeTo(1, 4), expect.closeTo(0.01, 3)]);
});
