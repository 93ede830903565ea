// The build step: compiles the default variant for every dimension and degree, and drops modules of older sources.

import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { usableCores } from "./machine.js";
import { cachedPath, compileAll, SHIPPED, sourceHash } from "./modules.js";
import { DEFAULT_VARIANT } from "./variants.js";

/** Each compiler takes about half a gigabyte. */
const MOST_THREADS = 6;

mkdirSync(SHIPPED, { recursive: true });
for (const name of readdirSync(SHIPPED)) if (!name.includes(sourceHash())) rmSync(join(SHIPPED, name), { force: true });

const builds = [2, 1].flatMap((dimension) =>
  [9, 8, 7, 6, 5, 4, 3, 2, 1].map((degree) => ({ variant: DEFAULT_VARIANT, dimension, degree })),
);
await compileAll(
  builds.filter((build) => !cachedPath(build, [SHIPPED])),
  Math.min(usableCores(), MOST_THREADS),
);
