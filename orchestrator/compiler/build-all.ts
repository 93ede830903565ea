// The build step: compiles the common builds of the default variant, and drops modules of older sources.

import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { usableCores } from "../runtime/machine.js";
import { readCached, SHIPPED } from "./cache.js";
import { compileAll, fileName, sourceHash } from "./modules.js";
import { DEFAULT_VARIANT } from "./variants.js";

/** Each compiler takes about half a gigabyte. */
const MOST_THREADS = 6;

mkdirSync(SHIPPED, { recursive: true });
for (const name of readdirSync(SHIPPED)) if (!name.includes(sourceHash())) rmSync(join(SHIPPED, name), { force: true });

const EVERY_DEGREE = [9, 8, 7, 6, 5, 4, 3, 2, 1];
const builds = [3, 2, 1].flatMap((dimension) =>
  (dimension === 3 ? [4, 2] : EVERY_DEGREE).map((degree) => ({ variant: DEFAULT_VARIANT, dimension, degree })),
);
await compileAll(
  builds.filter((build) => !readCached(fileName(build), [SHIPPED])),
  Math.min(usableCores(), MOST_THREADS),
);
