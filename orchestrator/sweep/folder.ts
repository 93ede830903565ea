import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../errors.js";
import { type KeyPath, keyName } from "../problem/keys.js";
import { isTable } from "../problem/schema/document.js";
import type { Problem } from "../problem/types.js";
import { causeOf, codeOf, writeWhole } from "../results/files.js";
import { checkVersion, versionFor } from "../results/format.js";
import { SUMMARY_FILE } from "../results/summary.js";
import { makeFolder, ResultFolder } from "../run/folder.js";
import { Lock } from "../run/lock.js";
import { withoutStored } from "../setup/conditions.js";
import { textOf } from "./settings.js";
import type { Case, Manifest } from "./types.js";
import { WARNINGS_FILE } from "./warnings.js";

export const MANIFEST_FILE = "sweep.json";
export const TABLE_FILE = "results.arrow";
export const SLURM_FOLDER = "slurm";
/** The file in a case's folder that says why its last attempt failed. */
export const FAILURE_FILE = "failure.txt";

/** Reads one of the sweep's JSON files. Undefined if it does not exist. */
export function readRecord(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    if (codeOf(error) === "ENOTDIR") throw new InputError(`${dirname(path)} cannot be a folder: a file is in the way.`);
    if (error instanceof SyntaxError) throw new InputError(`${path} is damaged: it is not valid JSON.`);
    throw new InputError(`cannot read ${path}: ${causeOf(error)}.`);
  }
}

/**
 * Whether a stored entry has the form of a case. `--force` empties the folder of that name, so the name must not lead
 * out of the sweep's folder.
 */
function isCase(stored: unknown): boolean {
  const { name, columns, problem } = isTable(stored) ? stored : ({} as Partial<Case>);
  return /^\d[\w.+=~-]*$/.test(String(name)) && isTable(columns) && isTable(problem) && isTable(problem.mesh);
}

export function storedManifest(folder: string): Manifest | undefined {
  const path = join(folder, MANIFEST_FILE);
  const stored = readRecord(path);
  if (stored === undefined) return undefined;
  const { version, varied, cases } = isTable(stored) ? stored : ({} as Record<string, unknown>);
  checkVersion(path, "sweep", version as number);
  if (!Array.isArray(varied) || !Array.isArray(cases) || !cases.every(isCase)) {
    throw new InputError(`${path} is damaged: it does not list a sweep's cases.`);
  }
  return { varied, cases };
}

export function readManifest(folder: string): Manifest {
  const manifest = storedManifest(folder);
  if (!manifest) throw new InputError(`${folder} holds no sweep: there is no ${MANIFEST_FILE} in it.`);
  return manifest;
}

/** The first place where two values differ, in words. */
function differenceOf(there: unknown, here: unknown, path: KeyPath = []): string | undefined {
  if (JSON.stringify(there) === JSON.stringify(here)) return undefined;
  if (!isTable(there) || !isTable(here)) {
    const show = (value: unknown) => (value === undefined ? "not set" : textOf(value).slice(0, 200));
    return `${keyName(path)} is ${show(there)} there, and ${show(here)} here`;
  }
  const keys = [...new Set([...Object.keys(there), ...Object.keys(here)])];
  return keys.map((key) => differenceOf(there[key], here[key], [...path, key])).find(Boolean);
}

/** How two problems differ in what decides their results. */
export function problemDifference(there: Problem, here: Problem): string | undefined {
  const ignored = { format: 0, description: 0, presets: 0, derived: 0 };
  return differenceOf({ ...withoutStored(there), ...ignored }, { ...withoutStored(here), ...ignored });
}

function manifestDifference(there: Manifest, here: Manifest): string | undefined {
  if (there.cases.length !== here.cases.length) {
    return `it has ${there.cases.length} cases, and this one has ${here.cases.length}`;
  }
  const running = ({ kernel, snapshots, threads, goal }: Case) => ({ kernel, snapshots, threads, accuracy: goal });
  for (const [index, old] of there.cases.entries()) {
    const now = here.cases[index];
    const difference =
      problemDifference(old.problem, now.problem) ??
      differenceOf(running(old), running(now)) ??
      (differenceOf(old.inputs, now.inputs) &&
        `a file of initial data${now.problem.cooling?.file ? " or of cooling" : ""} has changed`);
    if (difference) return `in case ${index}, ${difference}`;
  }
  return undefined;
}

/** The sweep that a folder holds, if any. Refuses one that is not the planned one, unless `force` is to replace it. */
export function checkSweepFolder(folder: string, plan: Manifest, force = false): Manifest | undefined {
  const stored = storedManifest(folder);
  if (force) return stored;
  const advice = "Choose another folder, or discard those results with --force.";
  if (stored) {
    const difference = manifestDifference(stored, plan);
    if (difference) throw new InputError(`${folder} holds a sweep with other settings: ${difference}. ${advice}`);
    return stored;
  }
  const names = [SUMMARY_FILE, TABLE_FILE, ...plan.cases.map(({ name }) => name)];
  const taken = names.find((name) => existsSync(join(folder, name)));
  if (taken) throw new InputError(`${folder} holds other results (${taken}), and no ${MANIFEST_FILE}. ${advice}`);
  return undefined;
}

/** Makes the folder, and keeps any other sweep out of it until the lock is released. */
export function lockSweepFolder(folder: string): Lock {
  try {
    makeFolder(folder);
  } catch (error) {
    throw new InputError(`cannot use ${folder} as the sweep's folder: ${causeOf(error)}.`);
  }
  return new Lock(folder);
}

/** Removes what the cases wrote, and leaves whatever a user has put beside it. */
export function discardCases(folder: string, cases: Case[]): void {
  for (const path of cases.map(({ name }) => join(folder, name))) {
    if (!existsSync(path)) continue;
    ResultFolder.create(path, true).close();
    for (const name of [FAILURE_FILE, WARNINGS_FILE]) rmSync(join(path, name), { force: true });
    if (readdirSync(path).length === 0) rmdirSync(path);
  }
}

export async function writeManifest(folder: string, { varied, cases }: Manifest): Promise<void> {
  // A reader of version 1 would run a case that asks for an accuracy on its problem's own mesh.
  const usual = cases.some(({ goal }) => goal) ? 2 : versionFor(cases.map(({ problem }) => problem));
  // A reader of version 2 would measure the density, whatever quantity a case names.
  const version = cases.some(({ goal }) => goal?.of) ? 3 : usual;
  const head = `{"version":${version},"varied":${JSON.stringify(varied)},"cases":[\n`;
  const lines = cases.map((entry) => JSON.stringify(entry)).join(",\n");
  await writeWhole(join(folder, MANIFEST_FILE), `${head}${lines}\n]}\n`, { durable: true });
}
