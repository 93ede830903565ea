import { usableCores } from "../../runtime/machine.js";

/**
 * The share of a task's memory that its mesh may take. The rest is for Node, the kernels' code and the buffers of
 * files.
 */
const MESH_SHARE = 0.85;

/** What a task's mesh may take, so that one that outgrows it stops with a checkpoint before Slurm kills it. */
export function meshBytes(taskBytes: number): number {
  return Math.floor(MESH_SHARE * taskBytes);
}

/** What Slurm has given this task, from the variables that sbatch(1) lists. */
export function allocationIn(env: NodeJS.ProcessEnv): { threads: number; memoryLimit?: number } {
  const cpus = Number(env.SLURM_CPUS_PER_TASK) || Number(env.SLURM_CPUS_ON_NODE) || 1;
  // Zero asks for all of a node's memory.
  const megabytes = Number(env.SLURM_MEM_PER_NODE ?? cpus * Number(env.SLURM_MEM_PER_CPU));
  const threads = Math.min(cpus, usableCores());
  return megabytes > 0 ? { threads, memoryLimit: meshBytes(megabytes * 2 ** 20) } : { threads };
}
