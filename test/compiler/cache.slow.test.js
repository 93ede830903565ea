import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../orchestrator/paths.js";
import { aderdg } from "../cli/aderdg.js";
import { scratch } from "../results/scratch.js";
import { bitsOf, TUBE } from "../sweep/problems.js";

const path = scratch();

test("a run compiles a damaged kernel again, and gives the same bits", async () => {
  // A copy of the package has a cache of its own.
  for (const name of ["package.json", "asconfig.json", "bin", "dist", "kernels-as", "benchmarks/problems"])
    cpSync(packagePath(name), path(name), { recursive: true });
  symlinkSync(packagePath("node_modules"), path("node_modules"));
  const run = async (out) => {
    const options = { bin: path("bin", "aderdg.js"), env: { ...process.env, XDG_CACHE_HOME: path("cache") } };
    expect(await aderdg(["run", ...TUBE, "--out", path(out)], options)).toMatchObject({ status: 0 });
    return bitsOf(path(out));
  };
  const expected = await run("first");
  const kernel = path("build", "kernels", readdirSync(path("build", "kernels"))[0]);
  const whole = readFileSync(kernel);
  const middle = whole.length >> 1;
  const damages = { empty: "", cut: whole.subarray(0, middle), changed: whole.with(middle, whole[middle] ^ 1) };
  for (const [name, damaged] of Object.entries(damages)) {
    writeFileSync(kernel, damaged);
    expect(await run(name)).toBe(expected);
    expect(readFileSync(kernel).equals(whole)).toBe(true);
  }
});
