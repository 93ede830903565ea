import { renameSync, rmSync } from "node:fs";

/** The errors of a rename while another program has either file open, as virus scanners and indexers do on Windows. */
const IN_USE = ["EPERM", "EACCES", "EBUSY"];
/** The pauses between attempts double from the first to the last, and add up to ten seconds. */
const [FIRST_MILLISECONDS, LAST_MILLISECONDS] = [10, 5120];

/** Renames a file, and tries again for some seconds while it seems to be in use. Every rename goes through here. */
export function renameWithRetries(from: string, to: string): void {
  for (let pause = FIRST_MILLISECONDS; ; pause *= 2) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (pause > LAST_MILLISECONDS || !IN_USE.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
}

/** Removes the temporary file of a write that failed, if it can. A second error must not hide the first. */
export function discard(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {}
}
