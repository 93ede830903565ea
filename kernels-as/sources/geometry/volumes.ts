// Means by true volume. Along a radius, each cell has its own operators between nodes and subcells. `tables` is the body
// of a cell whose radius a line runs along, or 0 for any other line.

import { axisOf, eachAxis, fold, halfOf, isHigh, placeOf, power, repeat, sumOf } from "../../grid";
import { add, div, gather, gatherBlock, LANE, LANES, Lane, mul, mulAdd, scatter, splat, sub } from "../../lanes";
import {
  CELL_SUBCELLS,
  CHILDREN,
  FACE_CHILDREN,
  FACE_SUBCELLS,
  NODES,
  SUBCELL_PLANE,
  SUBCELLS,
} from "../../memory/layout";
import {
  bodyOf,
  current,
  entry,
  finerNeighbourOf,
  fromBodies,
  item,
  linkOf,
  partner,
  subcellsOf,
} from "../../memory/slots";
import { WEIGHTS } from "../../memory/tables";
import { Line, pointOf } from "../../operators/line";
import { VARIABLES } from "../../systems/state";
import {
  BODY_AREAS,
  BODY_FIT,
  BODY_MERGE_SHIFT,
  BODY_NODE_VOLUMES,
  BODY_PROJECT,
  BODY_SUBCELL_VOLUMES,
  IS_RADIAL,
  SWIRLING,
  TABLE_BYTES,
  tablesFor,
} from "./layout";

/** The tables of a cell's lines along an axis. @inline */
export function tablesOf(slot: usize, axis: i32): usize {
  return RADIAL > 0 && axis === 0 ? bodyOf(slot) : 0;
}

/** The tables of the line that a cell's side forms. @inline */
export function tablesAlong(slot: usize, side: i32): usize {
  return RADIAL > 0 && DIM > 1 ? (axisOf(side) === 1 ? bodyOf(slot) : 0) : 0;
}

/** Whether a line needs the operators below, and not the cartesian ones. @inline */
export function isRadial(tables: usize): bool {
  return RADIAL > 0 ? tables !== 0 : false;
}

/** Writes `count` of a line's subcell averages, from subcell `first` on. */
export function projectRadially(tables: usize, from: Line, to: Line, first: i32, count: i32): void {
  if (RADIAL > 0)
    applyRows(tables + BODY_PROJECT + 8 * first * NODES, NODES, (j) => pointOf(from, j), from.plane, to, count, false);
}

export function fitRadially(tables: usize, from: Line, to: Line): void {
  if (RADIAL > 0) applyRows(tables + BODY_FIT, SUBCELLS, (j) => pointOf(from, j), from.plane, to, NODES, false);
}

/** Merging two halves keeps every moment up to the degree. A weight of a higher power needs a constant added. */
export function keepMergedTotal(tables: usize, low: Line, high: Line, to: Line): void {
  if (RADIAL + SWIRL > DEGREE && tables) {
    const input = (j: i32) => (j < NODES ? pointOf(low, j) : pointOf(high, j - NODES));
    applyRows(tables + BODY_MERGE_SHIFT, 2 * NODES, input, low.plane, to, NODES, true);
  }
}

/** Writes a matrix's product with a line or, with `shifts`, adds that of one row to each output. The lanes hold two variables. */
function applyRows(
  rows: usize,
  inputs: i32,
  input: (j: i32) => usize,
  plane: i32,
  to: Line,
  outputs: i32,
  shifts: bool,
): void {
  for (let v = 0; v < VARIABLES; v += LANES) {
    const w = partner(v, VARIABLES);
    const line = registers(inputs, (j) => gather(input(j) + v * plane, input(j) + w * plane));
    for (let i = 0, at = to.start; i < outputs; i++, at += to.stride) {
      const row = rows + (shifts ? 0 : 8 * i * inputs);
      const value = weighRow(inputs, (j) => gather(row + tablesFor(v) + 8 * j, row + tablesFor(w) + 8 * j), line);
      const sum = shifts ? add(gather(at + v * to.plane, at + w * to.plane), value) : value;
      scatter(at + v * to.plane, at + w * to.plane, sum);
    }
  }
}

/** The inputs are measured from the first one, so that a constant stays exact. So a row's first entry is its sum. */
function weighRow(inputs: i32, row: (j: i32) => Lane, line: Lane[]): Lane {
  const excess = fold(inputs - 1, (j) => mul(row(j + 1), sub(line[j + 1], line[0])), add);
  return mulAdd(row(0), line[0], excess);
}

export const PROJECTIONS_SCRATCH: i32 = (IS_RADIAL + SWIRL) * SUBCELLS * NODES * LANE;

/** Copies two cells' projections to `matrices`. @inline */
export function loadProjections(a: usize, b: usize, matrices: usize): void {
  for (let set = 0; set < unrolled(IS_RADIAL + SWIRL); set++) {
    const table = BODY_PROJECT + set * TABLE_BYTES;
    gatherBlock(matrices + set * SUBCELLS * NODES * LANE, bodyOf(a) + table, bodyOf(b) + table, SUBCELLS * NODES);
  }
}

/** Writes the subcells of one packed variable of two whole cells anew, from its radial lines of nodes at `lines`. @inline */
export function projectPacked(matrices: usize, variable: i32, lines: usize, subcells: usize): void {
  const own = matrices + (SWIRL && variable === SWIRLING ? SUBCELLS * NODES * LANE : 0);
  for (let row = 0; RADIAL > 0 && row < FACE_SUBCELLS; row++) {
    const line = registers(NODES, (j) => load<Lane>(lines + row * NODES * LANE, j * LANE));
    for (let i = 0; i < SUBCELLS; i++) {
      const value = weighRow(NODES, (j) => load<Lane>(own + i * NODES * LANE, j * LANE), line);
      store<Lane>(subcells + (row * SUBCELLS + i) * LANE, value);
    }
  }
}

