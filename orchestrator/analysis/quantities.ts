import { entropyOf, internalEnergy, soundSpeed } from "../equations/gas.js";
import {
  DENSITY,
  newPlanarState,
  PLANAR_LENGTH,
  PRESSURE,
  type Variable,
  VELOCITY,
  variablesIn,
} from "../equations/state.js";
import { InputError } from "../errors.js";
import { didYouMean, listWords, quote } from "../problem/suggest.js";
import { type Field, newGradient } from "../results/field.js";
import type { Solution } from "../results/solution.js";
import type { Flow } from "./flow.js";
import { openResult } from "./reference.js";

export interface Quantity {
  name: string;
  /** For an axis or a colour bar. */
  label: string;
  /** Other names that users give it. */
  synonyms: string[];
  /** The variables that it reads, of those that the dimension has. */
  reads: Variable[];
  planar?: boolean;
  /** From rho, u, v, p, and where `differentiates` is set their derivatives along x, then along y. */
  of(state: Float64Array, gradient: Float64Array, gamma: number): number;
  differentiates?: boolean;
  /** Set where it needs gamma, which a table does not have. */
  thermal?: boolean;
  /** Set where 0 belongs in the middle of its colours. */
  signed?: boolean;
}

const [U, V] = VELOCITY;
/** Where the derivatives along y start in a gradient. */
const ALONG_Y = PLANAR_LENGTH;
// A 1D table has NaN for the velocity that it lacks.
const speedOf = (s: Float64Array) => Math.sqrt(s[U] * s[U] + (s[V] || 0) ** 2);

const QUANTITIES: Quantity[] = [
  { name: "rho", label: "density ρ", synonyms: ["density"], reads: ["rho"], of: (s) => s[DENSITY] },
  { name: "u", label: "velocity u", synonyms: ["velocity", "vx"], reads: ["u"], signed: true, of: (s) => s[U] },
  { name: "v", label: "velocity v", synonyms: ["vy"], reads: ["v"], planar: true, signed: true, of: (s) => s[V] },
  { name: "p", label: "pressure p", synonyms: ["pressure"], reads: ["p"], of: (s) => s[PRESSURE] },
  { name: "speed", label: "speed |u|", synonyms: [], reads: ["u", "v"], of: speedOf },
  {
    name: "mach",
    label: "Mach number",
    synonyms: [],
    reads: ["rho", "u", "v", "p"],
    thermal: true,
    of: (s, _, gamma) => speedOf(s) / soundSpeed(s, gamma),
  },
  {
    name: "internal-energy",
    label: "specific internal energy e",
    synonyms: ["e"],
    reads: ["rho", "p"],
    thermal: true,
    of: (s, _, gamma) => internalEnergy(s, gamma),
  },
  {
    name: "entropy",
    label: "entropy p / ρ^γ",
    synonyms: [],
    reads: ["rho", "p"],
    thermal: true,
    of: (s, _, gamma) => entropyOf(s, gamma),
  },
  {
    name: "vorticity",
    label: "vorticity ω",
    synonyms: [],
    reads: ["u", "v"],
    planar: true,
    differentiates: true,
    signed: true,
    of: (_, g) => g[V] - g[ALONG_Y + U],
  },
  {
    name: "baroclinic",
    label: "baroclinic term (∇ρ × ∇p) / ρ²",
    synonyms: [],
    reads: ["rho", "p"],
    planar: true,
    differentiates: true,
    signed: true,
    of: (s, g) => (g[DENSITY] * g[ALONG_Y + PRESSURE] - g[ALONG_Y + DENSITY] * g[PRESSURE]) / (s[DENSITY] * s[DENSITY]),
  },
  {
    name: "schlieren",
    label: "density gradient |∇ρ|",
    synonyms: [],
    reads: ["rho"],
    differentiates: true,
    of: (_, g) => Math.sqrt(g[DENSITY] * g[DENSITY] + g[ALONG_Y + DENSITY] * g[ALONG_Y + DENSITY]),
  },
];

export const QUANTITY_NAMES = QUANTITIES.map(({ name }) => name);

