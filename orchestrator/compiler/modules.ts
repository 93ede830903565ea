import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { InputError } from "../errors.js";
import { packagePath } from "../paths.js";
import { anyMemory } from "../runtime/heap.js";
import { instantiate, type Layout, layoutOf } from "../runtime/kernels.js";
import { startWorkers, stopWorkers } from "../runtime/pool.js";
import { type Build, featuresOf } from "./build.js";
import { readCached, writeCached } from "./cache.js";
import { VARIANTS, variantNamed } from "./variants.js";

let hash: string | undefined;

/** A hash of everything that goes into a module. It is part of the file's name, so the cache never serves an older source. */
export function sourceHash(): string {
  if (hash) return hash;
  const sources = readdirSync(packagePath("kernels-as"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `kernels-as/${name.replaceAll("\\", "/")}`);
  const expander = readdirSync(packagePath("dist", "compiler", "expand"))
    .filter((name) => name.endsWith(".js"))
    .map((name) => `dist/compiler/expand/${name}`);
  const digest = createHash("sha256");
  for (const name of [...sources, ...expander, "asconfig.json", "dist/compiler/compile.js"].sort()) {
    digest.update(readFileSync(packagePath(name)));
  }
  hash = digest.digest("hex").slice(0, 12);
  return hash;
}

/** The name of a build's module in the cache. */
export function fileName(build: Build): string {
  const { lanes, predictor } = variantNamed(build.variant);
  const parts = [lanes, predictor, `${build.dimension}d`, build.degree, ...featuresOf(build), sourceHash()];
  return `${parts.join("-").replaceAll(" ", "")}.wasm`;
}

/** The modules that could not be written to any folder, by file name. Other threads are given them, not to compile again. */
export const uncached: Map<string, Uint8Array> = new Map();

let announce: ((description: string) => void) | undefined;

/** From now on, `listener` is told before this thread compiles a build, which takes some seconds. */
export function onCompile(listener: (description: string) => void): void {
  announce = listener;
}

/** Compiles these builds side by side, and caches them. */
export async function compileAll(builds: Build[], threads: number): Promise<Uint8Array[]> {
  if (builds.length === 0) return [];
  for (const build of builds) {
    announce?.(
      [`${build.variant} kernels`, `${build.dimension}D`, `degree ${build.degree}`, ...featuresOf(build)].join(", "),
    );
  }
  const workers = startWorkers(packagePath("dist", "compiler", "compile.js"), Math.min(threads, builds.length));
  try {
    return await Promise.all(
      builds.map(async (build, index) => {
        const binary = (await workers[index % workers.length].run(build)) as Uint8Array;
        if (!writeCached(fileName(build), binary)) uncached.set(fileName(build), binary);
        return binary;
      }),
    );
  } finally {
    await stopWorkers(workers);
  }
}

async function load(build: Build): Promise<WebAssembly.Module> {
  const name = fileName(build);
  const binary = (readCached(name) ??
    uncached.get(name) ??
    (await compileAll([build], 1))[0]) as Uint8Array<ArrayBuffer>;
  if (variantNamed(build.variant).relaxed && !WebAssembly.validate(binary)) {
    (await import("node:v8")).setFlagsFromString("--experimental-wasm-relaxed-simd");
    if (!WebAssembly.validate(binary)) {
      const available = Object.keys(VARIANTS).filter((name) => !VARIANTS[name].relaxed);
      throw new InputError(
        `kernel "${build.variant}" needs relaxed SIMD, which this Node cannot run. The kernels available are ${available.join(", ")}.`,
      );
    }
  }
  return new WebAssembly.Module(binary);
}

const loaded = new Map<string, Promise<WebAssembly.Module>>();

/** The module of a build: from this thread's memory, from the cache, or from the compiler. */
export function moduleOf(build: Build): Promise<WebAssembly.Module> {
  const name = fileName(build);
  const module = loaded.get(name) ?? load(build);
  loaded.set(name, module);
  return module;
}

/** Reads a module's constants without reserving the address space of a run. */
export function layoutIn(module: WebAssembly.Module): Layout {
  return layoutOf(instantiate(module, anyMemory()));
}
