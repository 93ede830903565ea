import { existsSync } from "node:fs";
import { InputError } from "../../errors.js";
import type { Problem } from "../../problem/types.js";
import { type HistoryColumns, withHistory } from "../../results/history.js";
import type { Solver } from "../../stepping/solver.js";
import { snapshotTime } from "../snapshots.js";
import { HistorySampler } from "./sampler.js";

/** The rows that a run has taken so far. */
export class History {
  private readonly sampler: HistorySampler;
  private values: Float64Array[];
  private rows = 0;
  /** The columns that have held something other than a finite number. */
  private readonly doubted = new Set<string>();

  constructor(
    private readonly problem: Problem,
    private readonly onWarning?: (message: string) => void,
  ) {
    this.sampler = new HistorySampler(problem);
    this.values = this.sampler.names.map(() => new Float64Array(64));
  }

  /**
   * Reads back the rows up to a checkpoint's time. The history is written before the checkpoint, so it may have later
   * rows.
   */
  recover(path: string, time: number): void {
    const advice = `Put back the run's own, or remove it for a history that starts at t = ${time}.`;
    if (!existsSync(path)) {
      this.onWarning?.(`${path} is gone, so the history starts again at t = ${time}.`);
      return;
    }
    try {
      withHistory(path, (file) => {
        if (String(file.schema.names) !== String(this.sampler.names)) throw file.damaged("it has other columns");
        for (const batch of file.batches()) {
          const columns = this.sampler.names.map((_, n) => batch.getChildAt(n)?.toArray());
          for (let row = 0; row < batch.numRows && columns[0][row] <= time; row++) {
            this.append(columns.map((column) => column[row]));
          }
        }
        const isBehind = this.rows === 0 || (this.problem.history?.every ? this.due <= time : this.time < time);
        if (isBehind) throw file.damaged("it ends before the checkpoint");
      });
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${error.message} ${advice}`) : error;
    }
  }

  /** The time of the last row. */
  private get time(): number {
    return this.rows > 0 ? this.values[0][this.rows - 1] : -Infinity;
  }

  /** The time that the solver must land on for the next row. Infinity if any base step will do. */
  get due(): number {
    const { history, t_end } = this.problem;
    if (!history?.every) return Infinity;
    const plan = { count: 1, span: history.every };
    for (let number = Math.max(0, Math.floor(this.time / plan.span) - 1); ; number++) {
      const time = snapshotTime(plan, number, t_end);
      if (time > this.time) return time;
    }
  }

  /** Takes a row if one is due. */
  observe(solver: Solver): void {
    const { time } = solver;
    const { history, t_end } = this.problem;
    if (!solver.atRest || time <= this.time) return;
    if (history?.every && this.rows > 0 && time < Math.min(this.due, t_end)) return;
    const row = this.sampler.measure(time, solver.leaves());
    this.append(row);
    for (const [n, name] of this.sampler.names.entries()) {
      if (Number.isFinite(row[n]) || this.doubted.has(name)) continue;
      this.doubted.add(name);
      this.onWarning?.(`the history's ${name} is ${row[n]} at t = ${time}: its expression is not finite everywhere.`);
    }
  }

  /** As `Solver.advance`, with a stop for each row. */
  advance(solver: Solver, until: number, milliseconds: number): void {
    const deadline = performance.now() + milliseconds;
    do {
      const left = this.problem.history?.every ? deadline - performance.now() : 0;
      solver.advance(Math.min(until, this.due), left);
      this.observe(solver);
    } while (solver.time < until && performance.now() < deadline);
  }

  columns(): HistoryColumns {
    return Object.fromEntries(this.sampler.names.map((name, n) => [name, this.values[n].subarray(0, this.rows)]));
  }

  lastRow(): Record<string, number> {
    return Object.fromEntries(this.sampler.names.map((name, n) => [name, this.values[n][this.rows - 1]]));
  }

  private append(row: number[]): void {
    if (this.rows === this.values[0].length) {
      this.values = this.values.map((column) => {
        const longer = new Float64Array(2 * column.length);
        longer.set(column);
        return longer;
      });
    }
    for (const [n, value] of row.entries()) this.values[n][this.rows] = value;
    this.rows++;
  }
}
