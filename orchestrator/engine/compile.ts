// A Piscina task: the compiler takes hundreds of megabytes, which end with its thread.

import { readFileSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { packagePath } from "../paths.js";
import { expandMacros } from "./macros.js";
import type { Build } from "./modules.js";
import { variantNamed } from "./variants.js";

// Lets the optimiser drop loads whose values go unused, such as those of y's terms in 1D.
binaryen.setTrapsNeverHappen(true);

export default async function compile({ variant, dimension, degree }: Build): Promise<Uint8Array> {
  const { lanes, predictor, relaxed } = variantNamed(variant);
  const chosen: Record<string, string> = {
    "kernels-as/lanes/index.ts": `export * from "./${lanes}";`,
    "kernels-as/predictor/index.ts": `export * from "./${predictor}";`,
  };
  const flags = ["--baseDir", packagePath(), "--config", "asconfig.json", "--outFile", "kernels.wasm"];
  flags.push("--use", `DIM=${dimension}`, "--use", `DEGREE=${degree}`, "--use", "abort=");
  if (relaxed) flags.push("--enable", "relaxed-simd");

  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main(flags, {
    readFile(name: string, folder: string): string | null {
      const path = resolve(folder, name);
      const inPackage = relative(packagePath(), path).replaceAll(sep, "/");
      try {
        const text = chosen[inPackage] ?? readFileSync(path, "utf8");
        return inPackage.startsWith("kernels-as/") ? expandMacros(text) : text;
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
