import { type Command, Option } from "commander";
import { InputError } from "../errors.js";
import type { ScheduleOptions, SweepRow } from "../sweep/types.js";
import { collect, parseBytes, wholeNumber } from "./flags.js";
import { EXIT, note, warn } from "./output.js";
import { ProgressDisplay } from "./progress.js";
import { Interrupted, interruptible } from "./signals.js";

// What the commands that run a family of cases share: sweep, convergence and paper.

export interface ScheduleFlags {
  force?: boolean;
  quiet?: boolean;
  jobs?: number;
  mem?: number;
  slurm?: boolean;
  partition?: string;
  time?: string;
  cpusPerTask?: number;
  account?: string;
  sbatch?: string[];
  wait?: boolean;
}

/** A bare number is megabytes, as it is to Slurm. */
function parseMemory(text: string): number {
  return parseBytes(/^\d+$/.test(text) ? `${text}M` : text);
}

export function addScheduleFlags(command: Command): Command {
  const add = (group: string, option: Option) => command.addOption(option.helpGroup(group));
  const jobs = new Option("--jobs <J>", "most cases at once (default: one a core, or what Slurm grants)");
  const memory = new Option("--mem <size>", "memory for all running cases, or for each Slurm task, such as 8G");
  const threads = command.options.find(({ long }) => long === "--threads");
  if (threads) threads.description = "threads of each case (default: its share of the cores, or of its Slurm task)";
  add("Running:", jobs.argParser(wholeNumber(1)));
  add("Running:", memory.argParser(parseMemory));
  add("Output:", new Option("--force", "discard the cases that the folder holds"));
  add("Output:", new Option("--quiet", "show no progress"));
  for (const option of [
    new Option("--slurm", "submit the cases as job arrays with sbatch, and wait for them"),
    new Option("--partition <name>", "partition of the tasks"),
    new Option("--time <limit>", "time limit of each task: MINUTES, HH:MM:SS or DAYS-HH"),
    new Option("--cpus-per-task <C>", "CPUs of each task, and so its threads").argParser(wholeNumber(1)),
    new Option("--account <name>", "account to charge"),
    new Option("--sbatch <option>", "pass on any other option, as in --sbatch=--qos=long; repeatable").argParser(
      collect,
    ),
  ]) {
    add("Slurm:", option);
  }
  return command;
}

function slurmOptionsOf(flags: ScheduleFlags): ScheduleOptions["slurm"] {
  const { slurm, partition, time, cpusPerTask, account, sbatch, wait } = flags;
  if (slurm) return { partition, time, cpusPerTask, account, args: sbatch, wait };
  const given = {
    partition,
    time,
    "cpus-per-task": cpusPerTask,
    account,
    sbatch,
    "no-wait": wait === false || undefined,
  };
  const stray = Object.entries(given).find(([, value]) => value !== undefined)?.[0];
  if (stray === undefined) return undefined;
  throw new InputError(`--${stray} is for a Slurm job. Add --slurm${stray === "time" ? ", or use --t-end" : ""}.`);
}

export function scheduleOptionsOf(flags: ScheduleFlags): Omit<ScheduleOptions, "out"> {
  return { force: flags.force, jobs: flags.jobs, memory: flags.mem, slurm: slurmOptionsOf(flags), onWarning: warn };
}

/** Runs `work` with one progress display for all its cases, until it ends or is interrupted. */
export async function attendCases<T>(
  label: string,
  flags: ScheduleFlags,
  work: (options: Omit<ScheduleOptions, "out">) => Promise<T>,
): Promise<T> {
  const display = new ProgressDisplay(label);
  const options: Omit<ScheduleOptions, "out"> = {
    ...scheduleOptionsOf(flags),
    onProgress({ fraction, cases, finished, failed, running }) {
      if (flags.quiet) return;
      const counts = [
        `${finished} of ${cases} finished`,
        running && `${running} running`,
        failed && `${failed} failed`,
      ];
      display.update(fraction, counts.filter(Boolean).join(", "));
    },
    onSubmit: ({ job, tasks, cluster }) =>
      note(`Submitted job ${job}${cluster ? ` to ${cluster}` : ""}, an array of ${tasks}.`),
  };
  try {
    return await interruptible((signal) => work({ ...options, signal }));
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    const state = flags.slurm ? "The submitted tasks go on" : "The running cases left checkpoints";
    throw new Interrupted(
      `Interrupted. ${state}, and the same command ${flags.force ? "without --force " : ""}continues.`,
    );
  } finally {
    display.finish();
  }
}

/** Says how the cases stand. The exit status is 1 if any has neither finished nor a task that will finish it. */
export function concludeCases(rows: Pick<SweepRow, "status">[], where: string, { quiet }: ScheduleFlags): void {
  if (quiet && rows.every(({ status }) => status === "finished")) return;
  const counts = new Map<string, number>();
  for (const { status } of rows) counts.set(status, (counts.get(status) ?? 0) + 1);
  note(`${[...counts].map(([status, count]) => `${count} ${status}`).join(", ")}. ${where}`);
  if (["failed", "interrupted", "pending"].some((status) => counts.has(status))) process.exitCode = EXIT.failed;
}
