import { AXES, radialPower } from "../../axes.js";
import { InputError } from "../../errors.js";
import { quote } from "../../problem/suggest.js";
import type { Problem } from "../../problem/types.js";
import { plainText } from "../../results/export-text.js";
import { systemOf } from "../../systems/index.js";
import { DENSITY, ENERGY, MOMENTUM } from "../../systems/state.js";

/** A field of a plotfile, which AMReX calls a component. */
export interface Component {
  name: string;
  /** From a grid's conserved variables and extras. */
  of(values: Float64Array[]): Float64Array;
}

/** The components of a problem's plotfile, under the names that yt knows, and then the extras of these names. */
export function componentsOf(problem: Problem, extras: string[]): Component[] {
  const { indices, tracers, firstTracer, hasEnergy } = systemOf(problem);
  // A momentum that the gas lacks is written as 0, because yt's derived fields need all three.
  const conserved = (variable: number) => (values: Float64Array[]) =>
    values[indices.indexOf(variable)] ?? new Float64Array(values[0].length);
  const perMass = (variable: number) => (values: Float64Array[]) => {
    const density = conserved(DENSITY)(values);
    return conserved(variable)(values).map((value, zone) => value / density[zone]);
  };
  // In a radial geometry, yt names the velocities after the right axes only if it reads them from the file.
  const velocityAxes = radialPower(problem.domain) ? AXES : [];
  const components = [
    { name: "density", of: conserved(DENSITY) },
    ...AXES.map((letter, axis) => ({ name: `${letter}mom`, of: conserved(MOMENTUM[axis]) })),
    ...(hasEnergy ? [{ name: "eden", of: conserved(ENERGY) }] : []),
    ...velocityAxes.map((letter, axis) => ({ name: `${letter}_velocity`, of: perMass(MOMENTUM[axis]) })),
    ...tracers.map((name, k) => ({ name, of: perMass(firstTracer + k) })),
    // ParaView's reader ends a name at a space.
    ...extras.map((name, k) => ({
      name: plainText(name).replace(/\s/g, ""),
      of: (values: Float64Array[]) => values[indices.length + k],
    })),
  ];
  const names = components.map(({ name }) => name);
  // yt takes these for velocities and for the temperature, whatever they hold.
  const claimed = ["Temp", ...AXES.flatMap((letter) => [`${letter}vel`, `${letter}_velocity`])];
  const clash =
    names.find((name, k) => names.indexOf(name) < k) ?? [...tracers, ...extras].find((name) => claimed.includes(name));
  if (clash) {
    throw new InputError(
      `the name ${quote(clash)} has another meaning in a plotfile, so a tracer or a field cannot have it. ` +
        "Rename it, or export to .vtu.",
    );
  }
  return components;
}
