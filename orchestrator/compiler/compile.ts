// A Piscina task: the compiler takes hundreds of megabytes, which are freed when its thread ends.

import { readFileSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { packagePath } from "../paths.js";
import { type Build, constantsOf, systemFolderOf } from "./build.js";
import { expansion } from "./expand/program.js";
import { variantNamed } from "./variants.js";

// Lets the optimiser drop loads whose values go unused.
binaryen.setTrapsNeverHappen(true);

/** `entry` and the keys of `texts` are paths in the package. Those texts take the place of the files. */
export default async function compile(
  build: Build,
  entry = "kernels-as/index.ts",
  texts: Record<string, string> = {},
): Promise<Uint8Array> {
  const { variant } = build;
  const system = systemFolderOf(build);
  const { lanes, predictor, relaxed } = variantNamed(variant);
  const chosen: Record<string, string> = {
    "kernels-as/lanes/index.ts": `export * from "./${lanes}";`,
    "kernels-as/dg/predictor/index.ts": `export * from "./${predictor}";`,
    "kernels-as/systems/index.ts": `export * from "./${system}";`,
    "kernels-as/systems/variables.ts": `export * from "./${system}/variables";`,
    ...texts,
  };
  const flags = [entry, "--baseDir", packagePath(), "--config", "asconfig.json", "--outFile", "kernels.wasm"];
  flags.push("--use", "abort=");
  if (relaxed) flags.push("--enable", "relaxed-simd");

  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main(flags, {
    transforms: [expansion(constantsOf(build)) as never],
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
