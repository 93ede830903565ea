import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { tableFromIPC } from "@uwdata/flechette";
import { expect, onTestFinished, test } from "vitest";
import { profile } from "../../orchestrator/index.js";
import { onWorkers } from "../runtime/workers.js";

const command = (...args) =>
  spawnSync(process.execPath, [fileURLToPath(new URL("../../bin/aderdg.js", import.meta.url)), "profile", ...args], {
    encoding: "utf8",
  });

test("a profile has a row for each case, whose shares make up the whole run", async () => {
  const options = { kernels: ["scalar", "simd", "simd-picard"], threads: [1, 2], levels: 2, tEnd: 0.001, repeats: 2 };
  const { rows, peakGflops } = await onWorkers(() => profile("sod", options));
  expect(rows.map(({ kernel, threads }) => `${kernel} ${threads}`)).toEqual(
    options.kernels.flatMap((name) => [`${name} 1`, `${name} 2`]),
  );
  expect(peakGflops).toBeGreaterThan(0);
  for (const { kernel, nanoseconds, shares, difference } of rows) {
    expect(nanoseconds.min <= nanoseconds.median && nanoseconds.median <= nanoseconds.max).toBe(true);
    for (const part of ["predictor", "faces", "update", "detection", "subcells", "regridding", "orchestration"])
      expect(shares[part]).toBeGreaterThan(0);
    expect(difference === 0).toBe(kernel !== "simd-picard");
  }
});

test("the command prints a table and writes Arrow", () => {
  const folder = mkdtempSync(join(tmpdir(), "aderdg-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const out = join(folder, "profile.arrow");
  const { status, stdout } = command(
    "density-wave",
    "--kernel",
    "simd",
    "--repeats",
    "1",
    "--seconds",
    "0.01",
    "--out",
    out,
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/^simd +4 +1 /m);
  const table = tableFromIPC(readFileSync(out));
  expect(table.toArray()).toEqual([expect.objectContaining({ kernel: "simd", degree: 4, difference: 0 })]);
  expect(JSON.parse(table.schema.metadata.get("aderdg.profile"))).toMatchObject({ format: 1, problem: "density-wave" });
});

test.each([
  [["--kernel", "gpu"], "simd-picard"],
  [["--degree", "12"], "degree"],
  [["--out", "profile.xls"], ".json or .arrow"],
])("profile %j is bad input", (args, cause) => {
  const { status, stderr } = command(...args);
  expect(status).toBe(2);
  expect(stderr).toContain(cause);
});
