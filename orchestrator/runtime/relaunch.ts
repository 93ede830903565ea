import { once } from "node:events";
import { addressRoom, GUARDED_BYTES, IS_GUARDED, UNGUARDED_FLAG } from "./address-space.js";

const MARK = "ADERDG_RELAUNCHED";
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** The parent cannot pass SIGKILL on, so the child kills itself when its parent has gone. */
function dieWithParent(): void {
  delete process.env[MARK];
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  process.channel?.unref();
}

/**
 * If `ulimit -v` leaves no room for this many WebAssembly memories with guard regions, runs this program again in a
 * child process that has none, and takes over its exit status. Only a new process can be given the flag for that.
 * Returns false if the program is to go on in this process.
 */
export async function relaunchIfCramped(memories: () => number): Promise<boolean> {
  if (process.env[MARK]) dieWithParent();
  const room = addressRoom();
  // The room of one more memory is left for what Node and the compiler reserve.
  if (!Number.isFinite(room) || room > (memories() + 1) * GUARDED_BYTES) return false;
  if (!IS_GUARDED || !process.allowedNodeEnvironmentFlags.has(UNGUARDED_FLAG)) return false;

  const { fork } = await import("node:child_process");
  const child = fork(process.argv[1], process.argv.slice(2), {
    execArgv: [...process.execArgv, UNGUARDED_FLAG],
    env: { MALLOC_ARENA_MAX: "2", ...process.env, [MARK]: "1" },
  });
  const passOn = (signal: NodeJS.Signals) => child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, passOn);
  const ended = await once(child, "exit").catch(() => undefined);
  for (const signal of SIGNALS) process.off(signal, passOn);
  if (!ended) return false;
  const [status, signal] = ended;
  if (signal) process.kill(process.pid, signal);
  process.exitCode = status ?? 1;
  return true;
}
