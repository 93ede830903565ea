import { expect, test } from "vitest";
import { measureError } from "../../orchestrator/index.js";
import { meanError, PAPER_SOD, PLAIN, referenceDensity, referenceRows, run, SHARP } from "./runs.js";

/** Problem, cells, degree, and the most error with Rusanov and minmod, and with HLLC and MC. */
const SHOCKS = [
  ["sod", 40, 2, 0.105, 0.073],
  ["sod", 40, 4, 0.07, 0.042],
  ["sod", 40, 6, 0.055, 0.031],
  ["sod", 40, 8, 0.045, 0.025],
  ["shu-osher", 400, 4, 8e-3, 2.5e-3],
  ["woodward-colella", 200, 4, 0.048, 0.032],
];

/** Declares the accuracy tests of one kernel, for the cases that `wanted(cells, degree, dimension)` picks. */
export function testAccuracy(kernel, wanted) {
  for (const [name, cells, degree, plain, sharp] of SHOCKS.filter(([, cells, degree]) => wanted(cells, degree, 1))) {
    test(`${kernel}: ${name} on ${cells} cells of degree ${degree} is within ${plain}, or ${sharp} with HLLC and MC`, async () => {
      const exact = name === "sod" ? PAPER_SOD : referenceDensity(name);
      const options = { kernel, cells, degree, levels: 0, ...PLAIN };
      expect(meanError((await run(name, options)).field, exact)).toBeLessThanOrEqual(plain);
      expect(meanError((await run(name, { ...options, ...SHARP })).field, exact)).toBeLessThanOrEqual(sharp);
    });
  }

  for (const [degree, cells, l1, l2] of referenceRows("isentropic-vortex-errors")) {
    if (!wanted(cells, degree, 2)) continue;
    test(`${kernel}: the vortex on ${cells} x ${cells} cells of degree ${degree} is as accurate as a plain ADER-DG code`, async () => {
      const { rho } = measureError(
        (await run("isentropic-vortex", { kernel, cells, degree, ...PLAIN, detector: "positivity" })).field,
      );
      expect(rho.l1).toBeLessThanOrEqual(1.3 * l1);
      expect(rho.l2).toBeLessThanOrEqual(1.3 * l2);
    });
  }
}
