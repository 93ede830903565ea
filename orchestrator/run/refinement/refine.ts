import { existsSync } from "node:fs";
import { join } from "node:path";
import { buildOf } from "../../compiler/build.js";
import { moduleOf } from "../../compiler/modules.js";
import { InputError, MeshMemoryError, RunError } from "../../errors.js";
import type { StateSource } from "../../problem/conditions/source.js";
import { carrying } from "../../problem/schema/states.js";
import { listWords } from "../../problem/suggest.js";
import type { Conditions, Problem } from "../../problem/types.js";
import { warningsOf } from "../../problem/warnings.js";
import { CHECKPOINT_FILE } from "../../results/checkpoint.js";
import { Field } from "../../results/field.js";
import { writeWhole } from "../../results/files.js";
import { readHistory } from "../../results/history.js";
import { readSolution, solutionTable } from "../../results/solution.js";
import { type Accuracy, SUMMARY_FILE, type Summary } from "../../results/summary.js";
import { conditionsOf, withSources } from "../../setup/conditions.js";
import { NEXT_RUN_FOLDER, ResultFolder, snapshotFile } from "../folder.js";
import { LOCK_FILE } from "../lock.js";
import { errorOf } from "../measure.js";
import { sourcesOf } from "../prepare.js";
import type { Invocation } from "../recorder.js";
import { continueRun, type StartOptions, startRun } from "../start.js";
import type { Progress, Result, SimulateOptions } from "../types.js";
import { judge, whyHopeless } from "./estimate.js";
import { describeShortfall } from "./goal.js";
import { blindSpotsOf, flatDensityWarning } from "./hidden-error.js";
import { inflowErrorOf } from "./inflow-error.js";
import { InitialSample } from "./initial-error.js";
import { forecast, nextPlan, problemOn } from "./runs.js";
import { isCoolingUnresolved, withOtherLimiter } from "./stiff-cooling.js";
import { promote, saveStudy } from "./store.js";
import { checkTarget, differenceOf, finalValue, type Outcome } from "./target.js";
import type { FinishedRun, InitialError, RunPlan, Study } from "./types.js";
import { variationsOf } from "./variation.js";

/** However small the budget, the first run may step for this long, so that there is a result to keep. */
const GRACE_SECONDS = 5;

/** Runs that may fail before a study gives up. */
const MOST_FAILURES = 2;

class OutOfTime extends Error {}

const inSeconds = (seconds: number) => `${Number(seconds.toPrecision(2))} s`;

function useOfLevels({ levels, settings }: Summary): Pick<FinishedRun, "deepest" | "refined"> {
  const baseCells = settings.mesh.cells.reduce((product, count) => product * count);
  const [{ cells, cellUpdates, steps }] = levels;
  const deepest = levels.findLastIndex((level) => level.cellUpdates + level.cells > 0);
  return { deepest, refined: 1 - (steps > 0 ? cellUpdates / steps : cells) / baseCells };
}

/** One invocation of a study: runs on ever finer meshes, until one is good enough or there is a reason to stop. */
export class Refinement {
  /** The clock's reading when the study would have begun, had it never been stopped. */
  private origin: number;
  private sources?: (StateSource | undefined)[];
  private sample?: InitialSample;
  /** The best run, where there is no folder to hold it. */
  private tables?: Partial<Result>;

  /** `problem` is the study's, with its initial function if it has one. A new study makes its own folder. */
  constructor(
    private readonly study: Study,
    private readonly problem: Problem,
    private readonly options: SimulateOptions,
    private folder?: ResultFolder,
  ) {
    this.origin = performance.now() - 1000 * study.seconds;
  }

  private get spent(): number {
    return (performance.now() - this.origin) / 1000;
  }

  /** The velocities that the study's gas is known to carry. */
  private get velocities(): string[] {
    const { best } = this.study;
    return (
      (best ? best.summary.settings.velocities : this.sources?.flatMap((source) => source?.velocities ?? [])) ?? []
    );
  }

  async toEnd(): Promise<Partial<Result>> {
    const { study } = this;
    try {
      // A table may give the gas a velocity, so a new study checks its quantity only once the files are read.
      if (!this.folder) checkTarget((await this.prepare(this.problem)).problem, study.of);
      else if (!study.started) promote(this.folder);
      while (!study.reason && !judge(study).met) {
        this.folder?.remove([SUMMARY_FILE]);
        const reason = whyHopeless(study) ?? (await this.tryNext());
        // What is left of a run that failed must not be taken for the best one.
        if (reason) this.folder?.remove([NEXT_RUN_FOLDER]);
        Object.assign(study, { reason, started: undefined, seconds: this.spent });
        if (this.folder) await saveStudy(this.folder, study);
      }
      return await this.conclude();
    } finally {
      this.folder?.close();
    }
  }

