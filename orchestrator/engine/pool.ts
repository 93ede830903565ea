import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Piscina } from "piscina";
import { packagePath } from "../paths.js";

/** A Piscina pool with all its threads at once, running a file of this folder. Piscina is loaded on first use. */
export function newPool(file: string, threads: number): Piscina {
  const piscina: typeof import("piscina") = createRequire(import.meta.url)("piscina");
  return new piscina.Piscina({
    filename: pathToFileURL(packagePath("dist", "engine", file)).href,
    minThreads: threads,
    maxThreads: threads,
    // The host program's flags, such as --input-type or a loader, are not meant for these threads.
    execArgv: [],
  });
}
