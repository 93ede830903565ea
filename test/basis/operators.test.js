import { describe, expect, test } from "vitest";
import { operators } from "../../orchestrator/basis/operators.js";
import { gaussLegendre } from "../../orchestrator/basis/quadrature.js";

const apply = (matrix, values) => matrix.map((row) => row.reduce((sum, entry, j) => sum + entry * values[j], 0));
const near = (values) => values.map((value) => expect.closeTo(value, 11));

describe.each([1, 2, 5, 9])("degree %i", (degree) => {
  const rule = gaussLegendre(degree + 1);
  const nodes = [...rule.nodes];
  const power = nodes.map((x) => x ** degree);
  const slopes = nodes.map((x) => degree * x ** (degree - 1));
  const { derivative, weakDerivative, extrapolate, project, fit, halve, merge, timeIntegral } = operators(degree);

  test("the quadrature is exact to degree 2N+1", () => {
    expect(
      apply(
        [[...rule.weights]],
        nodes.map((x) => x ** (2 * degree + 1)),
      ),
    ).toEqual(near([1 / (2 * degree + 2)]));
  });

  test("x^N is differentiated, extrapolated and integrated exactly", () => {
    expect(apply(derivative, power)).toEqual(near(slopes));
    expect(apply(weakDerivative, [0, ...power, 1])).toEqual(near(slopes));
    expect(apply(extrapolate, power)).toEqual(near([0, 1]));
    expect(apply(timeIntegral, slopes)).toEqual(near(power));
  });

  test("subcell averages are exact, and their least-squares fit recovers the polynomial and conserves the mean", () => {
    const count = 2 * degree + 1;
    const integral = (x) => x ** (degree + 1) / (degree + 1);
    const averages = project.map((_, s) => count * (integral((s + 1) / count) - integral(s / count)));
    expect(apply(project, power)).toEqual(near(averages));
    expect(apply(fit, averages)).toEqual(near(power));
    expect(
      apply(
        [[...rule.weights]],
        apply(
          fit,
          averages.map((_, s) => (s === 0 ? count : 0)),
        ),
      ),
    ).toEqual(near([1]));
  });

  test("prolonging a polynomial to two halves and restricting them recovers it", () => {
    const lower = apply(merge, apply(halve, power));
    const upper = apply(merge, apply(halve, power.toReversed())).reverse();
    expect(lower.map((value, i) => value + upper[i])).toEqual(near(power));
  });
});
