import { AXES, dimensionOf, radialPower } from "../axes.js";
import { InputError } from "../errors.js";
import { keeps, passedOver } from "../problem/conditions/pressure.js";
import { type StateSource, toFraction } from "../problem/conditions/source.js";
import type { Extent } from "../problem/expression/term.js";
import { filePath } from "../problem/files.js";
import { locatorOf } from "../problem/keys.js";
import { columnsAt } from "../problem/schema/columns.js";
import { valueAt } from "../problem/schema/document.js";
import { hiddenGasConstant, velocitiesAcross } from "../problem/schema/states.js";
import { listWords, quote } from "../problem/suggest.js";
import type { StateTable } from "../problem/tables/table.js";
import type { InitialBlock, Problem } from "../problem/types.js";
import { systemOf } from "../systems/index.js";
import { newState, VELOCITY_NAMES } from "../systems/state.js";
import type { System } from "../systems/system.js";
import { Field } from "./field.js";
import { otherGas, otherGeometry } from "./solution.js";
import { isPlainTable, openTable } from "./tables.js";

/** A result, or a table with all that it has to say of itself. */
interface Opened extends Partial<Omit<StateTable, "columns">> {
  dimension: StateTable["dimension"];
  at: StateSource;
  /** The values of each variable. */
  columns: Partial<Record<string, Float64Array>>;
  /** That of a result. */
  problem?: Problem;
}

interface Given {
  block: InitialBlock;
  source?: Opened;
}

/** The faces of the subcells of each troubled cell that reaches into an extent, along each axis. */
function subcellFaces(field: Field, { low, high }: Extent): number[][] {
  const faces: number[][] = Array.from({ length: field.dimension }, () => []);
  const subcells = 2 * field.degree + 1;
  for (const cell of field.cellsIn(low, high)) {
    for (let k = 0; field.troubled[cell] && k <= subcells; k++) {
      for (const [axis, list] of faces.entries()) list.push(field.position(cell, axis, k / subcells - 0.5));
    }
  }
  return faces;
}

/** Variables go by name, and those that the result lacks are 0. */
function openResult(path: string, { names, firstTracer }: System): Opened {
  const field = new Field(path);
  const { domain } = field.problem;
  const within = (position: number, span?: [number, number]) =>
    !span || Math.max(span[0] - position, position - span[1]) <= 1e-12 * (span[1] - span[0]);
  const state = newState(field.system);
  const origins = names.map((name) => field.system.names.indexOf(name));

  const at: StateSource = (x, y, z, out) => {
    if (!within(x, domain.x) || !within(y, domain.y) || !within(z, domain.z)) return false;
    field.stateAt(x, y, z, state);
    for (let k = 0; k < out.length; k++) out[k] = origins[k] < 0 ? 0 : state[origins[k]];
    for (let k = firstTracer; k < out.length; k++) out[k] = toFraction(out[k]);
    return true;
  };
  // In 1D the mesh can afford to treat each step between subcells as a jump, so it needs neither of these.
  if (domain.y) at.grain = (x, y, z) => field.width(field.locate(x, y, z), 0) / (2 * field.degree + 1);
  if (domain.y) at.steps = (extent) => subcellFaces(field, extent);
  return { dimension: field.dimension, problem: field.problem, columns: field.variables, at };
}

function open({ columns }: InitialBlock, index: number, path: string, problem: Problem, place: () => string): Opened {
  const { domain } = problem;
  const system = systemOf(problem);
  const { dimension, tracers } = system;
  const options = {
    vacuum: false,
    dimension,
    tracers,
    ...columnsAt(problem, ["initial", index]),
    across: velocitiesAcross(domain),
    geometry: domain.geometry,
  };
  if (isPlainTable(path)) return openTable(path, options);
  if (columns) throw new InputError(`${place()}: ${path} is a result, which names its own columns. Remove "columns".`);
  return openResult(path, system);
}

/** What a block loses or changes of the earlier problem whose result it reads. */
function differences({ file = "", p, T }: InitialBlock, earlier: Problem, problem: Problem): string[] {
  const clash = (p ?? T) === undefined && otherGas(file, earlier, "this problem", problem);
  const effect = systemOf(problem).hasEnergy
    ? "Its pressure is kept, so its energy changes."
    : "Its density is kept, so its pressure changes.";
  const reshaped = otherGeometry(file, earlier.domain, "this problem", problem.domain);
  const lost = (earlier.tracers ?? []).filter((name) => !problem.tracers?.includes(name));
  return [
    clash && `${clash} ${effect}`,
    reshaped && `${reshaped} Its states keep their x, so their mass changes.`,
    lost.length > 0 &&
      `${file} has tracers that this problem does not declare. These are passed over: ${listWords(lost.map(quote), "and")}.`,
  ].filter((message) => typeof message === "string");
}

