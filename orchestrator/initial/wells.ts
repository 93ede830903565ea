import type { Cell } from "../forest/forest.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Potential } from "../sources/gravity/potential.js";
import { type Misfit, PotentialFit } from "../sources/gravity/roughness.js";

/**
 * Tags the cells that do not resolve the potential, both in the initial mesh and in regridding. An error e in the potential
 * changes the density by a share e / s², where s is the gas's fastest wave. Cold gas soon gains as much energy as the potential
 * drops across a cell, so that is added to s². The share is then held to the same threshold as the mesh's indicator.
 */
export class WellTagger {
  private readonly fit: PotentialFit;
  private readonly known = new WeakMap<Cell, Misfit>();

  constructor(
    private readonly mesh: Mesh,
    potential: Potential,
  ) {
    this.fit = new PotentialFit(mesh.geometry, mesh.problem.domain, mesh.engine.layout.NODES, potential);
  }

  /** A cell that has children keeps them down to half of the threshold. */
  tag(cells: Cell[]): void {
    for (const cell of cells) {
      const threshold = this.mesh.threshold(cell.level);
      const misfit = this.known.get(cell) ?? this.fit.misfitIn(cell, threshold / 2);
      this.known.set(cell, misfit);
      const needed = misfit.error / (cell.children ? threshold / 2 : threshold) - misfit.range;
      if (needed > 0 && needed > this.slowestIn(cell) ** 2) this.mesh.selection.add(cell, 1);
    }
  }

  /** The least of the fastest waves in a cell's leaves. */
  private slowestIn({ children, slot, index }: Cell): number {
    if (children) return Math.min(...children.map((child) => this.slowestIn(child)));
    const { heap, slots } = this.mesh.engine;
    return Math.max(...index.map((_, axis) => heap.f64[slots.speedsIndex(slot) + axis]));
  }
}
