import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { afterEach, describe, test } from "vitest";
import { aderdg } from "../cli/aderdg.js";

// The tests use the cluster that `.ci/slurm start` made and no other, whatever this machine could reach.

const folder = process.env.ADERDG_TEST_SLURM;
const config = folder && join(folder, "slurm.conf");
const ambient = Object.entries(process.env).filter(([name]) => !/^(SLURM|SBATCH|SQUEUE|SCANCEL|SCONTROL)_/.test(name));

export const env = { ...Object.fromEntries(ambient), SLURM_CONF: config };

export const slurm = (command, ...args) => execFileSync(command, args.map(String), { env, encoding: "utf8" }).trim();

/** Runs a sweep's command to its end, and adds its rows and the ids of the arrays that it submitted. */
export async function onCluster(args, extra = {}) {
  const ended = await aderdg(["sweep", ...args, "--json"], { env: { ...env, ...extra } });
  const jobs = [...ended.stderr.matchAll(/Submitted job (\d+)/g)].map(([, id]) => id);
  return { ...ended, jobs, rows: ended.stdout && JSON.parse(ended.stdout) };
}

export async function eventually(happened) {
  while (!happened()) await setTimeout(50);
}

export const queueIsEmpty = () => slurm("squeue", "--noheader") === "";

export function describeOnSlurm(name, define) {
  const advice = "ADERDG_TEST_SLURM=$(.ci/slurm start)";
  if (!folder && process.env.CI === "true") {
    test(name, () => Promise.reject(new Error(`CI must run these on Slurm: export ${advice}`)));
  } else if (!folder) {
    console.warn(`Skipped, for want of a Slurm cluster: ${name}. To run them, export ${advice}`);
    describe.skip(name, define);
  } else {
    if (!/^ClusterName=aderdg-test$/m.test(readFileSync(config, "utf8")))
      throw new Error(`${folder} is not a test cluster`);
    describe(name, () => {
      afterEach(async () => {
        slurm("scancel", "--me");
        await eventually(queueIsEmpty);
      });
      define();
    });
  }
}