/** Whether a flow gives a quantity. `gamma` stands in for that of a flow without its own. */
export function gives(
  { dimension, variables, field }: Flow,
  quantity: Quantity,
  gamma = field?.problem.gamma,
): boolean {
  if ((quantity.planar && dimension === 1) || (quantity.differentiates && !field)) return false;
  if (quantity.thermal && gamma === undefined) return false;
  return quantity.reads.every((variable) => variables.includes(variable) || !variablesIn(dimension).includes(variable));
}

/** The quantity of this name, which the flow must have. */
export function quantityIn(flow: Flow, name: string): Quantity {
  const word = String(name).trim().toLowerCase();
  const quantity = QUANTITIES.find((entry) => entry.name === word || entry.synonyms.includes(word));
  if (quantity && gives(flow, quantity)) return quantity;
  const present = QUANTITIES.filter((entry) => gives(flow, entry));
  const names = present.map((entry) => entry.name);
  const hint = quantity ? "" : didYouMean(word, [...names, ...present.flatMap((entry) => entry.synonyms)]);
  const why = quantity?.planar && flow.dimension === 1 ? ": it is 1D" : "";
  throw new InputError(
    `${flow.name} has no field ${quote(String(name))}${why}. It has ${listWords(names, "and")}.${hint}`,
  );
}

/**
 * The polynomials' own derivatives. In a troubled cell, central differences over a subcell's width, which reach into
 * the next cell so that a jump on a face shows like any other.
 */
function gradientOf(
  { extent }: Flow,
  field: Field,
  state: Float64Array,
  out: Float64Array,
): (x: number, y: number) => void {
  const [behind, ahead] = [newPlanarState(), newPlanarState()];
  const subcells = 2 * field.degree + 1;
  const centreOf = (cell: number, axis: number, position: number) => {
    const offset = Math.round(((position - field.position(cell, axis)) / field.width(cell, axis)) * subcells);
    return field.position(cell, axis, Math.max(-field.degree, Math.min(field.degree, offset)) / subcells);
  };
  // The subcell's centre, while `state` and `out` are a troubled subcell's: neighbouring points share them.
  const centre = Float64Array.of(Number.NaN, 0);
  return (x, y) => {
    const cell = field.locate(x, y);
    if (!field.troubled[cell]) {
      centre[0] = Number.NaN;
      return void field.differentiate(x, y, cell, state, out);
    }
    const centreX = centreOf(cell, 0, x);
    const centreY = field.dimension === 2 ? centreOf(cell, 1, y) : 0;
    if (centreX === centre[0] && centreY === centre[1]) return;
    centre[0] = centreX;
    centre[1] = centreY;
    field.at(centreX, centreY, state, cell);
    for (let axis = 0; axis < field.dimension; axis++) {
      const step = field.width(cell, axis) / subcells;
      const back = centre[axis] - step > extent[2 * axis] ? step : 0;
      const forth = centre[axis] + step < extent[2 * axis + 1] ? step : 0;
      field.at(centre[0] - (1 - axis) * back, centre[1] - axis * back, behind);
      field.at(centre[0] + (1 - axis) * forth, centre[1] + axis * forth, ahead);
      for (let k = 0; k < PLANAR_LENGTH; k++) out[PLANAR_LENGTH * axis + k] = (ahead[k] - behind[k]) / (back + forth);
    }
  };
}

/** A quantity of a flow as a function of position. */
export function probe(flow: Flow, quantity: Quantity, gamma = flow.field?.problem.gamma ?? Number.NaN) {
  const [state, gradient] = [newPlanarState(), newGradient()];
  const differentiate = quantity.differentiates && flow.field && gradientOf(flow, flow.field, state, gradient);
  return (x: number, y = 0): number => {
    if (differentiate) differentiate(x, y);
    else flow.at(x, y, state);
    return quantity.of(state, gradient, gamma);
  };
}

/** A variable or a derived quantity, such as "vorticity" or "baroclinic", as a function of position. */
export function quantityOf(solution: Field | Solution | string, name: string): (x: number, y?: number) => number {
  const flow = openResult(solution);
  return probe(flow, quantityIn(flow, name));
}
