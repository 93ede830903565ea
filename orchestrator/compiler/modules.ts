import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { threadId } from "node:worker_threads";
import { InputError } from "../errors.js";
import { packagePath } from "../paths.js";
import { anyMemory } from "../runtime/heap.js";
import { instantiate, type Layout, layoutOf } from "../runtime/kernels.js";
import { startWorkers, stopWorkers } from "../runtime/pool.js";
import { type Build, featuresOf } from "./build.js";
import { VARIANTS, variantNamed } from "./variants.js";

/** Where the package keeps the modules that it ships, and others if it may write there. */
export const SHIPPED: string = packagePath("build", "kernels");

let hash: string | undefined;

/** Names everything that goes into a module, so a changed source is never served from the cache. */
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

function fileName(build: Build): string {
  const { lanes, predictor } = variantNamed(build.variant);
  const parts = [lanes, predictor, `${build.dimension}d`, build.degree, ...featuresOf(build), sourceHash()];
  return `${parts.join("-").replaceAll(" ", "")}.wasm`;
}

function folders(): string[] {
  try {
    const cache = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
    // An empty HOME would put it in the working directory.
    return cache === ".cache" ? [SHIPPED] : [SHIPPED, join(cache, "aderdg")];
  } catch {
    // A container's user may have neither a HOME nor an entry in passwd.
    return [SHIPPED];
  }
}

export function cachedPath(build: Build, among: string[] = folders()): string | undefined {
  return among.map((folder) => join(folder, fileName(build))).find((path) => existsSync(path));
}

/** The modules that no folder would take, by file name. A thread may be given them, to spare it the compiler. */
export const uncached: Map<string, Uint8Array> = new Map();

/** Keeps a module in the first folder that takes it. With none, the next process compiles it again. */
function keep(build: Build, binary: Uint8Array): void {
  for (const folder of folders()) {
    const path = join(folder, fileName(build));
    const partial = `${path}.${process.pid}-${threadId}.partial`;
    try {
      mkdirSync(folder, { recursive: true });
      writeFileSync(partial, binary);
      renameSync(partial, path);
      return;
    } catch {}
  }
  uncached.set(fileName(build), binary);
}

let announce: ((description: string) => void) | undefined;

/** Has this thread tell `listener` of each build before it compiles it, which takes some seconds. */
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
        keep(build, binary);
        return binary;
      }),
    );
  } finally {
    await stopWorkers(workers);
  }
}

async function load(build: Build): Promise<WebAssembly.Module> {
  const path = cachedPath(build);
  const binary = (
    path ? readFileSync(path) : (uncached.get(fileName(build)) ?? (await compileAll([build], 1))[0])
  ) as Uint8Array<ArrayBuffer>;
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

/** A module's constants, without the address space that a run would reserve. */
export function layoutIn(module: WebAssembly.Module): Layout {
  return layoutOf(instantiate(module, anyMemory()));
}
