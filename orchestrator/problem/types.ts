import type { SideName } from "../equations/axes.js";
import type { Variable } from "../equations/state.js";
import type { TimeEdges } from "./edges.js";
import type { Patch } from "./patch.js";

export type { SideName, Variable };

/** A number, or an expression in x, y, t and the parameters. */
export type Value = number | string;

export interface Domain {
  x: [number, number];
  /** Absent in 1D. */
  y?: [number, number];
}

/** A box that stays refined to `level` at least. An absent axis spans the domain. */
export interface RefinedRegion {
  x?: [number, number];
  y?: [number, number];
  level: number;
}

export interface Mesh {
  /** Base cells along each axis: one entry in 1D, two in 2D. */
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
  /** Orders in time that the predictor gains, 1 to 10. */
  sweeps: number;
}

/** What the solver reads of a problem, beside its `Conditions`. */
export interface Discretisation {
  gamma: number;
  t_end: number;
  domain: Domain;
  mesh: Mesh;
  scheme: Scheme;
}

export type BoundaryKind = "outflow" | "wall" | "periodic" | "inflow";

/** Density, velocity and pressure, each a number or an expression. */
export type StateValues = Partial<Record<Variable, Value>>;

/** With `rho` and `p`, or a `file`, a whole state whose velocity is 0 by default. Else it changes what it names. */
export interface InitialBlock extends StateValues {
  where?: Value;
  /** A table or an earlier result. */
  file?: string;
  /** The names of a table's columns, in place of its header. */
  columns?: string[];
}

/** Initial data as code. In 1D, y is 0. */
export type InitialFunction = (x: number, y: number) => { rho: number; u?: number; v?: number; p: number };

/** A part of a side: a `kind`, or a state. Later segments override earlier ones. */
export interface BoundarySegment extends StateValues {
  where?: Value;
  kind?: BoundaryKind;
}

export type Boundary = BoundaryKind | BoundarySegment[];

/** What errors are measured against: expressions, `exact`, or a `file` with its `time`. */
export interface SolutionSettings extends StateValues {
  exact?: "riemann";
  /** An absolute path, or "aderdg:NAME" for a table that ships in the package. */
  file?: string;
  columns?: string[];
  time?: number;
}

/** A validated problem with every default filled in: plain data, with the keys of a problem file. */
export interface Problem extends Discretisation {
  format: number;
  name: string;
  description?: string;
  parameters: Record<string, number>;
  /** Named expressions in x, y and t. */
  definitions?: Record<string, Value>;
  boundary: { left: Boundary; right: Boundary; bottom?: Boundary; top?: Boundary };
  /** A stored problem says "function" where its initial data were code. */
  initial: InitialBlock[] | InitialFunction | "function";
  solution?: SolutionSettings;
  presets?: Record<string, Record<string, unknown>>;
  /** Settings that follow from others, by dotted key: what was written, if anything, and the value that it gave. */
  derived?: Record<string, { from?: Value; value: number }>;
  /** Rows of position, rho, u, v and p along each inflow side, stored when the initial data are a function or a file. */
  inflow?: Partial<Record<SideName, number[][]>>;
}

type Interval = Value[];
type BoundaryInput = string | BoundarySegment | (string | BoundarySegment)[];

/** A problem as a user writes it: the keys of a problem file. Every `Problem` is one. */
export interface ProblemInput
  extends Partial<Pick<Problem, "format" | "name" | "description" | "definitions" | "presets">> {
  gamma?: Value;
  t_end: Value;
  parameters?: Record<string, Value>;
  domain: { x: Interval; y?: Interval };
  boundary: string | Partial<Record<SideName, BoundaryInput>>;
  initial: InitialBlock | Problem["initial"];
  mesh: Partial<Pick<Mesh, "levels" | "tolerance" | "adapt">> & {
    cells: number | number[];
    refine?: { x?: Interval; y?: Interval; level?: number }[];
  };
  scheme?: Partial<Scheme>;
  solution?: SolutionSettings;
}

/** Changes to a problem. The named settings override `set`, which overrides the preset, which overrides the problem. */
export interface Overrides {
  preset?: string;
  /** Parameters and dotted keys: `{ p0: 0.5, "mesh.levels": 3 }` or `["p0=0.5", "mesh.levels=3"]`. */
  set?: Record<string, unknown> | string[];
  degree?: number;
  /** 100, [50, 25] or "50x25". In 2D, one number serves both axes. */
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
      variables: Variable[];
      /** Writes rho, u, v, p to `out`, with NaN for those that the problem does not give. */
      at(x: number, y: number, t: number, out: Float64Array): void;
    }
  | {
      kind: "riemann";
      /** The axis that crosses the jump: 0 is x. The states' u and v are along x and y whichever it is. */
      axis: 0 | 1;
      position: number;
      left: Record<Variable, number>;
      right: Record<Variable, number>;
    }
  | {
      kind: "file";
      /** The absolute path of a CSV table or an Arrow result. */
      path: string;
      time: number;
    };

/** One side of the domain, ready to evaluate. */
export type Side = { kind: "outflow" | "wall" | "periodic" } | { kind: "prescribed"; patch: Patch; edges: TimeEdges };

/** A problem's initial and boundary data, ready to evaluate. In 1D, y and v are 0. */
export interface Conditions {
  /** Writes a physical rho, u, v, p to `out`, or throws an `InputError`. */
  initial(x: number, y: number, out: Float64Array): void;
  /** The same data, with what is known of them over a box. */
  initialPatch: Patch;
  /** Left and right, then bottom and top in 2D. */
  sides: Side[];
}
