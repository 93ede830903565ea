import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { packagePath } from "../../orchestrator/paths.js";

// As a dictionary, the layout would cost an adaptive 1D run a fifth of its time.
test("the layouts of all builds share one shape with V8's fast properties", () => {
  const script = `
    import { layoutIn, moduleOf } from "${pathToFileURL(packagePath("dist", "compiler", "modules.js"))}";
    const layoutAt = async (degree) => layoutIn(await moduleOf({ variant: "simd", dimension: 1, degree }));
    const [one, other] = [await layoutAt(2), await layoutAt(4)];
    console.log([%HasFastProperties(one), %HaveSameMap(one, other)].join(" "));`;
  const flags = ["--allow-natives-syntax", "--input-type=module", "--eval", script];
  expect(execFileSync(process.execPath, flags, { encoding: "utf8" })).toBe("true true\n");
});
