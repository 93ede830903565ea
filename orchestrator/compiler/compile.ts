// A Piscina task: the compiler takes hundreds of megabytes, which end with its thread.

import { readFileSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { packagePath } from "../paths.js";
import type { Build } from "./build.js";
import { expansion } from "./expand/program.js";
import { variantNamed } from "./variants.js";

// Lets the optimiser drop loads whose values go unused.
binaryen.setTrapsNeverHappen(true);

/** `entry` and the keys of `texts` are paths in the package. Those texts take the place of the files. */
export default async function compile(
  { variant, dimension, degree, tracers = 0, radial = 0, gravity = 0, cooling = 0 }: Build,
  entry = "kernels-as/index.ts",
  texts: Record<string, string> = {},
): Promise<Uint8Array> {
  const { lanes, predictor, relaxed } = variantNamed(variant);
  const chosen: Record<string, string> = {
    "kernels-as/lanes/index.ts": `export * from "./${lanes}";`,
    "kernels-as/predictor/index.ts": `export * from "./${predictor}";`,
    ...texts,
  };
  const flags = [entry, "--baseDir", packagePath(), "--config", "asconfig.json", "--outFile", "kernels.wasm"];
  flags.push("--use", "abort=");
  if (relaxed) flags.push("--enable", "relaxed-simd");

  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main(flags, {
    transforms: [
      expansion({
        DIM: dimension,
        DEGREE: degree,
        TRACERS: tracers,
        RADIAL: radial,
        GRAVITY: gravity,
        COOLING: cooling,
      }) as never,
    ],
    readFile(name: string, folder: string): string | null {
      const path = resolve(folder, name);
      try {
        return chosen[relative(packagePath(), path).replaceAll(sep, "/")] ?? readFileSync(path, "utf8");
      } catch {
        return null;
      }
    },
    writeFile(name: string, contents: string | Uint8Array): void {
      if (name.endsWith(".wasm")) binary = contents as Uint8Array;
    },
  });
  if (error || !binary) throw new Error(`the ${variant} kernels did not compile: ${error?.message}\n${stderr}`);
  return binary;
}
