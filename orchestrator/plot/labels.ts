// Titles and legends: what the runs in a picture share, and what sets each apart.

import type { Problem } from "../problem/types.js";
import { systemOf } from "../systems/index.js";
import { short } from "./numbers.js";
import type { SolutionPlotOptions } from "./types.js";
import { inUnit, timeUnitOf } from "./units.js";

interface Run {
  problem: Problem;
  time?: number;
}

const plural = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** A setting that may set one run apart from another. */
interface Trait {
  text: string;
  /** The expression that gave it, if it follows from other settings. */
  formula?: string | number;
}

export interface Entry {
  traits: Map<string, Trait>;
  label?: string;
  path?: string;
}

export function entryOf({ problem, time }: Run, options: SolutionPlotOptions, label?: string, path?: string): Entry {
  const { name, mesh, scheme, parameters = {}, derived = {} } = problem;
  const system = systemOf(problem);
  const [constant] = system.setting.split(" ");
  const texts = Object.entries({
    name,
    degree: `N = ${scheme.degree}`,
    cells: `${mesh.cells.join(" × ")} cells`,
    levels: mesh.levels > 0 ? plural(mesh.levels, "level") : "uniform",
    flux: scheme.flux,
    slope: scheme.slope,
    detector: scheme.detector,
    cfl: `CFL ${scheme.cfl}`,
    [constant]: `${constant === "gamma" ? "γ" : constant} = ${short(system.constants[0])}`,
  });
  for (const [key, value] of Object.entries(parameters)) texts.push([`parameters.${key}`, `${key} = ${short(value)}`]);
  const traits = new Map<string, Trait>(texts.map(([key, text]) => [key, { text, formula: derived[key]?.from }]));
  if (time !== undefined) {
    const formula = time === problem.t_end ? derived.t_end?.from : undefined;
    traits.set("time", { text: `t = ${inUnit(time, timeUnitOf(problem, options))}`, formula });
  }
  return { traits, label, path };
}

/** A heading of what the runs share, and for each a label of what was varied. */
export function describeRuns(entries: Entry[]): { title: string; subtitle: string; labels: string[] } {
  const [{ traits }] = entries;
  const differs = (key: string, part: keyof Trait = "text") =>
    entries.some((entry) => entry.traits.get(key)?.[part] !== traits.get(key)?.[part]);
  const textOf = (entry: Entry, keys: string[]) => keys.flatMap((key) => entry.traits.get(key)?.text ?? []).join(", ");
  const shared = (...keys: string[]) =>
    textOf(
      entries[0],
      keys.filter((key) => !differs(key)),
    );
  const differing = (differs("name") ? ["name", "time"] : [...traits.keys()]).filter((key) => differs(key));
  // A setting that every run derives by one formula differs only because another was varied.
  const varied = differing.filter((key) => traits.get(key)?.formula === undefined || differs(key, "formula"));
  const keys = varied.length > 0 && !differs("name") ? varied : differing;
  const found = entries.map((entry) => entry.label ?? textOf(entry, keys));
  const labels = found.map((label, k) => {
    if (entries.length === 1 || found.filter((other) => other === label).length === 1) return label;
    const { path } = entries[k];
    return path && entries.filter((entry) => entry.path === path).length === 1 ? path : `${label || "run"} (${k + 1})`;
  });
  return { title: shared("name", "time"), subtitle: shared("degree", "cells", "levels", "flux", "slope"), labels };
}
