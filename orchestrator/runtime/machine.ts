// The cores and memory that this process may use. Containers and batch jobs limit them through Linux's control groups,
// which Node heeds in part or not at all, depending on its version.

import { readFileSync } from "node:fs";
import { availableParallelism, freemem } from "node:os";
import { join } from "node:path";

/** Empty where the system has no such file. */
export function systemFile(...path: string[]): string {
  try {
    return readFileSync(join(...path), "utf8");
  } catch {
    return "";
  }
}

/**
 * The folders of this process's group and of those above it, in both versions of cgroups: the limits of all apply.
 * A container may see its own group at the top, under a name that leads nowhere.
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

/** The whole cores that a quota of processor time pays for. A thread beyond them would stall the others. */
export function coresInQuota(root = "/"): number {
  const quotas = groupsOf("cpu", root).map((group) => {
    const first = () => ["quota", "period"].map((name) => systemFile(group, `cpu.cfs_${name}_us`)).join(" ");
    const [quota, period] = (systemFile(group, "cpu.max") || first()).trim().split(/\s+/);
    return limitOf(Number(quota) / Number(period));
  });
  return Math.max(1, Math.floor(Math.min(...quotas)));
}

export function usableCores(): number {
  return Math.min(availableParallelism(), coresInQuota());
}

/** What the groups' limits leave. The kernel gives up cached files on demand, so they count as free. */
export function bytesInQuota(root = "/"): number {
  const rooms = groupsOf("memory", root).map((group) => {
    const read = (name: string) => systemFile(group, `memory.${name}`);
    const limit = Math.min(...["max", "high", "limit_in_bytes"].map((name) => limitOf(read(name))));
    const counts = new Map(
      read("stat")
        .split("\n")
        .map((line) => line.split(" ") as [string, string]),
    );
    const count = (name: string) => Number(counts.get(`total_${name}`) ?? counts.get(name) ?? 0);
    const reclaimable = count("active_file") + count("inactive_file") + count("slab_reclaimable");
    return limit - Math.max(0, Number(read("current") || read("usage_in_bytes")) - reclaimable);
  });
  return Math.max(0, Math.min(...rooms));
}

export function freeBytes(): number {
  // On Linux this is the kernel's MemAvailable, which counts the cache too.
  return Math.min(freemem(), bytesInQuota());
}
