import { radialPower } from "../axes.js";
import { InputError } from "../errors.js";
import type { Field } from "../results/field.js";
import { VELOCITY, VELOCITY_NAMES } from "../systems/state.js";
import { boxOf, checkCentre, describePosition, evenSpacing, type Flow, powerOf } from "./flow.js";

/** The power of the distance in the volume of a shell about a point of a result's mesh, or of its axis. */
export const shellPower = ({ dimension, problem }: Field): number => dimension - 1 + radialPower(problem.domain);

/**
 * A 1D flow laid about a centre in a result's domain: its x is the distance from there, and its u points outwards.
 * On a plane, the swirl of a cylindrical flow turns anticlockwise.
 */
export function flowAbout(line: Flow, centre: number[], field: Field): Flow {
  const { dimension } = field;
  checkCentre(centre, field);
  if (line.dimension > 1) throw new InputError(`a radial reference is 1D, and ${line.name} is ${line.dimension}D.`);
  const extent = boxOf(field.problem.domain);
  const velocities = VELOCITY_NAMES.slice(0, dimension);
  const isPlane = dimension === 2 && radialPower(field.problem.domain) === 0;
  const swirls = isPlane && powerOf(line) === 1 && line.variables.includes("w");
  const [x0, y0 = 0, z0 = 0] = centre;
  const [U, V, W] = VELOCITY;
  // Beyond its ends a result gives its nearest state, so its range is checked here. A table checks its own.
  const [least, greatest] = line.field ? line.extent : [0, Number.POSITIVE_INFINITY];
  return {
    name: line.name,
    dimension,
    variables: line.variables.flatMap((name) => (name === "u" ? velocities : name === "v" || name === "w" ? [] : name)),
    problem: line.problem,
    time: line.time,
    extent,
    profile: line,
    spacing: evenSpacing(extent),
    cut: () => undefined,
    at(x, y, z, out) {
      const radius = Math.sqrt((x - x0) ** 2 + (y - y0) ** 2 + (z - z0) ** 2);
      if (radius < least * (1 - 1e-12) || radius > greatest * (1 + 1e-12)) {
        const [from, to] = [least, greatest].map(describePosition);
        throw new InputError(
          `${line.name} spans the radii from ${from} to ${to}, and the result reaches beyond. Give a window within them.`,
        );
      }
      line.at(radius, 0, 0, out);
      const rate = radius > 0 ? out[U] / radius : 0;
      const spin = swirls && radius > 0 ? out[W] / radius : 0;
      out[U] = rate * (x - x0) - spin * (y - y0);
      out[V] = rate * (y - y0) + spin * (x - x0);
      out[W] = rate * (z - z0);
    },
  };
}
