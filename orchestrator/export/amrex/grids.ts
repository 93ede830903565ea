// Turns the trees of a result into AMReX's grids: boxes of zones, each on one level. The base mesh is cut into tiles,
// and the children of each split cell make one grid of the next level. A split cell has zones too, which are averages of
// its children's, because yt takes a grid's ghost zones from the level below it.

import { AXES } from "../../axes.js";
import { centresOf, gridOf } from "../../forest/geometry.js";
import type { Extras } from "../../results/export-rows.js";
import type { ZoneAverages } from "./averages.js";

/** A box of DG cells on one level. The arrays have an entry for each axis that the problem has. */
export interface Box {
  level: number;
  /** The index of its lowest cell among the cells of its level. */
  first: number[];
  cells: number[];
}

export interface Grid extends Box {
  /** For each conserved variable and then each extra, its value in each zone, with x running fastest. */
  values: Float64Array[];
}

/** A tile of the base mesh has about this many zones. yt is slow with many small grids. */
const TILE_ZONES = 1 << 15;

export class Grids {
  private readonly extras: Extras[string][];

  constructor(
    private readonly averages: ZoneAverages,
    extras: Extras,
  ) {
    this.extras = Object.values(extras);
  }

  /** Every grid, each after the finer grids within it. Only one grid of each level is in memory at a time. */
  *all(): Generator<Grid> {
    const { geometry, size } = this.averages;
    const base = geometry.cells.slice(0, geometry.dimension);
    const side = Math.max(1, Math.round(TILE_ZONES ** (1 / base.length) / size));
    const starts = base.map((count) => Array.from({ length: Math.ceil(count / side) }, (_, tile) => tile * side));
    for (const first of gridOf(starts)) {
      yield* this.within({ level: 0, first, cells: first.map((start, axis) => Math.min(side, base[axis] - start)) });
    }
  }

  /** Yields the grids within a box and then the box's own, which it also returns. */
  private *within(box: Box): Generator<Grid, Grid> {
    const { field, geometry, size } = this.averages;
    const { level, first, cells } = box;
    const zones = cells.reduce((product, count) => product * count * size, 1);
    const length = field.system.indices.length + this.extras.length;
    const grid = { ...box, values: Array.from({ length }, () => new Float64Array(zones)) };
    for (const place of gridOf(cells.map((count) => [...Array(count).keys()]))) {
      const index = place.map((k, axis) => first[axis] + k);
      const [x, y, z] = AXES.map((_, axis) => geometry.position(axis, level, index[axis] ?? 0, 0));
      const leaf = field.locate(x, y, z);
      if (field.level[leaf] === level) this.copyLeaf(leaf, grid, place);
      else {
        const children = { level: level + 1, first: index.map((k) => 2 * k), cells: index.map(() => 2) };
        this.restrict(yield* this.within(children), grid, place);
      }
    }
    yield grid;
    return grid;
  }

  /** Visits each zone of the cell at `place` in a grid, with its index in the grid and its place in the cell. */
  private forEachZone(
    { cells }: Box,
    [i, j = 0, k = 0]: number[],
    visit: (zone: number, a: number, b: number, c: number) => void,
  ): void {
    const { size } = this.averages;
    const [width, height = 1] = cells.map((count) => count * size);
    for (let c = 0; c < (cells.length > 2 ? size : 1); c++) {
      for (let b = 0; b < (cells.length > 1 ? size : 1); b++) {
        const start = i * size + width * (j * size + b + height * (k * size + c));
        for (let a = 0; a < size; a++) visit(start + a, a, b, c);
      }
    }
  }

  /** The conserved variables are averages. The extras are values at the zones' centres. */
  private copyLeaf(leaf: number, grid: Grid, place: number[]): void {
    const { averages, extras } = this;
    const conserved = averages.of(leaf);
    const count = grid.values.length - extras.length;
    const offsets = centresOf(averages.size);
    const [xs, ys, zs] = AXES.map((_, axis) => offsets.map((offset) => averages.field.position(leaf, axis, offset)));
    let at = 0;
    this.forEachZone(grid, place, (zone, a, b, c) => {
      for (let k = 0; k < count; k++) grid.values[k][zone] = conserved[at++];
      for (let k = 0; k < extras.length; k++) grid.values[count + k][zone] = extras[k](xs[a], ys[b], zs[c]);
    });
  }

  /** Gives each zone of a split cell the average, by true volume, of the 2, 4 or 8 zones that its children have there. */
  private restrict(children: Grid, grid: Grid, place: number[]): void {
    const width = 2 * this.averages.size;
    const volumes = this.averages.volumes(children.level, children.first[0], 2);
    // Where the rows along x start, relative to the first of them.
    const rows = [0, width, width ** 2, width ** 2 + width].slice(0, 2 ** (place.length - 1));
    for (const [k, fine] of children.values.entries()) {
      this.forEachZone(grid, place, (zone, a, b, c) => {
        const corner = 2 * (a + width * (b + width * c));
        const inner = volumes[2 * a];
        const outer = volumes[2 * a + 1];
        let sum = 0;
        for (const row of rows) sum += inner * fine[corner + row] + outer * fine[corner + row + 1];
        grid.values[k][zone] = sum / (rows.length * (inner + outer));
      });
    }
  }
}
