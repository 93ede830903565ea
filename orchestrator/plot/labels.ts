import type { Problem } from "../problem/types.js";

/** As in print: 2.5×10¹⁹. */
export function scientific(mantissa: number, exponent: number): string {
  const power = String(exponent).replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻");
  return `${mantissa === 1 ? "" : `${mantissa}×`}10${power}`;
}

export function short(value: number): string {
  const rounded = Number(value.toPrecision(5));
  if (rounded === 0 || (Math.abs(rounded) < 1e6 && Math.abs(rounded) >= 1e-6)) return String(rounded);
  const [mantissa, exponent] = rounded.toExponential().split("e").map(Number);
  return scientific(mantissa, exponent);
}

interface Run {
  problem: Problem;
  time?: number;
}

const plural = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** What may set one run apart from another, in words. */
function traitsOf({ problem, time }: Run): Record<string, string> {
  const { name, mesh, scheme, parameters = {} } = problem;
  return {
    name,
    degree: `N = ${scheme.degree}`,
    cells: `${mesh.cells.join(" × ")} cells`,
    levels: mesh.levels > 0 ? plural(mesh.levels, "level") : "uniform",
    flux: scheme.flux,
    slope: scheme.slope,
    detector: scheme.detector,
    cfl: `CFL ${scheme.cfl}`,
    gamma: `γ = ${short(problem.gamma)}`,
    ...Object.fromEntries(Object.entries(parameters).map(([key, value]) => [`.${key}`, `${key} = ${short(value)}`])),
    ...(time !== undefined && { time: `t = ${short(time)}` }),
  };
}

export interface Entry {
  traits: Record<string, string>;
  label?: string;
  path?: string;
}

export function entryOf(run: Run, label?: string, path?: string): Entry {
  return { traits: traitsOf(run), label, path };
}

/** A heading of what the runs share, and for each a label of what sets it apart. */
export function describeRuns(entries: Entry[]): { title: string; subtitle: string; labels: string[] } {
  const [{ traits }] = entries;
  const differs = (key: string) => entries.some((entry) => entry.traits[key] !== traits[key]);
  const shared = (...keys: string[]) => keys.flatMap((key) => (differs(key) ? [] : (traits[key] ?? []))).join(", ");
  const keys = differs("name") ? ["name", ...["time"].filter(differs)] : Object.keys(traits).filter(differs);
  const found = entries.map((entry) => entry.label ?? keys.flatMap((key) => entry.traits[key] ?? []).join(", "));
  const labels = found.map((label, k) => {
    if (entries.length === 1 || found.filter((other) => other === label).length === 1) return label;
    const { path } = entries[k];
    return path && entries.filter((entry) => entry.path === path).length === 1 ? path : `${label || "run"} (${k + 1})`;
  });
  return { title: shared("name", "time"), subtitle: shared("degree", "cells", "levels", "flux", "slope"), labels };
}
