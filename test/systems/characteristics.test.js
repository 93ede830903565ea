import fc from "fast-check";
import { expect, test } from "vitest";
import { characteristicVariables, eigensystem } from "../../orchestrator/systems/euler/characteristics.js";

const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((k) => min + (k / 1e6) * (max - min));
const product = (a, b) => a.map((row) => b[0].map((_, j) => row.reduce((sum, entry, k) => sum + entry * b[k][j], 0)));
const closeTo = (matrix, digits) => matrix.map((row) => row.map((entry) => expect.closeTo(entry, digits)));

function flux([rho, ...rest], gamma, axis) {
  const [energy, momenta] = [rest.at(-1), rest.slice(0, -1)];
  const p = (gamma - 1) * (energy - Math.hypot(...momenta) ** 2 / (2 * rho));
  const speed = momenta[axis] / rho;
  return [rho * speed, ...momenta.map((momentum, k) => momentum * speed + (k === axis ? p : 0)), (energy + p) * speed];
}

test.each([
  [1, "x"],
  [2, "x"],
  [2, "y"],
])("in %dD along %s, R L is the identity and R Λ L the flux Jacobian", (dimension, axis) => {
  const velocities = fc.array(between(-2, 2), { minLength: dimension, maxLength: dimension });
  const property = fc.property(
    between(0.5, 5),
    velocities,
    between(0.5, 5),
    between(1.1, 3),
    (rho, velocity, p, gamma) => {
      const { speeds, right, left } = eigensystem({ rho, u: velocity[0], v: velocity[1], p }, { gamma, axis });
      const conserved = [
        rho,
        ...velocity.map((u) => rho * u),
        p / (gamma - 1) + (rho * Math.hypot(...velocity) ** 2) / 2,
      ];
      const moved = (j, step) => flux(conserved.with(j, conserved[j] + step), gamma, "xy".indexOf(axis));
      const each = (entry) => conserved.map((_, i) => conserved.map((_, j) => entry(i, j)));
      expect(product(right, left)).toEqual(
        closeTo(
          each((i, j) => Number(i === j)),
          10,
        ),
      );
      const jacobian = each((i, j) => (moved(j, 1e-6)[i] - moved(j, -1e-6)[i]) / 2e-6);
      expect(
        product(
          each((i, j) => right[i][j] * speeds[j]),
          left,
        ),
      ).toEqual(closeTo(jacobian, 5));
    },
  );
  fc.assert(property, { seed: 6, numRuns: 50 });
});

test("the matrix R of right eigenvectors is the one that the paper prints", () => {
  // With a = 1 and u = 2, the enthalpy is 1 / 0.4 + 2.
  const expected = [
    [1, 1, 1],
    [1, 2, 3],
    [2.5, 2, 6.5],
  ];
  expect(eigensystem({ rho: 1.4, u: 2, p: 1 }).right).toEqual(closeTo(expected, 12));
});

test("a sound wave and a contact each change one characteristic variable", () => {
  const about = { rho: 1.4, u: 0.3, p: 1 };
  const base = characteristicVariables(about);
  const change = (state) => characteristicVariables(state, { about }).map((w, k) => (w - base[k]) / 1e-6);
  const sound = change({ rho: 1.4 + 1e-6, u: 0.3 + 1e-6 / 1.4, p: 1 + 1e-6 });
  expect([sound, change({ ...about, rho: 1.4 + 1e-6 })]).toEqual(
    closeTo(
      [
        [0, 0, 1],
        [0, 1, 0],
      ],
      5,
    ),
  );
});
