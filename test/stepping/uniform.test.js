// Uniform gas takes a short cut through the step.

import { expect, test } from "vitest";
import { measureError } from "../../orchestrator/index.js";
import { periodic } from "./limiter.js";
import { blast, largest, run } from "./runs.js";

test.each([
  [1, { cells: 60 }],
  [1, { cells: 30, levels: 2 }],
  [2, { cells: 24 }],
  [2, { cells: 12, levels: 1 }],
])("in %iD on %o, it gives what gas does that a faint tracer keeps from it", async (dimension, mesh) => {
  const densityWith = async (dye) => {
    const plain = blast(dimension, "wall", mesh, 0.04);
    const initial = plain.initial.map((block) => ({ ...block, tracers: { dye } }));
    return (await run({ ...plain, tracers: ["dye"], initial }, { degree: 2 })).field.variables.rho;
  };
  const [short, whole] = [await densityWith(0.5), await densityWith("0.5 + 1e-9 * x")];
  expect(short.length).toBe(whole.length);
  expect(largest(short, (rho, k) => rho - whole[k])).toBeLessThan(1e-12);
});

test("a shear layer moves on, though its density and pressure are uniform, and each cell starts so", async () => {
  const v = "mod(x - t, 1) < 0.5 ? 1e-3 : -1e-3";
  const problem = periodic(2, { rho: 1, u: 1, v, p: 1 }, [40, 2], 0.25);
  const { field } = await run({ ...problem, solution: { v } }, { degree: 2 });
  expect(measureError(field).v.l1).toBeLessThan(1e-4);
});
