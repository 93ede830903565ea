import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import { buildOf } from "../compiler/build.js";
import { DEFAULT_VARIANT } from "../compiler/variants.js";
import { InputError } from "../errors.js";
import { filePath } from "../problem/files.js";
import { splitAssignment } from "../problem/schema/overrides.js";
import { carrying } from "../problem/schema/states.js";
import { didYouMean } from "../problem/suggest.js";
import type { Overrides, Problem } from "../problem/types.js";
import { warningsOf } from "../problem/warnings.js";
import { checkOptions, SIMULATE_RULES } from "../run/options.js";
import { prepareProblem } from "../run/prepare.js";
import { goalOf } from "../run/refinement/goal.js";
import { checkTarget } from "../run/refinement/target.js";
import { planSnapshots } from "../run/snapshots.js";
import { loadProblem } from "../setup/load.js";
import { resolveProblem } from "../setup/resolve.js";
import { checkFits } from "../stepping/solver.js";
import { endsOfStudy, splitGoal } from "./accuracy.js";
import { estimateBytes, estimateWork } from "./estimate.js";
import { expand } from "./expand.js";
import { problemDifference } from "./folder.js";
import { digestOf, meaningFor, type Source } from "./request.js";
import { columnOf, isStandard } from "./rows.js";
import { canonicalKey, keyToSet, PROBLEM_FLAGS, RUN_KEYS, resolvedValue, type Setting, textOf } from "./settings.js";
import type { Case, Job, Manifest, SweepOptions } from "./types.js";
import { oneLine, plannedWarnings } from "./warnings.js";

export interface Plan extends Manifest {
  /** One for each case. */
  jobs: Job[];
  /** The first stored setting that a new sweep would not have, in words. */
  outdated?: string;
}

/** The longest name of a case's folder. It suits any file system, with room for the names of temporary files. */
const NAME_LENGTH = 100;
/** How long validation may keep the event loop, and so Ctrl-C, waiting. */
const SLICE_MILLISECONDS = 100;

/** The options' overrides, with the settings on top. */
function overridesOf(options: SweepOptions, settings: Setting[]): Overrides {
  const changes = settings.filter(({ key }) => !RUN_KEYS.includes(key));
  const flags = Object.entries(PROBLEM_FLAGS)
    .filter(([key]) => !changes.some((change) => change.key === key))
    .map(([, option]) => [option, options[option]]);
  const { set = {} } = options;
  const fixed = Array.isArray(set) ? set.map(splitAssignment) : Object.entries(set);
  const kept = fixed.filter(([key]) => !changes.some((change) => change.key === canonicalKey(key)));
  const own = changes.map(({ key, value }) => [keyToSet(key), value]);
  return { ...Object.fromEntries(flags), set: Object.fromEntries([...kept, ...own]) };
}

/** Turns the text of a whole number into the number. Any other value is left for the checks to refuse. */
function asNumber(value: unknown): unknown {
  return typeof value === "string" && /^\d+$/.test(value) ? Number(value) : value;
}

function resolveCase(source: Source | undefined, options: SweepOptions, given: Setting[], itsOwn: Setting[]) {
  const own = Object.fromEntries(given.map(({ key, value }) => [key, value]));
  const input = own.problem === undefined ? source : String(own.problem);
  if (input === undefined) throw new InputError("no problem is given. Name one in the command or in the cases.");
  const preset = own.preset === undefined ? options.preset : String(own.preset);
  const overridesWith = (settings: Setting[]) => ({ ...overridesOf(options, settings), preset });
  const load = (settings: Setting[]) =>
    typeof input === "string"
      ? loadProblem(input, overridesWith(settings))
      : resolveProblem(input, overridesWith(settings));
  const { asked, rest } = splitGoal(given, itsOwn, options, load);
  const [overrides, problem] = [overridesWith(rest), load(rest)];
  if (!Array.isArray(problem.initial)) {
    throw new InputError("a function cannot be sent to another thread or node. Give the initial data as blocks.");
  }
  const running = {
    kernel: own.kernel ?? options.kernel ?? DEFAULT_VARIANT,
    snapshots: asNumber(own.snapshots) ?? options.snapshots,
    threads: asNumber(own.threads),
  };
  checkOptions({ ...running, ...asked }, SIMULATE_RULES);
  const { kernel, snapshots, threads } = running as Pick<Case, keyof typeof running>;
  planSnapshots(snapshots, problem.t_end);
  const request = { source: input, overrides };
  return {
    request,
    today: {
      problem,
      kernel,
      snapshots: snapshots || undefined,
      threads,
      goal: goalOf(problem, { ...overrides, ...asked }),
      request: digestOf(request, filesOf(problem)),
    },
  };
}

