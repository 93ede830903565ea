import fc from "fast-check";
import { expect, test } from "vitest";
import { childAt, Forest } from "../../orchestrator/forest/forest.js";
import { Geometry } from "../../orchestrator/forest/geometry.js";

const FINEST = 3;

const histories = fc.record({
  cells: fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 2 }),
  periodic: fc.tuple(fc.boolean(), fc.boolean()),
  moves: fc.array(fc.tuple(fc.nat(3), fc.nat()), { minLength: 30, maxLength: 150 }),
});

function grow({ cells, periodic, moves }) {
  const domain = cells.length === 2 ? { x: [0, 1], y: [0, 1] } : { x: [0, 1] };
  const forest = new Forest(new Geometry({ domain, mesh: { cells } }), periodic, FINEST);
  for (const [kind, choice] of moves) {
    const allowed = forest.levels.flat().filter((cell) => (kind ? forest.canRefine(cell) : forest.canCoarsen(cell)));
    const cell = allowed[choice % allowed.length];
    if (!cell) continue;
    if (kind) forest.refine(cell);
    else forest.coarsen(cell);
    forest.relist(cell.level + 1);
  }
  return forest;
}

/** Paints each leaf on the finest grid, which knows nothing of the forest's links. */
function paint(forest) {
  const [nx, ny] = [0, 1].map((axis) => forest.geometry.count(axis, FINEST));
  const owners = Array.from({ length: nx * ny }, () => []);
  for (const leaf of forest.leaves()) {
    const size = 2 ** (FINEST - leaf.level);
    const [left, bottom = 0] = leaf.index.map((at) => at * size);
    for (let j = bottom; j < Math.min(ny, bottom + size); j++) {
      for (let i = left; i < left + size; i++) owners[i + j * nx].push(leaf);
    }
  }
  const wrap = (index, count, axis) => (forest.periodic[axis] ? (index + count) % count : index);
  const at = (i, j) => {
    const [x, y] = [wrap(i, nx, 0), wrap(j, ny, 1)];
    return x < 0 || x >= nx || y < 0 || y >= ny ? undefined : owners[x + y * nx][0];
  };
  return { nx, ny, owners, at };
}

function linkedAcross(forest, leaf, side) {
  const neighbour = leaf.neighbours[side];
  if (neighbour?.children) return [0, 1].map((half) => childAt(neighbour.children, side ^ 1, half));
  return forest.atEdge(leaf, side) ? [] : [neighbour ?? leaf.parent.neighbours[side]];
}

test("after any refining and coarsening, the leaves tile the domain, are balanced, and agree on their faces", () => {
  let deepest = 0;
  fc.assert(
    fc.property(histories, (history) => {
      const forest = grow(history);
      const { nx, ny, owners, at } = paint(forest);
      expect(owners.every((leaves) => leaves.length === 1)).toBe(true);
      expect(new Set(forest.levels.flat().filter((cell) => !cell.children)).size).toBe(new Set(owners.flat()).size);

      let steepest = 0;
      for (let k = 0; k < nx * ny; k++) {
        const [i, j] = [k % nx, Math.floor(k / nx)];
        for (const other of [at(i + 1, j), at(i, j + 1), at(i + 1, j + 1), at(i + 1, j - 1)]) {
          if (other) steepest = Math.max(steepest, Math.abs(other.level - at(i, j).level));
        }
      }
      expect(steepest).toBeLessThanOrEqual(1);

      for (const leaf of forest.leaves()) {
        const size = 2 ** (FINEST - leaf.level);
        const [left, bottom = 0] = leaf.index.map((at) => at * size);
        deepest = Math.max(deepest, leaf.level);
        for (let side = 0; side < forest.sides; side++) {
          const beyond = side & 1 ? size : -1;
          const painted = [0, ny === 1 ? 0 : size - 1].map((along) =>
            side < 2 ? at(left + beyond, bottom + along) : at(left + along, bottom + beyond),
          );
          const linked = linkedAcross(forest, leaf, side);
          expect(painted[0] === linked[0] && painted[1] === linked.at(-1)).toBe(true);
        }
      }
    }),
    { seed: 7, numRuns: 100 },
  );
  expect(deepest).toBe(FINEST);
});
