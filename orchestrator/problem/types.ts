import type { GeometryName, SideName } from "../axes.js";
import type { PlanarVariable, Variable } from "../systems/state.js";
import type { TimeEdges } from "./conditions/edges.js";
import type { Patch } from "./conditions/patch.js";

export type { SideName, Variable };

/** A number, or an expression in the coordinates, t and the parameters. */
export type Value = number | string;

export interface Domain {
  /** Cartesian when absent. In the others, x is the radius. */
  geometry?: GeometryName;
  x: [number, number];
  /** Absent in 1D. */
  y?: [number, number];
  /** Present in 3D. */
  z?: [number, number];
}

/** A box that stays refined to `level` at least. An absent axis spans the domain. */
export interface RefinedRegion {
  x?: [number, number];
  y?: [number, number];
  z?: [number, number];
  level: number;
}

export interface Mesh {
  /** Base cells along each axis. */
  cells: number[];
  /** How many times a base cell may be halved, 0 to 20. */
  levels: number;
  /** A cell is refined where its indicator exceeds this. */
  tolerance: number;
  /** False keeps the mesh fixed, refined in the `refine` regions alone. */
  adapt: boolean;
  refine: RefinedRegion[];
}

export interface Scheme {
  degree: number;
  flux: "rusanov" | "hllc";
  slope: "minmod" | "mc" | "thinc";
  detector: "shock-aware" | "strict" | "positivity";
  cfl: number;
  /** Iterations of the predictor, 1 to 10. Each gains one order in time. */
  sweeps: number;
}

export interface Gravity {
  /** An expression in the coordinates. The acceleration is minus its gradient. */
  potential: Value;
}

/** For each quantity, an expression in the headings of a table and the names of the problem. */
export type ColumnExpressions = Record<string, string>;

/** The names of all the columns of a table of states, or expressions that choose among them. */
export type TableColumns = string[] | ColumnExpressions;

/** The gas loses energy at the rate rho² Λ(T), per volume and time. */
export interface Cooling {
  /** An expression in T, or else a `file` with the columns T and the function. */
  function?: Value;
  file?: string;
  /** The file's columns of T and the function, each by its number from 1 or its heading; or expressions for both. */
  columns?: (number | string)[] | ColumnExpressions;
  /** Both columns of the file are log10. */
  log?: boolean;
  /** Multiplies the function. */
  scale?: number;
  /** The temperature where cooling stops. */
  floor?: number;
  /**
   * The rows of T and the function that a run has read from `file`. They are stored so that it resumes without the
   * file.
   */
  table?: number[][];
  /**
   * The lowest initial temperature. A run stores it if the floor is not given, since the default floor follows from it.
   */
  coldest?: number;
}

/** From `from` up to the next piece, the cooling function with its scale is `rate * (T / from) ** power`. */
export interface CoolingPiece {
  from: number;
  rate: number;
  power: number;
}

/** What a run records as it goes. */
export interface History {
  /** The time between rows. By default, each base step. */
  every?: number;
  /** Expressions in the state, to integrate over the domain. */
  integrals?: Record<string, Value>;
  /** Points, with a coordinate for each axis. */
  probes?: Record<string, number[]>;
}

/** What the solver reads of a problem, beside its `Conditions`. */
export interface Discretisation {
  gamma: number;
  /** Makes the gas isothermal, with p = rho c² and gamma = 1. */
  sound_speed?: number;
  /** T = p / (rho * gas_constant). It is 1 when absent. */
  gas_constant?: number;
  /** The velocities that the gas carries. It is absent where those are just the ones along the domain's axes. */
  velocities?: ("u" | "v" | "w")[];
  /** The names of the mass fractions that move with the gas. */
  tracers?: string[];
  gravity?: Gravity;
  cooling?: Cooling;
  t_end: number;
  domain: Domain;
  mesh: Mesh;
  scheme: Scheme;
}

export type BoundaryKind = "outflow" | "wall" | "periodic" | "inflow" | "axis";

/** Density, velocity, pressure and the tracers' fractions, each a number or an expression. */
export interface StateValues extends Partial<Record<Variable, Value>> {
  /** The temperature, in place of `p`, which is then rho * gas_constant * T. */
  T?: Value;
  tracers?: Record<string, Value>;
}

/** A block with `rho` and `p` or `T`, or with a `file`, is a whole state. Any other changes only what it names. */
export interface InitialBlock<Columns = string[]> extends StateValues {
  where?: Value;
  /** A table or an earlier result. */
  file?: string;
  /**
   * The names of a table's columns, in place of its header. It may also be `ColumnExpressions`. A `Problem`'s type leaves
   * those out, so that programs which read the list still compile.
   */
  columns?: Columns;
}

export interface InitialState extends Partial<Record<Variable, number>> {
  rho: number;
  p: number;
  tracers?: Record<string, number | undefined>;
}

/** A state without its pressure, which follows from `T` or from the system. */
export interface StateWithoutPressure extends Omit<InitialState, "p"> {
  T?: number;
}

/** Initial data as code. In 1D, y is 0. Only a 3D problem passes z. */
// biome-ignore lint/suspicious/noExplicitAny: a function that needs its z, and a call without one, must both compile
export type InitialFunction = (x: number, y: number, z?: any) => InitialState;

/** What a problem accepts as code: an `InitialFunction`, or one whose states have no `p`. */
export type InitialCode = (...point: Parameters<InitialFunction>) => InitialState | StateWithoutPressure;

