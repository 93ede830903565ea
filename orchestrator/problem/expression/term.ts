import { AXES } from "../../axes.js";
import { type Formula, type Operator, REMEMBER, TRUTH } from "./operators.js";
import { isEmpty, nothing, type Range } from "./ranges.js";

/** The coordinates are the axes and then time. A set of them is a bit mask. */
export const TIME: number = AXES.length;
export const IN_TIME = 1 << TIME;
export const IN_SPACE = IN_TIME - 1;

/** A box in space and time, with its ends. */
export class Extent {
  readonly low = new Float64Array(TIME + 1);
  readonly high = new Float64Array(TIME + 1);
  /** Changes with the box, so that a term which several others share is bounded once. */
  version: object = {};

  set(coordinate: number, low: number, high = low): this {
    this.low[coordinate] = low;
    this.high[coordinate] = high;
    this.version = {};
    return this;
  }

  copy(): Extent {
    const copy = new Extent();
    copy.low.set(this.low);
    copy.high.set(this.high);
    return copy;
  }
}

const COORDINATES: Formula[] = [(x) => x, (_x, y) => y, (_x, _y, z) => z, (_x, _y, _z, t) => t];

const NO_OPERANDS: Term[] = [];

/**
 * Where a term jumps in a box: nowhere, on the surface of one comparison of continuous operands, or in a "tangled" way.
 */
export type Edge = undefined | Term | "tangled";

export const bothEdges = (a: Edge, b: Edge): Edge => (a && b && a !== b ? "tangled" : (a ?? b));

/** A compiled expression, which gives its value at a point and bounds on its values over a box. */
export class Term implements Range {
  // What the last call of `over` found.
  low = Number.NaN;
  high = Number.NaN;
  nan = false;
  /** The coordinates along which it may jump. */
  jumps = 0;
  edge: Edge = undefined;
  /** A term with the same values there, without the conditions that the box decides. */
  narrowed: Term = this;
  private version: object | undefined;

  private constructor(
    readonly at: Formula,
    /** The coordinates that it depends on. */
    readonly uses: number,
    /** The longest chain of operations in it. */
    readonly depth = 1,
    private readonly operator?: Operator,
    private readonly operands = NO_OPERANDS,
  ) {}

  static constant(value: number): Term {
    const term = new Term(() => value, 0);
    term.low = term.high = value;
    if (Number.isNaN(value)) nothing(term);
    return term;
  }

  static coordinate(index: number): Term {
    return new Term(COORDINATES[index], 1 << index);
  }

  /** A value that comes from elsewhere than the coordinates. It has no bounds. */
  static variable(at: () => number): Term {
    return new Term(at, 2 * IN_TIME);
  }

  /** Applies an operator, at once if its operands are constant. */
  static of(operator: Operator, given: Term[]): Term {
    let uses = 0;
    let depth = 0;
    const operands = given.map((operand, k) => {
      uses |= operand.uses;
      depth = Math.max(depth, operand.depth);
      return k < (operator.conditions ?? 0) ? operand.asCondition() : operand;
    });
    const at = operator.combine(operands[0].at, operands[1]?.at, operands[2]?.at);
    return uses ? new Term(at, uses, depth + 1, operator, operands) : Term.constant(at(0, 0, 0, 0));
  }

  /** 1 where this is neither 0 nor NaN, and 0 elsewhere. */
  asCondition(): Term {
    return this.isCondition ? this : Term.of(TRUTH, [this]);
  }

  private get isCondition(): boolean {
    return this.operator === REMEMBER ? this.operands[0].isCondition : this.operator?.logical === true;
  }

  /** Bounds it over a box. The next call overwrites what this one finds. */
  over(extent: Extent): this {
    if (this.uses === 0 || this.version === extent.version) return this;
    this.version = extent.version;
    this.narrowed = this;
    this.jumps = 0;
    this.edge = undefined;
    this.nan = false;
    if (this.operator) return this.fromOperands(this.operator, extent);
    const coordinate = 31 - Math.clz32(this.uses);
    this.low = extent.low[coordinate];
    this.high = extent.high[coordinate];
    if (this.low === this.high) this.narrowed = Term.constant(this.low);
    return this;
  }

  private fromOperands(operator: Operator, extent: Extent): this {
    const { operands } = this;
    let changed = false;
    let empty = false;
    for (let k = 0; k < operands.length; k++) {
      const operand = operands[k].over(extent);
      changed ||= operand.narrowed !== operand;
      empty ||= isEmpty(operand);
      this.nan ||= operand.nan;
      this.jumps |= operand.jumps;
      this.edge = bothEdges(this.edge, operand.edge);
    }
    const a = operands[0];
    const b = operands.length > 1 ? operands[1] : a;
    const c = operands.length > 2 ? operands[2] : a;
    const picked = operator.pick?.(a, b, c);
    if (picked) {
      ({ low: this.low, high: this.high, nan: this.nan, jumps: this.jumps, narrowed: this.narrowed } = picked);
      this.edge = picked.edge;
      return this;
    }
    const isContinuous = !this.edge && !this.nan;
    const breaks = empty && !operator.survivesNaN ? nothing(this) : operator.bound(this, a, b, c);
    if (this.low === this.high && !this.nan) {
      this.narrowed = Term.constant(this.low);
      this.jumps = 0;
      this.edge = undefined;
      return this;
    }
    if (changed) {
      const narrowed = operands.map((operand) => operand.narrowed);
      this.narrowed = Term.of(operator, narrowed);
    }
    if (breaks) {
      this.jumps |= this.narrowed.uses;
      this.edge = operator.logical && isContinuous ? this : "tangled";
    }
    return this;
  }

  /** For a comparison, the difference of its operands: a continuous function that is 0 where the comparison jumps. */
  levelAt(x: number, y: number, z: number, t: number): number {
    const { operands } = this;
    return operands[0].at(x, y, z, t) - (operands.length > 1 ? operands[1].at(x, y, z, t) : 0);
  }

  /** A bound on how much `levelAt` varies over the last box. */
  get levelRange(): number {
    return this.operands.reduce((sum, { low, high }) => sum + (high - low), 0);
  }

  /** Adds to a set this term and all that it is made of. */
  collect(parts: Set<Term>): Set<Term> {
    if (parts.has(this)) return parts;
    parts.add(this);
    for (const operand of this.operands) operand.collect(parts);
    return parts;
  }

  /** Whether, over the last box, its own operator may jump. */
  get isSwitch(): boolean {
    const [a, b = a, c = a] = this.operands;
    return this.jumps !== 0 && (this.operator?.bound({ low: 0, high: 0, nan: a.nan || b.nan }, a, b, c) ?? false);
  }
}