  /** Makes the next run, or says why not. */
  private async tryNext(): Promise<string | undefined> {
    const { study, options } = this;
    const verdict = judge(study);
    const plan = nextPlan(study, verdict);
    const last = study.steps.at(-1);
    const seconds = last ? forecast(last, plan) : null;
    const budget = `the budget of ${study.budget} s`;
    const doubt = verdict.doubt ? `${verdict.doubt}, and ` : "";
    if (seconds !== null && !study.started && this.spent + seconds > study.budget) {
      return `${doubt}the next run would take about ${inSeconds(seconds)}, and so pass ${budget}`;
    }
    try {
      const problem = problemOn({ ...study, problem: this.problem }, plan);
      const { cells, levels } = problem.mesh;
      options.onLadder?.({ ...this.accuracy(), next: { degree: plan.degree, cells, levels, seconds } });
      await moduleOf(buildOf(carrying(problem, this.velocities), study.kernel));
      // Compiling counts against the budget, but says nothing of what the next run will take.
      if (!study.started) study.seconds = this.spent;
      await this.runAndRecord(plan, problem);
      return undefined;
    } catch (error) {
      if (error instanceof OutOfTime && last) return `${doubt}${budget} ran out during the next run`;
      if (error instanceof OutOfTime) throw new RunError(`${budget} ran out before even the coarsest run had ended.`);
      // An error with a `cause` is a failed write. It ends this invocation, and the study can be resumed.
      const isOfTheRun = (error instanceof InputError || error instanceof RunError) && !error.cause;
      if (!isOfTheRun || error === options.signal?.reason) throw error;
      const cause = error.message.replace(/\. (Lower|Try) .*|\.$/, "");
      if (error instanceof RunError && !(error instanceof MeshMemoryError) && study.failures < MOST_FAILURES) {
        study.failures++;
        options.onWarning?.(`a run failed, and a finer one takes its place: ${cause}.`);
        return undefined;
      }
      if (!last) throw error;
      return `${doubt}the next run failed: ${cause}`;
    }
  }

  private async runAndRecord(plan: RunPlan, problem: Problem): Promise<void> {
    const { study } = this;
    const warnings: string[] = [];
    const result = await this.run(problem, (warning) => warnings.push(warning));
    const summary = result.summary as Summary;
    const field = new Field(result.solution ?? (this.folder?.file(NEXT_RUN_FOLDER) as string));
    const conditions = conditionsOf(summary.settings);
    const before = study.best && {
      field: new Field(this.tables?.solution ?? (this.folder?.path as string)),
      summary: study.best.summary,
    };
    const check = before && (await this.checkCooling(problem, { field, summary }, conditions));
    study.steps.push({
      ...plan,
      cells: problem.mesh.cells,
      levels: problem.mesh.levels,
      difference: before ? differenceOf(study.of, { field, summary }, before) : null,
      limiterDifference: check && differenceOf(study.of, { field, summary }, check),
      value: finalValue(study.of, summary),
      initialError: study.started as InitialError,
      inflowError: inflowErrorOf(field, conditions.sides),
      variations: variationsOf(field),
      ...useOfLevels(summary),
      troubledFraction: summary.troubledFraction,
      dofUpdates: summary.dofUpdates,
      stepping: summary.wallSeconds + (check?.summary.wallSeconds ?? 0),
      seconds: this.spent - study.seconds,
    });
    study.best = { summary, warnings };
    this.tables = result;
  }

  /** Repeats a run with another slope limiter, if it has jumps and its cooling is unresolved. */
  private async checkCooling(problem: Problem, run: Outcome, { cooling }: Conditions): Promise<Outcome | undefined> {
    if (!cooling || run.summary.troubledFraction === 0 || !isCoolingUnresolved(run.field, cooling)) return undefined;
    const prepared = await this.prepare(withOtherLimiter(problem));
    const { solution, summary } = (await startRun(prepared, { times: [] }, this.settings())) as Result;
    return { field: new Field(solution), summary };
  }

