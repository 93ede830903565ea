import { instantiateSync } from "@assemblyscript/loader";

/** Takes the address of a list and its length. */
export type Kernel = (list: number, count: number) => void;

/** The exports of kernels-as/index.ts. */
export interface Kernels {
  predict: Kernel;
  solveFaces: Kernel;
  solveBorders: Kernel;
  accumulateBorderFluxes: Kernel;
  update: Kernel;
  updateEarly: Kernel;
  detect: Kernel;
  limit: Kernel;
  splitStep: Kernel;
  splitStepOnSubcells: Kernel;
  accumulateSources: Kernel;
  commit: Kernel;
  prepare: Kernel;
  measureSpeeds: Kernel;
  assessPolynomials: Kernel;
  assessSubcells: Kernel;
  indicate: Kernel;
  refine: Kernel;
  coarsen: Kernel;
  measureOutside(x: number, y: number, z: number): void;
  troubleAround(slot: number): number;
  isPhysicalState(address: number): number;
  setScratch(address: number): void;
  scratchBytes(): number;
  mortarBytes(): number;
  predictorFlops(): number;
  burn(rounds: number, seed: number): number;
}

/** The constants that the kernels export, by name. Most are those of kernels-as/memory/. */
export type Layout = Readonly<Record<Uppercase<string>, number>>;

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels {
  return instantiateSync(module, { env: { memory } }).instance.exports as unknown as Kernels;
}

export function layoutOf(kernels: Kernels): Layout {
  const constants = Object.entries(kernels).filter(([, value]) => value instanceof WebAssembly.Global);
  const values = constants.map(([name, global]) => [name, global.value]);
  // V8 makes a slow dictionary of an object that is built key by key, or parsed with over 127 keys. One that is parsed
  // with fewer can take as many again.
  const parsed = JSON.parse(JSON.stringify(Object.fromEntries(values.slice(0, 120))));
  return Object.assign(parsed, Object.fromEntries(values));
}
