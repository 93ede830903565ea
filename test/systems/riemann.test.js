import fc from "fast-check";
import { expect, test } from "vitest";
import { solveRiemann } from "../../orchestrator/systems/euler/riemann.js";

const state = ([rho, u, p]) => ({ rho, u, p });

// Tables 4.1 and 4.3 of Toro's book: p, u and the two densities, to the digits printed there.
test.each([
  [[1, 0, 1], [0.125, 0, 0.1], "0.30313 0.92745 0.42632 0.26557"],
  [[1, -2, 0.4], [1, 2, 0.4], "0.00189 0.00000 0.02185 0.02185"],
  [[1, 0, 1000], [1, 0, 0.01], "460.894 19.5975 0.57506 5.99924"],
  [[1, 0, 0.01], [1, 0, 100], "46.0950 -6.19633 5.99242 0.57511"],
  [[5.99924, 19.5975, 460.894], [5.99242, -6.19633, 46.095], "1691.64 8.68975 14.2823 31.0426"],
])("the star state of %j and %j is Toro's", (left, right, printed) => {
  const { p, u, rhoLeft, rhoRight } = solveRiemann(state(left), state(right)).star;
  for (const [k, text] of printed.split(" ").entries()) {
    // The last test's data are themselves rounded to six digits.
    const tolerance = Math.max(0.6 * 10 ** -text.split(".")[1].length, 5e-6 * Math.abs(text));
    expect(Math.abs([p, u, rhoLeft, rhoRight][k] - text)).toBeLessThan(tolerance);
  }
});

const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((k) => min + (k / 1e6) * (max - min));
const decades = (most) => between(-most, most).map((exponent) => 10 ** exponent);
const gammas = fc.oneof(between(1.01, 3), fc.constantFrom(1.0001, 1.4, 5 / 3, 10));
const states = fc
  .tuple(decades(6), decades(6), between(-1, 1), decades(2))
  .map(([rho, p, sign, mach]) => ({ rho, p, u: sign * mach * Math.sqrt(p / rho) }));
const forRandomTubes = (check) => fc.assert(fc.property(states, states, gammas, check), { seed: 6, numRuns: 1500 });

function expectBalance(terms, tolerance = 1e-10) {
  const size = Math.max(...terms.map(Math.abs));
  expect(Math.abs(terms.reduce((a, b) => a + b))).toBeLessThanOrEqual(tolerance * size);
}

function conservedAndFlux({ rho, u, p }, gamma) {
  const energy = p / (gamma - 1) + (rho * u * u) / 2;
  return [
    [rho, rho * u],
    [rho * u, rho * u * u + p],
    [energy, u * (energy + p)],
  ];
}

test("shocks meet the jump conditions, and rarefactions keep their entropy and Riemann invariant", () => {
  const seen = new Set();
  forRandomTubes((left, right, gamma) => {
    const { vacuum, star, leftWave, rightWave, at } = solveRiemann(left, right, gamma);
    seen.add(`${leftWave.kind} ${vacuum ? "vacuum " : ""}${rightWave.kind}`);
    const sides = [
      [left, leftWave, star.rhoLeft, -1],
      [right, rightWave, star.rhoRight, 1],
    ];
    for (const [ahead, { kind, head, tail }, rhoStar, sign] of sides) {
      const behind = { rho: rhoStar, u: star.u, p: star.p };
      if (kind === "shock") {
        expect(star.p).toBeGreaterThan(ahead.p);
        const [before, after] = [ahead, behind].map((side) => conservedAndFlux(side, gamma));
        for (const k of [0, 1, 2])
          expectBalance([before[k][1], -head * before[k][0], -after[k][1], head * after[k][0]]);
        continue;
      }
      const sound = ({ rho, p }) => Math.sqrt((gamma * p) / rho);
      const [rho, u, , p] = at((head + tail) / 2);
      for (const inside of [{ rho, u, p }, behind].filter((gas) => gas.p > 1e-290)) {
        expect(Math.log(inside.p / ahead.p) - gamma * Math.log(inside.rho / ahead.rho)).toBeCloseTo(0, 9);
        expectBalance([inside.u, -ahead.u, ...[-sound(inside), sound(ahead)].map((a) => (2 * sign * a) / (gamma - 1))]);
      }
      if (p > 1e-290) expectBalance([u, sign * sound({ rho, p }), -(head + tail) / 2], 1e-8);
    }
  });
  expect(seen.size).toBe(5);
});

test("other units give the same flow", () => {
  const [density, speed] = [1e-24, 3e7];
  const scaled = ({ rho, u, p }) => ({ rho: rho * density, u: u * speed, p: p * density * speed ** 2 });
  forRandomTubes((left, right, gamma) => {
    const { star } = solveRiemann(left, right, gamma);
    fc.pre(star.p > 1e-30 * Math.min(left.p, right.p));
    const other = solveRiemann(scaled(left), scaled(right), gamma).star;
    expect(other.p / density / speed ** 2 / star.p).toBeCloseTo(1, 8);
  });
});

test("gas expands into a vacuum at 2a / (gamma - 1), and keeps its mass", () => {
  const [gas, nothing] = [state([1.4, 0, 1]), state([0, 0, 0])];
  const { vacuum, leftWave, rightWave, at } = solveRiemann(gas, nothing);
  expect([vacuum, leftWave.head, rightWave.kind]).toEqual([true, -1, "none"]);
  expect(leftWave.tail).toBeCloseTo(5, 12);
  const speeds = Array.from({ length: 8000 }, (_, k) => -2 + (k + 0.5) / 1000);
  expect(speeds.reduce((mass, speed) => mass + at(speed)[0] / 1000, 0)).toBeCloseTo(2 * 1.4, 6);
  const mirror = solveRiemann(nothing, gas);
  for (const speed of [-3, 0, 2, 6]) expect(mirror.at(-speed)[0]).toBe(at(speed)[0]);
});

test("cold streams collide as in Noh's problem", () => {
  const { star, rightWave } = solveRiemann(state([1, 1, 0]), state([1, -1, 0]), 5 / 3);
  expect([star.rhoLeft, star.u, star.p, rightWave.head]).toEqual(
    [4, 0, 4 / 3, 1 / 3].map((x) => expect.closeTo(x, 13)),
  );
});

test("the velocity along the jump changes at the contact alone", () => {
  const { star, at } = solveRiemann({ rho: 1, v: 3, p: 1 }, { rho: 0.125, v: -2, p: 0.1 });
  expect([-5, -0.5, star.u - 1e-9, star.u + 1e-9, 5].map((speed) => at(speed)[2])).toEqual([3, 3, 3, -2, -2]);
});

test.each([
  [[-1, 0, 1], 1.4, /left state has rho = -1/],
  [[0, 0, 1], 1.4, /A vacuum has p = 0/],
  [[1, Number.NaN, 1], 1.4, /u = NaN/],
  [[1, 1e200, 1], 1.4, /range of floating point/],
  [[1, 0, 1], 1, /gamma is 1/],
])("%j with gamma %d is refused", (left, gamma, message) => {
  expect(() => solveRiemann(state(left), state([1, 0, 1]), gamma)).toThrow(message);
});
