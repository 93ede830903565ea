import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { packagePath } from "../../orchestrator/paths.js";

/** A shock tube that takes a few milliseconds, and that a `cfl` of 50 cannot get through. */
export const TUBE = ["sod", "--cells", 20, "--levels", 0, "--degree", 2];

/** A region of initial data that lies outside the tube, for which a run is warned. */
export const NOWHERE = "x < -1";

/** A run of about a second, which a test can stop on its way. */
export const LONG = { cells: 400, degree: 4, tEnd: 0.8 };
export const LONG_FLAGS = ["density-wave", "--cells", LONG.cells, "--degree", LONG.degree];

export const bitsOf = (...folder) => readFileSync(join(...folder, "final.arrow")).toString("base64");

/** Runs one case of a folder as a Slurm task does. `shell` comes first, to set limits. */
export function runTask(folder, index, shell = "") {
  const command = [process.execPath, packagePath("dist", "sweep", "slurm", "task.js"), folder, "{}", String(index)];
  return promisify(execFile)("/bin/sh", ["-c", `${shell}\nexec "$@"`, "sh", ...command]);
}
