import { expect, test } from "vitest";
import { VARIANTS } from "../../orchestrator/compiler/variants.js";
import { measureError } from "../../orchestrator/index.js";
import { bitsOf, blast, largest, run } from "./runs.js";

/** Declares the tests that a kernel agrees with the scalar one, across levels too. */
export function testAgreement(kernel, dimension, degree) {
  const { predictor, relaxed, roundsOtherwise } = VARIANTS[kernel];
  const sameScheme = predictor === VARIANTS.scalar.predictor;

  test(`${kernel} agrees with the scalar kernel on smooth flow in ${dimension}D, N = ${degree}`, async () => {
    const name = dimension === 1 ? "density-wave" : "isentropic-vortex";
    const set = { "mesh.adapt": false, "mesh.refine": [{ x: [0, 0.5] }] };
    // The vortex is so coarse that another predictor's truncation error could decide whether a cell is limited.
    const detector = sameScheme ? "shock-aware" : "positivity";
    const options = { degree, cells: dimension === 1 ? 8 : 12, levels: 1, tEnd: 0.3, detector, set };
    const ours = await run(name, { ...options, kernel });
    const scalar = await run(name, { ...options, kernel: "scalar" });
    // Another predictor differs by a truncation error, which is a small part of the scheme's.
    const allowed = 1e-12 + (sameScheme ? 0 : 0.05 * measureError(scalar.field).rho.max);
    expect(largest(ours.field.rho, (rho, k) => rho - scalar.field.rho[k])).toBeLessThan(allowed);
  });

  if (!sameScheme || relaxed || roundsOtherwise) return;
  test(`${kernel} has the scalar kernel's bits on a limited, adaptive flow in ${dimension}D, N = ${degree}`, async () => {
    const problem = blast(dimension, "wall", { cells: dimension === 1 ? 9 : [5, 5], levels: 1 }, 0.03);
    const options = { degree, flux: "hllc" };
    expect(bitsOf((await run(problem, { ...options, kernel })).field)).toEqual(
      bitsOf((await run(problem, { ...options, kernel: "scalar" })).field),
    );
  });
}
