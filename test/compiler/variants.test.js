import { expect, test } from "vitest";
import { moduleOf } from "../../orchestrator/compiler/modules.js";
import { VARIANTS } from "../../orchestrator/compiler/variants.js";
import { InputError } from "../../orchestrator/index.js";
import { testAgreement } from "../stepping/agreement.js";
import { run } from "../stepping/runs.js";

for (const kernel of Object.keys(VARIANTS)) if (kernel !== "scalar") testAgreement(kernel, 1, 4);

test.each(["avx512", "constructor"])("an unknown kernel, %s, gets the list of those there are", async (kernel) => {
  const failure = await run("sod", { kernel }).catch((error) => error);
  expect(failure).toBeInstanceOf(InputError);
  for (const name of Object.keys(VARIANTS)) expect(failure.message).toContain(name);
});

test("a module carries its functions' names, for profilers", async () => {
  const [names] = WebAssembly.Module.customSections(
    await moduleOf({ variant: "simd", dimension: 2, degree: 4 }),
    "name",
  );
  for (const name of ["predictor/predict/predict", "limiter/detect/detect/detect", "limiter/subcell/limit/limit"]) {
    expect(Buffer.from(names).toString("latin1")).toContain(name);
  }
});