/** Adds to an input error which case is at fault, and where the faulty setting came from. */
function withCase(error: unknown, index: number, settings: Setting[], own: Setting[]): unknown {
  if (!(error instanceof InputError)) return error;
  const prefixOf = ({ key }: Setting) => `--set ${keyToSet(key)}:`;
  const culprit = settings.findLast((setting) => error.message.startsWith(prefixOf(setting)));
  const message = culprit ? `${culprit.where}:${error.message.slice(prefixOf(culprit).length)}` : error.message;
  const isUnknown = culprit && /^[^"]*unknown parameter "[^"]*"\. The/.test(error.message);
  const advice = isUnknown ? didYouMean(culprit.key, [...Object.keys(PROBLEM_FLAGS), ...RUN_KEYS]) : "";
  const which = own.map(({ key, value }) => `${key} = ${textOf(value).slice(0, 80)}`).join(", ");
  return new InputError(`${message}${advice} (Case ${index}${which && `: ${which}`}.)`);
}

/** A folder's name that sorts in the order of the cases, and that is safe in any shell and file system. */
function nameOf(index: number, count: number, own: Setting[]): string {
  const number = String(index).padStart(String(count - 1).length, "0");
  const word = (text: string) => text.replace(/[^\w.+-]+/g, "~").replace(/^~|~$/g, "");
  const words = own.map(
    ({ key, value }) =>
      `${word(key)}=${word(
        textOf(value)
          .split(/[\\/](?=.*\.\w+$)/)
          .at(-1) ?? "",
      )}`,
  );
  return [number, ...words].join("_").slice(0, NAME_LENGTH).replace(/\.+$/, "");
}

function filesOf({ initial, cooling = {} }: Problem): string[] {
  return [...(Array.isArray(initial) ? initial : []), cooling].flatMap(({ file }) => file ?? []);
}

async function fileDigests(problem: Problem, known: Map<string, string>): Promise<string[] | undefined> {
  const files = filesOf(problem);
  for (const file of files.filter((path) => !known.has(path))) {
    const hash = createHash("sha256");
    await pipeline(createReadStream(filePath(file)), hash);
    known.set(file, hash.digest("hex"));
  }
  return files.length > 0 ? files.map((file) => known.get(file) as string) : undefined;
}

function columnsOf(
  keys: string[],
  { problem, goal }: Pick<Case, "problem" | "goal">,
  options: SweepOptions,
  settings: Setting[],
): Case["columns"] {
  const cellOf = (key: string) => {
    const ofGoal = { accuracy: goal?.asked, budget: goal?.budget }[key as "budget"];
    if (!RUN_KEYS.includes(key)) return resolvedValue(problem, key) ?? (typeof ofGoal === "number" ? ofGoal : null);
    const given = asNumber(settings.findLast((setting) => setting.key === key)?.value ?? options[key as "preset"]);
    return given === undefined ? null : typeof given === "number" ? given : textOf(given);
  };
  return Object.fromEntries(keys.filter((key) => !isStandard(key)).map((key) => [columnOf(key), cellOf(key)]));
}

/** Validates every case, and changes nothing on the disk. A case that is `stored` already keeps its settings. */
export async function planSweep(source: Source | undefined, options: SweepOptions, stored?: Manifest): Promise<Plan> {
  const family = expand(options);
  const keys = [...new Set(family.cases.flatMap((own) => own.map(({ key }) => key)))];
  const plan: Plan = { varied: keys.map(columnOf), cases: [], jobs: [] };
  const digests = new Map<string, string>();
  const { memoryLimit } = options;
  const sizes = new Map<string, number>();
  let pause = performance.now() + SLICE_MILLISECONDS;
  for (const [index, own] of family.cases.entries()) {
    if (performance.now() > pause) pause = (await setImmediate(performance.now())) + SLICE_MILLISECONDS;
    options.signal?.throwIfAborted();
    // A problem that the caller names overrides the one that a file of cases names for all of them.
    const shared = family.fixed.filter(({ key }) => key !== "problem" || source === undefined);
    const settings = [...shared.filter(({ key }) => !own.some((setting) => setting.key === key)), ...own];
    try {
      const { request, today } = resolveCase(source, options, settings, own);
      const old = stored?.cases[index];
      const problem = old ? meaningFor(old, request, today) : today.problem;
      if (problem === old?.problem) plan.outdated ??= `in case ${index}, ${problemDifference(problem, today.problem)}`;
      const { kernel, goal } = today;
      const ends = goal ? endsOfStudy(problem, goal) : [problem, problem];
      const warnings = warningsOf(ends[0]).map(oneLine);
      const prepared = await prepareProblem(problem, (warning) => warnings.push(oneLine(warning)));
      checkTarget(prepared.problem, goal?.of);
      const { velocities = [] } = prepared.problem;
      const [first, last] = ends.map((end) => carrying(end, velocities));
      const shape = JSON.stringify([buildOf(first, kernel), first.scheme.sweeps, first.mesh]);
      const baseBytes = sizes.get(shape) ?? (await checkFits(first, { threads: 1, kernel, memoryLimit }));
      sizes.set(shape, baseBytes);
      const name = nameOf(index, family.cases.length, own);
      const columns = columnsOf(keys, { problem, goal }, options, settings);
      const inputs = await fileDigests(problem, digests);
      plan.cases.push({ name, columns, ...today, problem, inputs, ...(warnings.length > 0 && { warnings }) });
      plan.jobs.push({
        index,
        work: estimateWork(last, prepared.conditions),
        bytes: estimateBytes(last, baseBytes),
        velocities,
      });
    } catch (error) {
      throw withCase(error, index, settings, own);
    }
  }
  const isOblong = ({ problem: { mesh } }: Case) => mesh.cells.some((count) => count !== mesh.cells[0]);
  const across = plan.cases.some(({ problem }) => problem.domain.z) ? ["cellsY", "cellsZ"] : ["cellsY"];
  if (keys.includes("cells") && plan.cases.some(isOblong)) plan.varied.splice(keys.indexOf("cells") + 1, 0, ...across);
  for (const warning of plannedWarnings(plan)) options.onWarning?.(warning);
  return plan;
}
