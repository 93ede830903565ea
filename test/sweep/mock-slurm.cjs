// Stands in for sbatch, squeue and scontrol, to show limits that need Slurm's accounting or take minutes to meet. Its words
// are those of Slurm 22.05. Its state is in a file. If that names a finished `result`, one task ends at each listing.

const { cpSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");

const [file, command, ...args] = process.argv.slice(2);
const state = JSON.parse(readFileSync(file, "utf8"));
const option = (name) => args.findLast((arg) => arg.startsWith(`--${name}=`))?.split("=")[1];
const cluster = option("clusters")?.split(",").at(-1);

if (command === "scontrol") console.log(`MaxArraySize = ${cluster ? 2 : 1001}`);
if (command === "sbatch") {
  const cases = /^set -- (.*)$/m.exec(readFileSync(args.at(-1), "utf8"))[1].split(" ");
  if (state.tasks.length + cases.length > state.limit) {
    state.refusals++;
    if (state.reason) console.error(`sbatch: error: ${state.reason}`);
    const policy = "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";
    console.error(`sbatch: error: Batch job submission failed: ${state.verdict ?? policy}`);
    // The real one sleeps between its attempts, and other users' jobs end meanwhile.
    if (state.sleeps) setTimeout(() => {}, 600_000);
    state.limit += state.freed ?? 0;
    process.exitCode = 1;
  } else {
    state.tasks.push(...cases.map((number, index) => ({ name: option("job-name"), index, number, cluster })));
    state.accepted.push({ cases, args });
    console.log([state.accepted.length, cluster].filter(Boolean).join(";"));
  }
}
if (command === "squeue") {
  if (state.result && state.tasks.length > 0) {
    const { cases } = JSON.parse(readFileSync(join(state.out, "sweep.json"), "utf8"));
    const { name } = cases[state.tasks.shift().number];
    cpSync(join(state.result, name), join(state.out, name), { recursive: true });
  }
  for (const task of state.tasks)
    if (task.cluster === cluster) console.log(`${task.name}|${task.index}|PENDING|Priority`);
}
writeFileSync(file, JSON.stringify(state));
