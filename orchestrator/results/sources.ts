import { statSync } from "node:fs";
import { unphysicalVariable } from "../equations/gas.js";
import { InputError } from "../errors.js";
import { filePath, isArrowFile } from "../problem/files.js";
import { type KeyPath, locatorOf } from "../problem/keys.js";
import type { StateSource } from "../problem/state.js";
import type { Problem } from "../problem/types.js";

interface Opened {
  dimension: 1 | 2;
  at: StateSource;
}

async function openResult(path: string): Promise<Opened> {
  const { Field } = await import("./field.js");
  const field = new Field(path);
  const { domain } = field.problem;
  const within = (position: number, [low, high]: [number, number]) =>
    position >= low - 1e-12 * (high - low) && position <= high + 1e-12 * (high - low);

  /** The state at the nearest node, which is physical even where the polynomial between nodes is not. */
  function atNearestNode(x: number, y: number, out: Float64Array): void {
    const cell = field.locate(x, y);
    const { offsets } = field.points(cell);
    const [nodeX, nodeY] = [x, y].map((position, axis) => {
      const nodes = Array.from(offsets, (offset) => field.position(cell, axis, offset));
      return nodes.reduce((best, node) => (Math.abs(node - position) < Math.abs(best - position) ? node : best));
    });
    field.at(nodeX, nodeY, out, cell);
  }

  return {
    dimension: field.dimension,
    at(x, y, out) {
      if (!within(x, domain.x) || (domain.y && !within(y, domain.y))) return false;
      if (unphysicalVariable(field.at(x, y, out)) >= 0) atNearestNode(x, y, out);
      return true;
    },
  };
}

async function open(path: string): Promise<Opened> {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory() || isArrowFile(path)) return openResult(path);
  return (await import("../problem/table.js")).readTable(path, { vacuum: false });
}

/** Reads the file of each initial block that has one. In a 2D problem, a 1D file holds at every y. */
export async function openSources(problem: Problem): Promise<(StateSource | undefined)[]> {
  const blocks = Array.isArray(problem.initial) ? problem.initial : [];
  const opened = new Map<string, Opened>();
  for (const [i, { file }] of blocks.entries()) {
    if (file === undefined || opened.has(file)) continue;
    const source = await open(filePath(file));
    if (source.dimension === 2 && !problem.domain.y) {
      const path: KeyPath = ["initial", i, "file"];
      throw new InputError(`${locatorOf(problem)(path)}: ${file} is 2D, and this problem is 1D. Add y to [domain].`);
    }
    opened.set(file, source);
  }
  return blocks.map(({ file }) => (file === undefined ? undefined : opened.get(file)?.at));
}
