import type { CaseSettings } from "../sweep/types.js";
import { literalCfl, PAPER } from "./published.js";

/** "full" uses the paper's meshes. "default" uses them only in 1D, and "draft" only for the shock tube. */
export type Scale = "draft" | "default" | "full";

export const ONE_DIMENSIONAL = ["sod", "shu-osher", "woodward-colella"] as const;
export const SNAPSHOTS = 4;

/** The degree at which the methods are compared, which is that of the paper's 2D runs. */
export const COMPARED_DEGREE = 4;

/** The paper's method differs from ours in two ways, which are tried apart and together. */
export const METHODS = {
  ours: { label: "ours", step: false, strict: false },
  literal: { label: "the paper's method", step: true, strict: true },
  step: { label: "its time step alone", step: true, strict: false },
  strict: { label: "its detector alone", step: false, strict: true },
};

export type Method = keyof typeof METHODS;

/** A run, with the labels by which the figures find it. */
export interface Experiment {
  /** For one of the paper's own runs, the problem's name. For any other, what the run is for. */
  group: string;
  method: Method;
  settings: CaseSettings;
}

const PAPERS = { preset: "paper" };
const mesh = (cells: number, levels: number) => ({ cells, levels });

const DEFAULT = {
  sod: PAPERS,
  "shu-osher": PAPERS as CaseSettings,
  "woodward-colella": PAPERS as CaseSettings,
  blastReference: { preset: "reference" } as CaseSettings,
  blastOutflow: mesh(100, 4),
  sheet: mesh(25, 2) as CaseSettings,
  sheetAsPrinted: mesh(16, 1),
  interface: mesh(25, 2) as CaseSettings,
  wave: { degrees: [1, 2, 3, 4, 5], cells: [5, 10, 20, 40] },
  vortex: { degrees: [1, 2, 3, 4], cells: [20, 40, 80] },
  tube: { degrees: [2, 4], cells: [40, 80, 160, 320] },
};

const MESHES: Record<Scale, typeof DEFAULT> = {
  default: DEFAULT,
  full: { ...DEFAULT, sheet: PAPERS, interface: PAPERS },
  draft: {
    sod: PAPERS,
    "shu-osher": mesh(60, 0),
    "woodward-colella": mesh(20, 1),
    blastReference: mesh(40, 2),
    blastOutflow: mesh(40, 1),
    sheet: mesh(4, 1),
    sheetAsPrinted: mesh(6, 0),
    interface: mesh(5, 1),
    wave: { degrees: [2, 4], cells: [5, 10] },
    vortex: { degrees: [2], cells: [10, 20] },
    tube: { degrees: [2], cells: [20, 40] },
  },
};

export const SCALES = Object.keys(MESHES);

function methodSettings(method: Method, degree: number): CaseSettings {
  const { step, strict } = METHODS[method];
  return { cfl: step ? literalCfl(degree) : undefined, detector: strict ? "strict" : undefined };
}

export function experimentsAt(scale: Scale): Experiment[] {
  const meshes = MESHES[scale];
  const experiments: Experiment[] = [];
  const add = (group: string, problem: string, settings: CaseSettings, method: Method = "ours") =>
    experiments.push({ group, method, settings: { problem, ...settings } });
  const addLine = (problem: (typeof ONE_DIMENSIONAL)[number], degree: number, method: Method = "ours") =>
    add(problem, problem, { ...meshes[problem], degree, ...methodSettings(method, degree) }, method);

  for (const degree of PAPER.sod.degrees) addLine("sod", degree);
  for (const degree of PAPER.shuOsher.degrees) addLine("shu-osher", degree);
  for (const degree of PAPER.blast.degrees) addLine("woodward-colella", degree);
  for (const degree of PAPER.shuOsher.degrees) addLine("shu-osher", degree, "literal");
  for (const problem of ONE_DIMENSIONAL) {
    addLine(problem, COMPARED_DEGREE, "step");
    addLine(problem, COMPARED_DEGREE, "strict");
    if (problem !== "shu-osher") addLine(problem, COMPARED_DEGREE, "literal");
  }
  if (scale === "full") add("shu-osher reference", "shu-osher", { preset: "reference" });
  add("blast reference", "woodward-colella", meshes.blastReference);
  const open = { "boundary.left": "outflow", "boundary.right": "outflow" };
  add("blast with outflow", "woodward-colella", { ...meshes.blastOutflow, ...open });

  for (const p0 of PAPER.pressures) add("vortex-sheet", "vortex-sheet", { ...meshes.sheet, p0 });
  add("sheet as printed", "vortex-sheet", { ...meshes.sheetAsPrinted, as_printed: 1 });
  add("shock-interface", "shock-interface", { ...meshes.interface, snapshots: SNAPSHOTS });

  const studies = { "density-wave": meshes.wave, "isentropic-vortex": meshes.vortex, sod: meshes.tube };
  for (const [problem, { degrees, cells }] of Object.entries(studies)) {
    for (const degree of degrees) {
      for (const count of cells) add(`${problem} convergence`, problem, { degree, ...mesh(count, 0) });
    }
  }
  return experiments;
}
