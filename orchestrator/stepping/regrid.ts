import type { Boundaries } from "../boundary/boundaries.js";
import type { Cell } from "../forest/forest.js";
import type { WellTagger } from "../initial/wells.js";
import type { Level } from "../mesh/level.js";
import type { Mesh } from "../mesh/mesh.js";
import { List } from "../runtime/heap.js";

/** Families are tried for merging this many at a time, which bounds the slots that they borrow. */
const BATCH = 512;

/**
 * Decides which cells of one level have children: the rough ones, and a buffer of one cell around each rough leaf.
 * It changes that level and the next alone, so coarser levels may be in mid-step.
 */
export class Regridder {
  /** The mesh wanted to grow beyond its memory, and has stopped refining. */
  isOutOfMemory = false;
  private readonly slots: List;
  private readonly families: List;
  private readonly parents: Cell[] = [];

  constructor(
    private readonly mesh: Mesh,
    private readonly boundaries: Boundaries,
    private readonly wells: WellTagger | undefined,
  ) {
    this.slots = new List(mesh.engine.heap);
    this.families = new List(mesh.engine.heap);
  }

  /** Whether it changed the mesh. */
  regrid(level: Level): boolean {
    const { mesh } = this;
    const cells = mesh.forest.levels[level.index];
    mesh.selection.restart(cells);
    this.boundaries.select(level);
    this.wells?.tag(cells);
    this.tag(level, cells);
    if (this.coarsen(cells) + this.refine(cells) === 0) return false;
    mesh.forest.relist(level.index + 1);
    mesh.relink(level);
    mesh.relink(mesh.levels[level.index + 1]);
    return true;
  }

  private tag(level: Level, cells: Cell[]): void {
    const { engine, selection, levels } = this.mesh;
    const threshold = this.mesh.threshold(level.index);
    engine.run(engine.jobs.indicate, level.leaves);
    engine.run(engine.jobs.indicate, levels[level.index + 1].leaves);
    for (const cell of cells) {
      if (cell.children ? cell.isGrandparent : engine.slots.indicator(cell.slot) > threshold) selection.add(cell, 1);
      else if (cell.children) this.tagChildren(cell, threshold / 2);
    }
    // Any other family stays refined if the polynomial that it would be merged into is rough.
    for (const cell of cells) {
      if (cell.children && !selection.has(cell) && this.parents.push(cell) === BATCH) this.tagParents(threshold / 2);
    }
    this.tagParents(threshold / 2);
  }

  /**
   * A rough child stays refined, with a buffer. So does a troubled child, unless the gas around it varies only by noise.
   * It keeps a buffer if it holds a step, since a weak step would otherwise run off its level, and ring.
   */
  private tagChildren(parent: Cell, threshold: number): void {
    const { engine, selection } = this.mesh;
    const { slots, kernels, layout } = engine;
    const children = parent.children as Cell[];
    for (let k = 0; k < children.length; k++) {
      const { slot } = children[k];
      if (slots.indicator(slot) > threshold) selection.addAroundChild(parent, k);
      else if (slots.isTroubled(slot)) {
        const trouble = kernels.troubleAround(slot);
        if (trouble === layout.A_STEP) selection.addAroundChild(parent, k);
        else if (trouble !== layout.ONLY_NOISE) selection.add(parent, 0);
      }
    }
  }

  private tagParents(threshold: number): void {
    const { engine, selection } = this.mesh;
    this.restrict(false);
    engine.run(engine.jobs.indicate, this.slots);
    for (const parent of this.parents) {
      if (!(engine.slots.indicator(parent.slot) <= threshold)) selection.add(parent, 0);
      this.mesh.vacate(parent);
    }
    this.parents.length = 0;
  }

  /** Gives each of `parents` a slot with the projection of its children, and lists those slots. */
  private restrict(toKeep: boolean): void {
    const { engine } = this.mesh;
    this.slots.length = this.families.length = 0;
    for (const parent of this.parents) {
      this.mesh.occupy(parent, toKeep);
      this.slots.push(parent.slot);
      this.listFamily(parent);
    }
    engine.run(engine.jobs.coarsen, this.families);
  }

  private listFamily(parent: Cell): void {
    this.families.push(parent.slot);
    for (const child of parent.children as Cell[]) this.families.push(child.slot);
  }

  /** A family whose projection is unphysical stays as it is. Returns how many were merged. */
  private coarsen(cells: Cell[]): number {
    const { engine, forest, selection } = this.mesh;
    for (const cell of cells) if (!selection.has(cell) && forest.canCoarsen(cell)) this.parents.push(cell);
    this.restrict(true);
    engine.run(engine.jobs.assessPolynomials, this.slots);
    let merged = 0;
    for (const parent of this.parents) {
      if (engine.slots.hasFailed(parent.slot)) this.mesh.vacate(parent);
      else {
        for (const child of parent.children as Cell[]) this.mesh.vacate(child);
        forest.coarsen(parent);
        merged++;
      }
    }
    this.parents.length = 0;
    return merged;
  }

  /** Returns how many leaves were split. */
  private refine(cells: Cell[]): number {
    const { engine, forest, selection } = this.mesh;
    const { parents } = this;
    for (const cell of cells) if (selection.has(cell) && forest.canRefine(cell)) parents.push(cell);
    if (parents.length > 0 && !this.mesh.hasRoomFor(parents.length * engine.layout.CHILDREN)) this.isOutOfMemory = true;
    if (this.isOutOfMemory) parents.length = 0;
    const split = parents.length;
    if (split === 0) return 0;

    for (const parent of parents) for (const child of forest.refine(parent)) this.mesh.occupy(child);
    this.prolong(false);
    this.prolong(true);
    for (const parent of parents) this.mesh.vacate(parent);
    parents.length = 0;
    return split;
  }

  /** Children take an untroubled parent's polynomial. If the parent is troubled, or a child was unphysical, they take its subcells. */
  private prolong(subcells: boolean): void {
    const { engine } = this.mesh;
    const { slots, jobs } = engine;
    this.slots.length = this.families.length = 0;
    for (const parent of this.parents) {
      const children = parent.children as Cell[];
      let rough = slots.isTroubled(parent.slot);
      for (const child of children) rough ||= slots.hasFailed(child.slot);
      if (rough !== subcells) continue;
      this.listFamily(parent);
      for (const child of children) {
        this.slots.push(child.slot);
        if (subcells) slots.addSubcells(slots.current(child.slot));
      }
    }
    engine.run(jobs.refine, this.families);
    engine.run(subcells ? jobs.assessSubcells : jobs.assessPolynomials, this.slots);
  }
}
