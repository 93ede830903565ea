import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { decode } from "fast-png";
import { expect, test } from "vitest";
import { integrate } from "../../orchestrator/index.js";
import { BIN } from "../cli/aderdg.js";
import { blocksOf } from "../problem/pages.js";
import { pythonWith } from "../results/python.js";
import { scratch } from "../results/scratch.js";

const path = scratch();
const python = pythonWith("numpy", "pyarrow", "matplotlib", "yt");

// yt logs each file that it opens, and on a new machine matplotlib logs that it is listing the fonts.
const SET_UP = `import logging, os, sys
logging.disable(logging.WARNING)
os.chdir(sys.argv[1])
os.environ["PATH"] = os.path.abspath("bin") + os.pathsep + os.environ["PATH"]`;

const REPORT = `print(json.dumps({"status": summary["status"], "history": history.to_pydict(), "kept": kept, "mass": float(mass),
  "time": float(ds.current_time), "peaks": list(map(float, peaks)), "spectrum": spectrum.tolist()}))`;

test.skipIf(python.skip)("the Python page works as it is typed (needs yt)", () => {
  mkdirSync(path("bin"));
  // The command may say on standard error that it is compiling kernels.
  writeFileSync(path("bin", "aderdg"), `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@" 2>>log\n`, { mode: 0o755 });
  writeFileSync(path("stirred.toml"), blocksOf("python.md", "toml")[0].text);
  const script = [SET_UP, ...blocksOf("python.md", "python").map(({ text }) => text), REPORT].join("\n");
  const found = JSON.parse(python.run("-c", script, path()).trim().split("\n").at(-1));

  expect(found).toMatchObject({ status: "finished", time: 0.5, mass: expect.closeTo(1, 10) });
  // The mean of sin² is 1/2, so the kinetic energy starts at mach² / 2.
  expect(found.history.t).toHaveLength(11);
  expect(found.history.kinetic[0]).toBeCloseTo(0.8 ** 2 / 2, 6);
  // The gas starts with uniform entropy and density, at its least internal energy, so kinetic energy can only be lost.
  expect(Object.keys(found.kept)).toEqual(["0.2", "0.4", "0.8"]);
  expect([found.kept[0.8] < found.kept[0.2], found.kept[0.2] < 1]).toEqual([true, true]);
  expect(found.peaks.map((peak) => peak > 0)).toEqual([true, true]);
  // Parseval's theorem.
  const total = found.spectrum.reduce((a, b) => a + b);
  expect(total / integrate(path("run"), "(u^2 + v^2) / 2")).toBeCloseTo(1, 3);
  for (const name of ["kinetic", "density", "spectrum"]) {
    expect(decode(readFileSync(path(`${name}.png`))).width).toBeGreaterThan(400);
  }
});
