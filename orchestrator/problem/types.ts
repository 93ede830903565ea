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
  slope: "minmod" | "mc";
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

/** A validated problem with every default filled in: plain data, with the keys of a problem file. */
export interface Problem extends Discretisation {
  name: string;
  parameters: Record<string, number>;
}

/** One side of the domain, ready to evaluate. */
export type Side =
  | { kind: "outflow" | "wall" | "periodic" }
  | {
      kind: "prescribed";
      /** True when `at` does not depend on time. */
      steady: boolean;
      /** What holds at a point of the side. For "state" it writes a physical rho, u, v, p to `out`, or throws. */
      at(x: number, y: number, t: number, out: Float64Array): "outflow" | "wall" | "state";
    };

/** A problem's initial and boundary data, ready to evaluate. In 1D, y and v are 0. */
export interface Conditions {
  /** Writes a physical rho, u, v, p to `out`, or throws an `InputError`. */
  initial(x: number, y: number, out: Float64Array): void;
  /** Left and right, then bottom and top in 2D. */
  sides: Side[];
}
