// Means over shells. Each cell is integrated in polar coordinates about the centre, between the exact angles at which
// a sphere enters and leaves it. So no shell is empty, however thin, and a round flow has no noise from the grid.

import { AXES, radialPower } from "../axes.js";
import { InputError } from "../errors.js";
import type { Reader, Rows } from "../export/rows.js";
import type { Field } from "../results/field.js";
import { radialFactor } from "../results/points.js";
import { type Box, checkCentre, type Flow } from "./flow.js";
import { forEachPiece, ruleOf } from "./pieces.js";

const MOST_SHELLS = 1e6;

/**
 * The quadrature aims at `POINTS` points in the whole domain. Along each axis, it keeps the number of points for each
 * node of the solution within `DENSITY`.
 */
const POINTS = 2e6;
const DENSITY = { least: 0.6, most: 4 };

/** The part of a box on one side of the centre along each axis, as distances from it. */
interface Orthant {
  near: number[];
  far: number[];
  signs: number[];
}

function orthantsOf(box: Box, centre: number[]): Orthant[] {
  let parts: Orthant[] = [{ near: [], far: [], signs: [] }];
  for (const [axis, middle] of centre.entries()) {
    const [low, high] = [box[2 * axis] - middle, box[2 * axis + 1] - middle];
    const sides = [
      [Math.max(0, low), high, 1],
      [Math.max(0, -high), -low, -1],
    ].filter(([from, to]) => to > from);
    parts = parts.flatMap(({ near, far, signs }) =>
      sides.map(([from, to, sign]) => ({ near: [...near, from], far: [...far, to], signs: [...signs, sign] })),
    );
  }
  return parts;
}

/** Visits the points of a Gauss rule over an interval. The rule has a point for each `spacing`, and about one more. */
function forEachStep(from: number, to: number, spacing: number, visit: (at: number, weight: number) => void): void {
  if (!(to > from)) return;
  const { nodes, weights } = ruleOf(Math.ceil((to - from) / spacing + 0.75));
  for (let k = 0; k < nodes.length; k++) visit(from + nodes[k] * (to - from), weights[k] * (to - from));
}

type Visitor = (a: number, b: number, c: number, weight: number) => void;

/**
 * Visits quadrature points on the part of a sphere that lies in an orthant. Their weights sum to that part's area.
 * In 2D the sphere is a circle, and in 1D a point.
 */
function forEachOnSphere({ near, far }: Orthant, radius: number, spacing: number, visit: Visitor): void {
  const ring = (across: number, c: number, area: number) => {
    const from = Math.max(Math.acos(Math.min(1, far[0] / across)), Math.asin(Math.min(1, near[1] / across)));
    const to = Math.min(Math.acos(Math.min(1, near[0] / across)), Math.asin(Math.min(1, far[1] / across)));
    forEachStep(from, to, spacing / across, (angle, step) =>
      visit(across * Math.cos(angle), across * Math.sin(angle), c, area * step),
    );
  };
  const rest = (a: number, b = 0) => Math.sqrt(Math.max(0, radius * radius - a * a - b * b));
  if (near.length === 1) visit(radius, 0, 0, 1);
  else if (near.length === 2) ring(radius, 0, radius);
  else {
    const [from, to] = [Math.max(near[2], rest(far[0], far[1])), Math.min(far[2], rest(near[0], near[1]))];
    const [low, high] = [from, to].map((height) => Math.asin(Math.min(1, height / radius)));
    forEachStep(low, high, spacing / radius, (latitude, step) => {
      const across = radius * Math.cos(latitude);
      ring(across, radius * Math.sin(latitude), across * radius * step);
    });
  }
}

/** Visits each cell, or in 1D each subcell, with the number of quadrature points that it needs along an axis. */
function forEachPart(flow: Flow & { field: Field }, visit: (box: Box, points: number) => void): void {
  const { field, dimension } = flow;
  if (dimension === 1) {
    forEachPiece([flow], flow.extent, 1, (box) => visit(box, field.degree + 1));
    return;
  }
  const density = Math.max(DENSITY.least, Math.min(DENSITY.most, (POINTS / field.rho.length) ** (1 / dimension)));
  for (let cell = 0; cell < field.cellCount; cell++) {
    const box = AXES.flatMap((_, axis) => [field.position(cell, axis, -0.5), field.position(cell, axis, 0.5)]);
    visit(box as Box, density * field.points(cell).offsets.length);
  }
}

/**
 * The means of a reader's columns, by true volume, over `count` equally thick shells that reach from the domain's nearest
 * point to its farthest. If the columns include the velocity, the mean outward velocity is added as a last column.
 */
export function shellMeans(
  flow: Flow & { field: Field },
  centre: number[],
  count: number,
  { names, read }: Reader,
): Rows {
  const { dimension, extent, field } = flow;
  checkCentre(centre, field);
  if (count > MOST_SHELLS) throw new InputError(`points asks for ${count} shells. The limit is ${MOST_SHELLS}.`);
  const whole = orthantsOf(extent, centre);
  const start = Math.min(...whole.map(({ near }) => Math.hypot(...near)));
  const thickness = (Math.max(...whole.map(({ far }) => Math.hypot(...far))) - start) / count;
  const power = radialPower(field.problem.domain);
  const velocity = names.indexOf("u");
  const values = new Float64Array(names.length + (velocity >= 0 ? 1 : 0));
  const [sums, volumes] = [new Float64Array(count * values.length), new Float64Array(count)];
  const [x0, y0 = 0, z0 = 0] = centre;

  function addShell(orthant: Orthant, shell: number, radius: number, step: number, spacing: number): void {
    const [signX, signY = 0, signZ = 0] = orthant.signs;
    forEachOnSphere(orthant, radius, spacing, (a, b, c, area) => {
      read(x0 + signX * a, y0 + signY * b, z0 + signZ * c, values, 0);
      if (velocity >= 0) {
        const alongY = dimension > 1 ? signY * b * values[velocity + 1] : 0;
        const alongZ = dimension > 2 ? signZ * c * values[velocity + 2] : 0;
        values[names.length] = (signX * a * values[velocity] + alongY + alongZ) / radius;
      }
      const volume = area * step * radialFactor(power, x0 + signX * a);
      volumes[shell] += volume;
      for (let k = 0; k < values.length; k++) sums[shell * values.length + k] += volume * values[k];
    });
  }

  forEachPart(flow, (box, points) => {
    const spacing = Math.hypot(box[1] - box[0], box[3] - box[2], box[5] - box[4]) / points;
    for (const orthant of orthantsOf(box, centre)) {
      const [near, far] = [Math.hypot(...orthant.near), Math.hypot(...orthant.far)];
      for (
        let shell = Math.max(0, Math.floor((near - start) / thickness));
        shell < count && start + shell * thickness < far;
        shell++
      ) {
        const [from, to] = [Math.max(near, start + shell * thickness), Math.min(far, start + (shell + 1) * thickness)];
        forEachStep(from, to, spacing, (radius, step) => addShell(orthant, shell, radius, step, spacing));
      }
    }
  });
  return {
    names: ["r", ...names, "radial-velocity"].slice(0, 1 + values.length),
    count,
    at: (shell) => [
      start + (shell + 0.5) * thickness,
      ...values.map((_, k) => sums[shell * values.length + k] / volumes[shell]),
    ],
  };
}