  /** The options of one run, which stop it when the budget is spent. Without a folder it returns its tables. */
  private settings(out?: string, onWarning?: (message: string) => void): StartOptions {
    const { study, options } = this;
    const watchClock = (stepping = 0) => {
      if (this.spent > study.budget && (study.best || stepping > GRACE_SECONDS)) throw new OutOfTime();
    };
    return {
      ...options,
      ...{ kernel: study.kernel, checkpointEvery: study.checkpointEvery, tEnd: undefined },
      ...{ out, force: true, tables: !out, isPartOfStudy: true, onWarning },
      onSetUp(progress) {
        options.onSetUp?.(progress);
        watchClock();
      },
      onProgress(progress: Progress) {
        options.onProgress?.(progress);
        if (progress.time < progress.tEnd) watchClock(progress.wallSeconds);
      },
    };
  }

  /** The initial files are read only once, since one may be an earlier result that this study replaces. */
  private async prepare(problem: Problem): Promise<ReturnType<typeof withSources>> {
    this.sources ??= await sourcesOf(problem, this.study.best ? undefined : this.options.onWarning);
    for (const source of this.sources) if (source) this.dropNewVelocities(source);
    return withSources(problem, this.sources);
  }

  /** All runs must be of one flow, even if the earlier ones are from a release that did not read a table's v or w. */
  private dropNewVelocities(source: StateSource): void {
    const [given, known] = [source.velocities ?? [], this.velocities];
    const added = given.filter((name) => !known.includes(name));
    if (added.length === 0) return;
    source.velocities = given.filter((name) => known.includes(name));
    const fault = `the initial data give the velocity ${listWords(added, "and")}, which this study's earlier runs lack`;
    this.options.onWarning?.(`${fault}. Its later runs leave it out too. For it to count, start the study again.`);
  }

  /** Starts a run, or continues the one that an earlier invocation left. */
  private async run(problem: Problem, onWarning: (message: string) => void): Promise<Partial<Result>> {
    const { study, options } = this;
    const home = this.folder?.path ?? options.out;
    const out = home && join(home, NEXT_RUN_FOLDER);
    const settings = this.settings(out, onWarning);
    if (out && study.started && existsSync(join(out, CHECKPOINT_FILE))) {
      // The study's own lock shows that the run which left this one is gone.
      this.folder?.remove([join(NEXT_RUN_FOLDER, LOCK_FILE)]);
      const folder = ResultFolder.reopen(out);
      return continueRun(folder, settings, ({ record }) => {
        this.origin -= 1000 * record.wallSeconds;
      }).finally(() => folder.close());
    }
    this.folder?.remove([NEXT_RUN_FOLDER]);
    const prepared = await this.prepare(problem);
    this.sample ??= new InitialSample(this.problem, (await this.prepare(this.problem)).conditions);
    return startRun(prepared, study.snapshotPlan, settings, (invocation) => this.begin(invocation));
  }

  /** Records that a run is under way, once its solver has been set up. */
  private async begin({ problem, solver }: Invocation): Promise<void> {
    const { study, options } = this;
    study.started = this.sample?.errorOf(new Field(solutionTable(problem, 0, solver.leaves())));
    if (options.out) this.folder ??= ResultFolder.create(options.out, options.force ?? false);
    if (this.folder) await saveStudy(this.folder, study);
    if (study.best) return;
    for (const warning of [...warningsOf(problem), ...blindSpotsOf(study)]) options.onWarning?.(warning);
  }

  private accuracy(): Accuracy {
    const { asked, of, reason, steps } = this.study;
    const { estimate, met } = judge(this.study);
    const runs = steps.map(({ degree, cells, levels, seconds, difference }) => ({
      degree,
      cells,
      levels,
      seconds,
      difference,
    }));
    return { asked, ...(of && { of }), estimate, met, ...(reason && { reason }), runs };
  }

  private async conclude(): Promise<Partial<Result>> {
    const { study, options, folder } = this;
    const { summary: own, warnings } = study.best as NonNullable<Study["best"]>;
    for (const warning of warnings) options.onWarning?.(warning);
    const error = await errorOf(own, folder?.path ?? this.tables?.solution, options);
    const accuracy = this.accuracy();
    const summary = { ...own, ...(error && { error }), accuracy };
    if (folder) {
      await writeWhole(folder.file(SUMMARY_FILE), `${JSON.stringify(summary, null, 2)}\n`, {
        durable: study.seconds >= 1,
      });
    }
    const caveat = accuracy.met ? flatDensityWarning(study) : describeShortfall(accuracy);
    if (caveat) options.onWarning?.(caveat);
    if (options.tables === false) return { summary };
    if (!folder) return { ...this.tables, summary };
    const snapshots = await Promise.all(own.snapshots.map((_, k) => readSolution(folder.file(snapshotFile(k)))));
    const history = own.history && (await readHistory(folder.path));
    return { solution: await readSolution(folder.path), snapshots, summary, ...(history && { history }) };
  }
}