/** The weight along the first axis of the node or subcell at a place, where a line has `size` of them. @inline */
export function weightAlongLine(a: usize, b: usize, size: i32, place: i32): Lane {
  if (RADIAL === 0) return cartesianWeight(size, place);
  return fromBodies(a, b, (size === NODES ? BODY_NODE_VOLUMES : BODY_SUBCELL_VOLUMES) + 8 * place);
}

/** @inline */
function cartesianWeight(size: i32, place: i32): Lane {
  return size === NODES ? load<Lane>(entry(WEIGHTS, place)) : splat(1.0 / SUBCELLS);
}

/** With swirl, a node's radius is the ratio of its two weights. @inline */
export function radiusAtNode(a: usize, b: usize, node: i32): Lane {
  const volume = BODY_NODE_VOLUMES + 8 * (node % NODES);
  return div(fromBodies(a, b, volume + TABLE_BYTES), fromBodies(a, b, volume));
}

/** Visits the nodes or the subcells of two cells, each with its volume over the product of the cell's widths. */
export function eachWeighted(a: usize, b: usize, size: i32, visit: (point: i32, weight: Lane) => void): void {
  repeat(power(size, DIM - 1), (row) => {
    const along = (axis: i32) => (axis === 0 ? splat(1) : cartesianWeight(size, placeOf(row, axis - 1, size, DIM - 1)));
    const across = fold(DIM, along, mul);
    for (let i = 0; i < size; i++) visit(row * size + i, mul(across, weightAlongLine(a, b, size, i)));
  });
}

/** A subcell's weight in a variable's total, up to a factor that is the same for all cells of a level. @inline */
export function subcellWeight(slot: usize, subcell: i32, variable: i32): f64 {
  if (RADIAL === 0) return 1.0;
  return load<f64>(bodyOf(slot) + tablesFor(variable) + 8 * (subcell % SUBCELLS), BODY_SUBCELL_VOLUMES);
}

/** A side's area for a variable, over the product of its widths. It is 1 where the face nodes' weights hold the radius. @inline */
export function sideArea(slot: usize, side: i32, variable: i32): f64 {
  if (RADIAL === 0) return 1.0;
  const area = bodyOf(slot) + tablesFor(variable) + 8 * isHigh(side) * SUBCELLS;
  return axisOf(side) === 0 ? load<f64>(area, BODY_AREAS) : 1.0;
}

/** The weight of a node of a side in a variable's total flux. @inline */
export function faceNodeWeight(slot: usize, side: i32, node: i32, variable: i32): f64 {
  let weight: f64 = 1;
  for (let t = 0; t < unrolled(DIM - 1); t++)
    weight = weight * load<f64>(entry(WEIGHTS, placeOf(node, t, NODES, DIM - 1)));
  const tables = tablesAlong(slot, side);
  if (tables) weight = load<f64>(tables + tablesFor(variable) + 8 * node, BODY_NODE_VOLUMES);
  return weight;
}

/** The flux through a subface of a side with finer neighbours, from the fluxes through its `parts`. */
export function meanOverParts(slot: usize, side: i32, subface: i32, variable: i32, parts: f64[]): f64 {
  let mean = (1.0 / FACE_CHILDREN) * sumOf(FACE_CHILDREN, (part) => parts[part]);
  if (RADIAL > 0 && DIM > 1 && axisOf(side) === 1) {
    const areas = registers(2, (part) => {
      const place = 2 * subface + part;
      return subcellWeight(finerNeighbourOf(linkOf(slot, side), place / SUBCELLS), place, variable);
    });
    mean = mean + ((0.5 * (areas[1] - areas[0])) / (areas[1] + areas[0])) * (parts[1] - parts[0]);
    // The swirl's weights of the two parts do not add up to that of the whole.
    if (SWIRL && variable === SWIRLING) {
      const whole = subcellWeight(slot, subface, variable);
      mean = mean * ((0.5 * (areas[0] + areas[1])) / whole);
    }
  }
  return mean;
}

/** Scales the swirl in a family's subcells, which were split from the parent's `averages`, to keep its angular momentum. */
export function keepAngularMomentum(family: usize, averages: usize): void {
  if (!SWIRL) return;
  for (let holder = 0; holder < CELL_SUBCELLS; holder++) {
    const parts = registers(CHILDREN, (part) => {
      const places = eachAxis((axis) => 2 * placeOf(holder, axis, SUBCELLS, DIM) + halfOf(part, axis));
      const slot = item(family, 1 + sumOf(DIM, (axis) => (places[axis] / SUBCELLS) << axis));
      const subcell = sumOf(DIM, (axis) => (places[axis] % SUBCELLS) * power(SUBCELLS, axis));
      const at = subcellsOf(current(slot)) + SWIRLING * SUBCELL_PLANE + 8 * subcell;
      return { at, moment: subcellWeight(slot, subcell, SWIRLING) * load<f64>(at) };
    });
    const split = sumOf(FACE_CHILDREN, (row) => parts[2 * row].moment + parts[2 * row + 1].moment) / CHILDREN;
    const weight = subcellWeight(item(family, 0), holder, SWIRLING);
    const whole = weight * load<f64>(averages + 8 * holder, SWIRLING * SUBCELL_PLANE);
    if (split === 0) continue;
    for (let part = 0; part < unrolled(CHILDREN); part++) {
      store<f64>(parts[part].at, load<f64>(parts[part].at) * (whole / split));
    }
  }
}
