import { type Command, Option } from "commander";
import { reproducePaper } from "../paper/paper.js";
import { addRunFlags, type RunFlags } from "./flags.js";
import { EXIT, note, print } from "./output.js";
import { addScheduleFlags, attendCases, type ScheduleFlags } from "./schedule.js";

interface Flags extends RunFlags, ScheduleFlags {
  out: string;
  full?: boolean;
  draft?: boolean;
}

const EXAMPLES = `
The same command again reuses the finished runs, and continues the others.

Examples:
  aderdg paper --out paper
  aderdg paper --out paper --full --slurm --cpus-per-task 32 --time 2-0`;

async function run(flags: Flags): Promise<void> {
  const { out, threads, kernel, checkpointEvery } = flags;
  const scale = flags.full ? "full" : flags.draft ? "draft" : "default";
  const { page, missing } = await attendCases("paper", flags, (options) =>
    reproducePaper({ ...options, out, scale, threads, kernel, checkpointEvery }),
  );
  print(page);
  if (missing.length === 0) return;
  note(`The page lacks the runs that did not finish: ${missing.map((row) => row.case).join(", ")}.`);
  process.exitCode = EXIT.failed;
}

export function define(command: Command): void {
  command
    .summary("run the paper's experiments and write them up as one page")
    .description(
      "Run the paper's experiments and write index.html, with the paper's numbers beside ours. " +
        "By default the 2D problems have coarser meshes than the paper's, and the whole takes minutes.",
    )
    .option("--full", "use the paper's meshes throughout, which takes many hours")
    .addOption(new Option("--draft", "use very coarse meshes, to see the page in seconds").conflicts("full"));
  addRunFlags(command, { only: ["threads", "kernel", "checkpointEvery"] })
    .optionsGroup("Output:")
    .requiredOption("--out <dir>", "folder of the page and its runs");
  addScheduleFlags(command).addHelpText("after", EXAMPLES).action(run);
}
