import { List } from "../engine/heap.js";
import { InputError } from "../errors.js";
import type { Cell } from "../forest/forest.js";
import type { Conditions } from "../problem/types.js";
import { InitialData } from "./initial-data.js";
import type { Mesh } from "./mesh.js";
import { describeBytes, placeOf } from "./messages.js";

/** A jump spreads in both directions before the first regridding, and no indicator has seen it yet. */
const JUMP_BUFFER = 3;

/** Builds the forest level by level, evaluating the initial data afresh on each. */
export function buildInitialMesh(mesh: Mesh, initial: Conditions["initial"]): void {
  const { engine, forest, selection } = mesh;
  const { slots, jobs } = engine;
  const data = new InitialData(mesh, initial);
  const list = new List(engine.heap);

  for (let level = 0; mesh.reaches(level); level++) {
    const cells = forest.levels[level];
    list.length = 0;
    for (const cell of cells) {
      cell.slot = slots.create();
      slots.write(cell.slot, data.atNodes(cell));
      list.push(cell.slot);
    }
    engine.run(jobs.assessPolynomials, list);

    const adapts = mesh.problem.mesh.adapt && level < mesh.problem.mesh.levels;
    if (adapts) engine.run(jobs.indicate, list);
    selection.restart(cells);
    const troubled: Cell[] = [];
    for (const cell of cells) {
      const roughness = slots.hasFailed(cell.slot) ? "jump" : data.roughness(cell);
      if (roughness === "jump") troubled.push(cell);
      if (!adapts) continue;
      if (roughness === "jump" || data.jumpsAtFace(cell)) selection.add(cell, JUMP_BUFFER);
      else if (roughness === "steep" || slots.indicator(cell.slot) > mesh.threshold(level)) selection.add(cell, 1);
    }
    refineSelection(mesh, level);
    startTroubled(
      mesh,
      data,
      list,
      troubled.filter((cell) => !cell.children),
    );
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
    engine.slots.destroy(parent.slot);
    parent.slot = 0;
    forest.refine(parent);
  }
  forest.relist(level + 1);
}

/** A polynomial through a jump oscillates, so such a cell starts from subcell averages. */
function startTroubled(mesh: Mesh, data: InitialData, list: List, cells: Cell[]): void {
  const { slots, jobs } = mesh.engine;
  list.length = 0;
  for (const cell of cells) {
    slots.addSubcells(slots.current(cell.slot));
    slots.write(cell.slot, data.overSubcells(cell));
    list.push(cell.slot);
  }
  mesh.engine.run(jobs.assessSubcells, list);
  const lost = cells.find((cell) => slots.hasFailed(cell.slot));
  if (lost) {
    throw new InputError(
      `the initial state near ${placeOf(mesh.geometry, lost)} is beyond double precision: its energy overflows, ` +
        "or its pressure is below 1e-16 of its kinetic energy. Raise the pressure or change the units.",
    );
  }
}