/** A part of a side: a `kind`, or a state. Later segments override earlier ones. */
export interface BoundarySegment extends StateValues {
  where?: Value;
  kind?: BoundaryKind;
}

export type Boundary = BoundaryKind | BoundarySegment[];

/** What errors are measured against: expressions, `exact`, or a `file` with its `time`. */
export interface SolutionSettings<Columns = string[]> extends StateValues {
  exact?: "riemann";
  /** An absolute path, or "aderdg:NAME" for a table that ships in the package. */
  file?: string;
  /** As in an initial block. */
  columns?: Columns;
  time?: number;
  /** The centre about which a 1D file lies: its x is the distance from there. */
  radial?: number[];
}

/** A validated problem with every default filled in: plain data, with the keys of a problem file. */
export interface Problem extends Discretisation {
  format: number;
  name: string;
  description?: string;
  parameters: Record<string, number>;
  /** Named expressions in x, y and t. */
  definitions?: Record<string, Value>;
  boundary: { left: Boundary; right: Boundary; bottom?: Boundary; top?: Boundary; back?: Boundary; front?: Boundary };
  /** A stored problem says "function" where its initial data were code. */
  initial: InitialBlock[] | InitialFunction | "function";
  solution?: SolutionSettings;
  history?: History;
  presets?: Record<string, Record<string, unknown>>;
  /** Settings that follow from others, by dotted key: what was written, if anything, and the value that it gave. */
  derived?: Record<string, { from?: Value; value: number }>;
  /** Rows of a place and a state on each inflow side, stored when the initial data are a function or a file. */
  inflow?: Partial<Record<SideName, number[][]>>;
}

type Interval = Value[];
type BoundaryInput = string | BoundarySegment | (string | BoundarySegment)[];

/** A problem as a user writes it: the keys of a problem file. Every `Problem` is one. */
export interface ProblemInput
  extends Partial<Pick<Problem, "format" | "name" | "description" | "definitions" | "presets" | "velocities">> {
  gamma?: Value;
  sound_speed?: Value;
  gas_constant?: Value;
  tracers?: string[];
  gravity?: Gravity;
  cooling?: Omit<Cooling, "scale" | "floor"> & { scale?: Value; floor?: Value };
  history?: Pick<History, "integrals"> & { every?: Value; probes?: Record<string, Value | Value[]> };
  t_end: Value;
  parameters?: Record<string, Value>;
  domain: { geometry?: GeometryName; x: Interval; y?: Interval; z?: Interval };
  boundary: string | Partial<Record<SideName, BoundaryInput>>;
  initial: InitialBlock<TableColumns> | InitialBlock<TableColumns>[] | InitialCode | "function";
  mesh: Partial<Pick<Mesh, "levels" | "tolerance" | "adapt">> & {
    cells: number | number[];
    refine?: { x?: Interval; y?: Interval; z?: Interval; level?: number }[];
  };
  scheme?: Partial<Scheme>;
  solution?: SolutionSettings<TableColumns>;
}

/** Changes to a problem. The named settings override `set`, which overrides the preset, which overrides the problem. */
export interface Overrides {
  preset?: string;
  /** Parameters and dotted keys: `{ p0: 0.5, "mesh.levels": 3 }` or `["p0=0.5", "mesh.levels=3"]`. */
  set?: Record<string, unknown> | string[];
  degree?: number;
  /** 100, [50, 25] or "50x25". One number serves every axis. */
  cells?: number | number[] | string;
  levels?: number;
  tEnd?: number;
  cfl?: number;
  flux?: Scheme["flux"];
  slope?: Scheme["slope"];
  detector?: Scheme["detector"];
}

/** A problem's `[solution]`, ready to evaluate. */
export type KnownSolution =
  | {
      kind: "expressions";
      /** Those that the problem gives. */
      variables: string[];
      /** Writes a state to `out`, with NaN for the variables that the problem does not give. */
      at(x: number, y: number, z: number, t: number, out: Float64Array): void;
    }
  | {
      kind: "riemann";
      /** The axis that crosses the jump: 0 is x. The states' velocities are along x, y and z whichever it is. */
      axis: 0 | 1 | 2;
      position: number;
      left: Record<PlanarVariable, number> & { w?: number };
      right: Record<PlanarVariable, number> & { w?: number };
    }
  | {
      kind: "file";
      /** The absolute path of a CSV table or an Arrow result. */
      path: string;
      time: number;
    };

/** One side of the domain, ready to evaluate. */
export type Side = { kind: "outflow" | "wall" | "periodic" } | { kind: "prescribed"; patch: Patch; edges: TimeEdges };

/** A problem's initial and boundary data, ready to evaluate. An absent axis has 0 for its coordinate and velocity. */
export interface Conditions {
  /** Writes a physical state, tracers and all, to `out`, or throws an `InputError`. */
  initial(x: number, y: number, z: number, out: Float64Array): void;
  /** The same data, with bounds on them over the domain. */
  initialPatch: Patch;
  /** In the order of `SIDE_NAMES`, two for each axis. The axis of a radial geometry is a wall. */
  sides: Side[];
  /** Throws an `InputError` where it is not finite. */
  potential?: (x: number, y: number, z: number) => number;
  /** In rising order of T. Cooling stops at the first `from`, and the last piece goes on for ever. */
  cooling?: CoolingPiece[];
}
