import { readFileSync } from "node:fs";
import { join } from "node:path";

/** A shock tube that takes a few milliseconds, and that a `cfl` of 50 cannot get through. */
export const TUBE = ["sod", "--cells", 20, "--levels", 0, "--degree", 2];

/** A run of about a second, which a test can stop on its way. */
export const LONG = { cells: 400, degree: 4, tEnd: 0.8 };
export const LONG_FLAGS = ["density-wave", "--cells", LONG.cells, "--degree", LONG.degree];

export const bitsOf = (...folder) => readFileSync(join(...folder, "final.arrow")).toString("base64");