/** Warns if a tracer has no column while other columns are passed over, since one of those may be the tracer. */
function unreadTracers(
  block: InitialBlock,
  { variables = [], passedOver = [] }: Opened,
  { tracers }: System,
): string[] {
  const absent = tracers.filter((name) => !variables.includes(name) && block.tracers?.[name] === undefined);
  if (absent.length === 0 || passedOver.length === 0) return [];
  const [names, others] = [absent, passedOver.slice(0, 12)].map((list) => listWords(list.map(quote), "and"));
  return [`${block.file} has no column for ${names}, which it gives as 0. These are passed over: ${others}.`];
}

/** What becomes of a table's p or T, where that is not what its block asks for. `earlier` are the blocks before it. */
function unreadPressure(
  block: InitialBlock,
  { columns, unread }: Opened,
  problem: Problem,
  earlier: Given[],
): string[] {
  const system = systemOf(problem);
  const { rho, p, T } = columns;
  if ((block.p ?? block.T) !== undefined) return [];
  if (!system.hasEnergy) {
    const isKept = (p ?? T)?.every((value, row) => keeps(system, rho?.[row] ?? 1, value, !p)) ?? true;
    return isKept ? [] : [passedOver(`the column ${p ? "p" : "T"} of ${block.file}`, system)];
  }
  if (valueAt(block, ["columns", "T"]) !== undefined) return [];
  const owner = earlier.findIndex(({ block, source }) => (block.p ?? source?.columns.p) !== undefined);
  const hidden = T && hiddenGasConstant(problem);
  if (hidden && owner < 0) {
    const fault = `the column T of ${block.file} needs the gas constant, and ${hidden}`;
    // Later blocks may give p everywhere, and the column is then never used.
    const later = (problem.initial as InitialBlock[]).slice(earlier.length + 1);
    if (later.some((other) => (other.p ?? other.file) !== undefined)) return [fault];
    throw new InputError(fault);
  }
  if (T && owner >= 0) {
    return [
      `the column T of ${block.file} is passed over wherever block ${owner + 1} gives p. For it to count, give T there.`,
    ];
  }
  return unread?.T && owner < 0 ? [unread.T] : [];
}

/** The velocities across the axes that a file gives its block, and warnings of those that the gas cannot carry. */
function velocitiesIn(block: InitialBlock, { columns, unread = {} }: Opened, { domain }: Problem) {
  const names = VELOCITY_NAMES.slice(dimensionOf(domain)).filter((name) => block[name] === undefined);
  const given = names.filter((name) => columns[name]?.some(Boolean));
  const carried = given.filter((name) => velocitiesAcross(domain).includes(name));
  const lost = given
    .filter((name) => !carried.includes(name))
    .map((name) => `${block.file}: its ${name} is passed over. The gas of a sphere moves along the radius alone.`);
  return { carried, warnings: [...lost, ...names.flatMap((name) => unread[name] ?? [])] };
}

/** Reads the file of each initial block that has one. A file holds all along the axes that it lacks. */
export function openSources(problem: Problem, warn?: (message: string) => void): (StateSource | undefined)[] {
  const blocks = Array.isArray(problem.initial) ? problem.initial : [];
  const system = systemOf(problem);
  const { dimension } = system;
  const opened = new Map<string, Opened>();
  const warnings = new Set<string>();
  const given = blocks.map((block): Given => ({ block }));
  const sources = blocks.map((block, i) => {
    const { file, columns } = block;
    if (file === undefined) return undefined;
    const place = () => locatorOf(problem)(["initial", i, "file"]);
    const key = JSON.stringify([file, columns]);
    const source = opened.get(key) ?? open(block, i, filePath(file), problem, place);
    opened.set(key, source);
    given[i].source = source;
    if (source.dimension > dimension) {
      const axes = listWords(AXES.slice(dimension, source.dimension), "and");
      const mustBeFlat = radialPower(problem.domain) + source.dimension > 3;
      const advice = `Add ${axes} to [domain]${mustBeFlat ? ", and change its geometry" : ""}.`;
      throw new InputError(`${place()}: ${file} is ${source.dimension}D, and this problem is ${dimension}D. ${advice}`);
    }
    // What the block gives itself is not taken from the file.
    if (VELOCITY_NAMES.slice(0, dimension).every((name) => block[name] === undefined))
      for (const warning of source.warnings ?? []) warnings.add(warning);
    const messages = source.problem
      ? differences(block, source.problem, problem)
      : [...unreadTracers(block, source, system), ...unreadPressure(block, source, problem, given.slice(0, i))];
    for (const message of messages) warnings.add(`${place()}: ${message}`);
    const across = velocitiesIn(block, source, problem);
    for (const warning of across.warnings) warnings.add(warning);
    source.at.velocities = [...(source.at.velocities ?? []), ...across.carried];
    return source.at;
  });
  for (const warning of warnings) warn?.(warning);
  return sources;
}
