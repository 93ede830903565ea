// The cores and memory that this process may use. Containers and batch jobs limit them through Linux's control groups,
// which Node heeds in part or not at all, depending on its version.

import { readFileSync } from "node:fs";
import { availableParallelism, freemem, totalmem } from "node:os";
import { join } from "node:path";

/** The share of the memory that is taken to be free where the system does not say. */
const FREE_SHARE = 0.75;

/** The text of a file, or nothing where the system has no such file. */
export function systemFile(...path: string[]): string {
  try {
    return readFileSync(join(...path), "utf8");
  } catch {
    return "";
  }
}

/**
 * The folders of this process's cgroup and of all its ancestors, in both versions of cgroups. The limits of all apply.
 * The top folder is included because a container may have its own group mounted there, whatever path it is told.
 */
function groupsOf(controller: string, root: string): string[] {
  return [...systemFile(root, "proc/self/cgroup").matchAll(/^\d+:([^:]*):(.*)$/gm)].flatMap(([, names, path]) => {
    if (names !== "" && !names.split(",").includes(controller)) return [];
    const parts = path.split("/").filter(Boolean);
    const top = join(root, "sys/fs/cgroup", names && controller);
    return [top, ...parts.map((_, depth) => join(top, ...parts.slice(0, depth + 1)))];
  });
}

/** "max", -1 and a missing file all mean that there is no limit. */
function limitOf(value: string | number): number {
  return Number(value) > 0 ? Number(value) : Number.POSITIVE_INFINITY;
}

/** The quota of processor time, in whole cores. With more threads than that, the system would pause them all in turn. */
export function coresInQuota(root = "/"): number {
  const quotas = groupsOf("cpu", root).map((group) => {
    const inVersion1 = () => ["quota", "period"].map((name) => systemFile(group, `cpu.cfs_${name}_us`)).join(" ");
    const [quota, period] = (systemFile(group, "cpu.max") || inVersion1()).trim().split(/\s+/);
    return limitOf(Number(quota) / Number(period));
  });
  return Math.max(1, Math.floor(Math.min(...quotas)));
}

export function usableCores(): number {
  return Math.min(availableParallelism(), coresInQuota());
}

function memoryLimitIn(group: string): number {
  return Math.min(...["max", "high", "limit_in_bytes"].map((name) => limitOf(systemFile(group, `memory.${name}`))));
}

/** The machine's memory, or the least limit of this process's cgroups. Slurm sets its limit on an ancestor. */
export function totalBytes(): number {
  return Math.min(totalmem(), ...groupsOf("memory", "/").map(memoryLimitIn));
}

/** The bytes that the cgroups' limits leave free. Linux gives up cached files on demand, so they count as free. */
export function bytesInQuota(root = "/"): number {
  const rooms = groupsOf("memory", root).map((group) => {
    const read = (name: string) => systemFile(group, `memory.${name}`);
    const counts = new Map(
      read("stat")
        .split("\n")
        .map((line) => line.split(" ") as [string, string]),
    );
    const count = (name: string) => Number(counts.get(`total_${name}`) ?? counts.get(name) ?? 0);
    const reclaimable = count("active_file") + count("inactive_file") + count("slab_reclaimable");
    return memoryLimitIn(group) - Math.max(0, Number(read("current") || read("usage_in_bytes")) - reclaimable);
  });
  return Math.max(0, Math.min(...rooms));
}

/** The memory that new work can take, including what the system would reclaim from its caches. */
export function freeBytes(platform: string = process.platform): number {
  if (platform === "linux" || platform === "win32") return Math.min(freemem(), bytesInQuota());
  // On macOS and the BSDs, `freemem` counts only pages that hold nothing, and the file cache leaves few of those.
  return Math.max(freemem(), FREE_SHARE * totalmem());
}
