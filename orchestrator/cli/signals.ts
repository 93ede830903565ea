import { EXIT, note } from "./output.js";

/** Ends a command with its message and status 130. */
export class Interrupted extends Error {
  override name = "AbortError";
}

/** npm and `timeout` pass on a signal that the whole process group also gets. A repeat this soon counts as the same one. */
const ECHO_MILLISECONDS = 100;

/** Runs `work` with a signal that SIGINT or SIGTERM aborts with an `Interrupted`. A second exits at once. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let first = 0;
  const interrupt = (): void => {
    if (!controller.signal.aborted) {
      first = performance.now();
      note("Stopping after this step. A second signal exits at once.");
      controller.abort(new Interrupted("Interrupted."));
    } else if (performance.now() - first > ECHO_MILLISECONDS) {
      note("Stopped at once. The last whole checkpoint stands.");
      process.exit(EXIT.interrupted);
    }
  };
  // Node resets the SIGHUP that `nohup` ignores. So a run that writes to no terminal ignores it here, and any other run
  // stops with a checkpoint.
  const attended = process.stdout.isTTY || process.stderr.isTTY;
  const hangUp = (): void => {
    if (attended && !controller.signal.aborted) interrupt();
  };
  const handlers = Object.entries({ SIGINT: interrupt, SIGTERM: interrupt, SIGHUP: hangUp });
  for (const [signal, handler] of handlers) process.on(signal, handler);
  try {
    return await work(controller.signal);
  } finally {
    // After an interrupt the handlers stay, so that a late repeat cannot change the exit status.
    if (!controller.signal.aborted) for (const [signal, handler] of handlers) process.off(signal, handler);
  }
}
