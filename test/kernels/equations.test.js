import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import compile from "../../orchestrator/compiler/compile.js";

const GAMMA = 1.4;

// Complex numbers, so that one formula for the flux serves Cauchy's integral too.
const plus = ([a, b], [c, d]) => [a + c, b + d];
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const over = (z, [c, d]) => times(z, [c / (c * c + d * d), -d / (c * c + d * d)]);

/** Each system's equation of state, written out independently of the kernels. */
const SYSTEMS = {
  isothermal: { constants: [1.5, 2.25], hasEnergy: false, pressure: (q) => times([2.25, 0], q[0]) },
  euler: {
    constants: [GAMMA, GAMMA - 1, 1 / (GAMMA - 1)],
    hasEnergy: true,
    pressure: (q, twiceKinetic) => times([GAMMA - 1, 0], plus(q.at(-1), times([-0.5, 0], twiceKinetic))),
  },
};

function equationsOf({ pressure, hasEnergy }, velocities) {
  function complexFlux(q, axis) {
    const momenta = q.slice(1, 1 + velocities);
    const p = pressure(q, over(momenta.map((m) => times(m, m)).reduce(plus), q[0]));
    const u = over(momenta[axis], q[0]);
    return q.map((value, k) => {
      if (k > velocities) return times(plus(value, p), u);
      return k === 1 + axis ? plus(times(value, u), p) : times(value, u);
    });
  }
  const fluxOf = (q, axis = 0) =>
    complexFlux(
      q.map((value) => [value, 0]),
      axis,
    ).map(([real]) => real);
  function conservedOf([rho, ...rest]) {
    const velocity = rest.slice(0, velocities);
    const energy = hasEnergy ? [rest.at(-1) / (GAMMA - 1) + 0.5 * rho * Math.hypot(...velocity) ** 2] : [];
    return [rho, ...velocity.map((u) => rho * u), ...energy];
  }
  return { complexFlux, fluxOf, conservedOf };
}

function expectNear(actual, expected, tolerance = 1e-12) {
  const scale = Math.max(1, ...expected.map(Math.abs));
  expect(Math.max(...actual.map((value, k) => Math.abs(value - expected[k]))) / scale).toBeLessThan(tolerance);
}

const BUILDS = Object.keys(SYSTEMS).flatMap((system) => [
  { system, dimension: 1, transverse: 0 },
  { system, dimension: 2, transverse: 1 },
]);

describe.each(BUILDS)("the $system equations in $dimension dimensions and $transverse across them", (build) => {
  const { dimension } = build;
  const velocities = dimension + build.transverse;
  const { constants, hasEnergy } = SYSTEMS[build.system];
  const { complexFlux, fluxOf, conservedOf } = equationsOf(SYSTEMS[build.system], velocities);
  const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);
  const states = fc.tuple(
    between(0.5, 4),
    ...Array(velocities).fill(between(-3, 3)),
    ...(hasEnergy ? [between(0.5, 4)] : []),
  );
  const holds = (...arbitraries) => fc.assert(fc.property(...arbitraries), { seed: 1 });
  let call;

  beforeAll(async () => {
    const binary = await compile({ variant: "simd", ...build, degree: 1 }, "test/kernels/probes.ts");
    const memory = new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true });
    const probes = (await WebAssembly.instantiate(binary, { env: { memory } })).instance.exports;
    const numbers = new Float64Array(memory.buffer);
    const put = (address, value) => numbers.fill(value, address / 8, address / 8 + 2);
    for (const [k, value] of constants.entries()) put(probes.SYSTEM_CONSTANTS.value + 16 * k, value);
    const at = (j, k) => probes.STATES.value + j * probes.APART.value + 16 * k;
    call = (name, given, result = 0) => {
      for (const [j, state] of given.entries()) for (const [k, value] of state.entries()) put(at(j, k), value);
      probes[name](given.length - 1);
      return given[0].map((_, k) => numbers[at(result, k) / 8]);
    };
  }, 60_000);

  test("conversions between primitive and conserved states match the equation of state", () =>
    holds(states, (w) => {
      expectNear(call("toConserved", [w]), conservedOf(w));
      expectNear(call("toPrimitive", [conservedOf(w)]), w);
    }));

  test("the flux is that of the conservation laws", () =>
    holds(states, (w) =>
      expectNear(call("fluxAlongLastAxis", [conservedOf(w)]), fluxOf(conservedOf(w), dimension - 1)),
    ));

  test("the primitive form is the conservative one by the chain rule", () =>
    holds(states, states, (w, dw) => {
      const slope = (of, direction) => {
        const [ahead, behind] = [1e-6, -1e-6].map((h) =>
          of(conservedOf(w.map((value, k) => value + h * direction[k]))),
        );
        return ahead.map((value, k) => (value - behind[k]) / 2e-6);
      };
      const rates = call("ratesAlongLastAxis", [w, dw]);
      expectNear(
        slope((q) => q, rates),
        slope((q) => fluxOf(q, dimension - 1), dw),
        1e-7,
      );
    }));

  test("a change of state is the sum of its waves", () =>
    holds(states, states, (w, dw) => expectNear(call("toWavesAndBack", [w, dw]), dw)));

  describe.each(["upwindFlux", "rusanovFlux"])("%s", (solver) => {
    test("equal states give their own flux", () =>
      holds(states, (w) => expectNear(call(solver, [w, w]), fluxOf(conservedOf(w)))));

    test("mirrored states give the mirrored flux", () =>
      holds(states, states, (left, right) => {
        const mirror = (w) => w.with(1, -w[1]);
        expectNear(
          mirror(call(solver, [mirror(right), mirror(left)])).map((value) => -value),
          call(solver, [left, right]),
        );
      }));
  });

  test("the upwind flux is exact for a lone contact or shear layer, and for supersonic flow", () =>
    holds(states, states, (left, right) => {
      const across = right.with(1, left[1]).with(hasEnergy ? -1 : 0, left.at(hasEnergy ? -1 : 0));
      expectNear(call("upwindFlux", [left, across]), fluxOf(conservedOf(left[1] > 0 ? left : across)));
      expectNear(call("upwindFlux", [left.with(1, 5), right.with(1, 6)]), fluxOf(conservedOf(left.with(1, 5))));
    }));

  test("the flux's Taylor terms are those of Cauchy's integral", () =>
    holds(states, fc.array(states, { minLength: 1, maxLength: 10 }), (w, later) => {
      // Small terms keep the density from vanishing near the unit circle, where the trapezoid rule is then exact.
      const terms = [conservedOf(w), ...later.map((term, j) => term.map((value) => (0.1 * value) / 4 ** (j + 1)))];
      const turn = (angle) => [Math.cos(angle), Math.sin(angle)];
      for (let axis = 0; axis < dimension; axis++) {
        const integral = w.map(() => 0);
        for (let point = 0; point < 64; point++) {
          const angle = (2 * Math.PI * point) / 64;
          const q = w.map((_, k) => terms.map((term, j) => times([term[k], 0], turn(j * angle))).reduce(plus));
          for (const [k, value] of complexFlux(q, axis).entries())
            integral[k] += times(value, turn(-later.length * angle))[0] / 64;
        }
        expectNear(call("lastFluxTerm", terms, axis), integral);
      }
    }));
});
