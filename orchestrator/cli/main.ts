import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError, RunError } from "../errors.js";
import { packagePath } from "../paths.js";
import { usableCores } from "../runtime/machine.js";
import { relaunchIfCramped } from "../runtime/relaunch.js";
import { EXIT, guardStreams, note } from "./output.js";
import { Interrupted } from "./signals.js";

/** Each command's module, in the order of the help. Only the one that is asked for is loaded. */
const COMMANDS: Record<string, () => Promise<{ define(command: Command): void }>> = {
  run: () => import("./run.js"),
  resume: () => import("./resume.js"),
  sample: () => import("./sample.js"),
  plot: () => import("./plot.js"),
  error: () => import("./error.js"),
  diagnose: () => import("./diagnose.js"),
  export: () => import("./export.js"),
  riemann: () => import("./riemann.js"),
  problems: () => import("./problems.js"),
  sweep: () => import("./sweep.js"),
  convergence: () => import("./convergence.js"),
  paper: () => import("./paper.js"),
  profile: () => import("./profile.js"),
};

/** Says when kernels are being compiled. Only the commands that have `--threads` run any. */
async function announceCompiles(command: Command): Promise<void> {
  if (command.opts().quiet || !command.options.some(({ long }) => long === "--threads")) return;
  const { onCompile } = await import("../compiler/modules.js");
  onCompile((build) => note(`compiling ${build}, for this and later runs`));
}

async function programFor(args: string[]): Promise<Command> {
  const { version, description } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
  const program = new Command("aderdg").description(description).version(version).exitOverride();
  program.addHelpText("after", "\nTo begin: aderdg problems, then aderdg run sod --plot");
  program.hook("preAction", (_, command) => announceCompiles(command));
  const names = Object.hasOwn(COMMANDS, args[0]) ? [args[0]] : Object.keys(COMMANDS);
  const modules = await Promise.all(names.map((name) => COMMANDS[name]()));
  for (const [k, { define }] of modules.entries()) define(program.command(names[k]));
  return program;
}

/** Says what went wrong, and returns the exit status. */
function report(error: unknown): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof Interrupted) {
    note(error.message);
    return EXIT.interrupted;
  }
  // Errors that cross from a worker thread keep their name but not their class.
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  if (name === InputError.name || name === RunError.name || error instanceof RunError) {
    note(`error: ${message}`);
    return name === InputError.name ? EXIT.badInput : EXIT.failed;
  }
  note(`error: a fault in aderdg itself. Please report it with these lines.\n${stack}`);
  return EXIT.failed;
}

export async function main(args: string[]): Promise<void> {
  // Commands that run cases side by side need a WebAssembly memory for each.
  const memories = () => (["run", "resume"].includes(args[0]) ? 1 : 1 + usableCores());
  if (await relaunchIfCramped(memories)) return;
  guardStreams();
  try {
    await (await programFor(args)).parseAsync(args, { from: "user" });
  } catch (error) {
    process.exitCode = report(error);
  }
}
