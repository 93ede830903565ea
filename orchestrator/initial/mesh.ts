import { InputError } from "../errors.js";
import type { Cell } from "../forest/forest.js";
import type { Mesh } from "../mesh/mesh.js";
import { describeBytes, placeOf } from "../mesh/messages.js";
import type { Patch } from "../problem/conditions/patch.js";
import { List } from "../runtime/heap.js";
import type { Roughness } from "../sampling/roughness.js";
import { withScales } from "../sampling/sampler.js";
import { systemOf } from "../systems/index.js";
import { InitialData } from "./data.js";
import type { WellTagger } from "./wells.js";

/** How far the initial mesh has come. */
export interface SetUpProgress {
  /** The level being built, and how much of it is done, from 0 to 1. */
  level: number;
  fraction: number;
  leaves: number;
}

/** The cells that are refined on each side of a jump. Its waves spread both ways before the first regridding. */
const JUMP_BUFFER = 3;

/** Averaging across jumps may use about BOXES boxes on a level, within these limits for each subcell. */
const BOXES = 2000;
const [LEAST_PARTS, MOST_PARTS] = [1, 16];

/** Builds the forest level by level, evaluating the initial data afresh on each. It yields after each cell. */
export function* buildInitialMesh(mesh: Mesh, initial: Patch, wells?: WellTagger): Generator<SetUpProgress> {
  const { engine, forest, selection } = mesh;
  const { slots, jobs } = engine;
  const data = new InitialData(mesh, withScales(initial, systemOf(mesh.problem)));
  const list = new List(engine.heap);

  for (let level = 0; mesh.reaches(level); level++) {
    const cells = forest.levels[level];
    const adapts = mesh.problem.mesh.adapt && level < mesh.problem.mesh.levels;
    const found: Roughness[] = [];
    selection.restart(cells);
    list.length = 0;
    for (const cell of cells) {
      mesh.occupy(cell);
      list.push(cell.slot);
      data.enter(cell);
      slots.write(cell.slot, data.atNodes());
      found.push(data.roughness());
      if (adapts && found.at(-1) !== "jump" && data.jumpsAtFace()) selection.add(cell, JUMP_BUFFER);
      yield { level, fraction: found.length / cells.length / 2, leaves: slots.count };
    }
    engine.run(jobs.assessPolynomials, list);
    if (adapts) engine.run(jobs.indicate, list);

    const jumps = cells.filter((cell, k) => found[k] === "jump" || slots.hasFailed(cell.slot));
    for (const cell of adapts ? jumps : []) selection.add(cell, JUMP_BUFFER);
    for (const [k, cell] of adapts ? cells.entries() : []) {
      if (found[k] === "steep" || slots.indicator(cell.slot) > mesh.threshold(level)) selection.add(cell, 1);
    }
    if (adapts) wells?.tag(cells);
    refineSelection(mesh, level);
    const troubled = jumps.filter((cell) => !cell.children);
    yield* startTroubled(mesh, data, list, troubled);
  }
  for (const level of mesh.levels) mesh.relink(level);
}

function refineSelection(mesh: Mesh, level: number): void {
  const { engine, forest, selection } = mesh;
  const parents = forest.levels[level].filter((cell) => selection.has(cell) && forest.canRefine(cell));
  if (parents.length === 0) return;
  if (!mesh.hasRoomFor(parents.length * (engine.layout.CHILDREN - 1))) {
    throw new InputError(
      `the initial mesh does not fit in ${describeBytes(mesh.memoryLimit)} of memory at level ${level + 1}. ` +
        "Lower mesh.levels, mesh.cells or scheme.degree, or raise mesh.tolerance.",
    );
  }
  for (const parent of parents) {
    mesh.vacate(parent);
    forest.refine(parent);
  }
  forest.relist(level + 1);
}

/** A polynomial through a jump oscillates, so such a cell starts from subcell averages. */
function* startTroubled(mesh: Mesh, data: InitialData, list: List, cells: Cell[]): Generator<SetUpProgress> {
  const { slots, jobs, layout } = mesh.engine;
  const parts = Math.max(LEAST_PARTS, Math.min(MOST_PARTS, BOXES / (cells.length * layout.FACE_SUBCELLS)));
  list.length = 0;
  for (const cell of cells) {
    slots.addSubcells(slots.current(cell.slot));
    data.enter(cell);
    slots.write(cell.slot, data.overSubcells(parts));
    list.push(cell.slot);
    yield { level: cell.level, fraction: (1 + list.length / cells.length) / 2, leaves: slots.count };
  }
  mesh.engine.run(jobs.assessSubcells, list);
  const lost = cells.find((cell) => slots.hasFailed(cell.slot));
  if (lost) {
    const cause = systemOf(mesh.problem).hasEnergy
      ? "its energy overflows, or its pressure is below 1e-16 of its kinetic energy. Raise the pressure or change the units"
      : "a conserved variable overflows. Change the units";
    throw new InputError(
      `the initial state near ${placeOf(mesh.geometry, lost)} is beyond double precision: ${cause}.`,
    );
  }
}
