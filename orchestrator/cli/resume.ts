import { basename, resolve } from "node:path";
import type { Command } from "commander";
import { folderToResume, resume } from "../run/resume.js";
import { addRunFlags, type RunFlags, runFlagsOf } from "./flags.js";
import { addReportFlags, attend, type ReportFlags } from "./invocation.js";

const EXAMPLES = `
Examples:
  aderdg resume sheet               continue an interrupted run
  aderdg resume sheet --t-end 0.6   extend a finished one
  aderdg resume blast --budget 3600 give one that fell short of its --accuracy more time`;

export function define(command: Command): void {
  command
    .summary("continue a run from its checkpoint")
    .description("Continue a run from its checkpoint, to the same bits as an unbroken run on any number of threads.")
    .argument("<dir>", "the run's result folder");
  addRunFlags(command, { only: ["tEnd", "budget", "accuracyOf", "threads", "memoryLimit", "checkpointEvery"] });
  addReportFlags(command)
    .addHelpText("after", EXAMPLES)
    .action(async (path: string, flags: RunFlags & ReportFlags) => {
      const folder = folderToResume(path);
      const label = basename(resolve(folder));
      await attend({ label, folder }, flags, (options) => resume(folder, { ...runFlagsOf(flags), ...options }));
    });
}
