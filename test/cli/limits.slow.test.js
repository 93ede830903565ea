import { chmodSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../orchestrator/paths.js";
import { scratch } from "../results/scratch.js";
import { WITNESSED, WORKER_RAN } from "../runtime/workers.js";
import { bitsOf, TUBE } from "../sweep/problems.js";
import { aderdg } from "./aderdg.js";

const path = scratch();
const WIDE = ["shock-interface", "--degree", 2, "--cells", "48x48", "--levels", 0, "--t-end", 0.1, "--quiet"];

const isOpen = (folder) => (statSync(folder).mode & 1) === 1 && (folder === "/" || isOpen(dirname(folder)));
/** Only root can become a user who is not in passwd and has no other process. */
const canBeStranger = process.getuid?.() === 0 && [packagePath(), process.execPath].every(isOpen);

describe.runIf(process.platform === "linux")("within the system's limits", () => {
  test("a run takes the threads that fit in its address space, and a mesh that does not fit is refused", async () => {
    const shell = 'ulimit -v 3000000; exec "$@"';
    const args = ["run", ...WIDE, "--threads", 200, "--out", path("many")];
    const { status, stdout, stderr } = await aderdg(args, { shell, ...WITNESSED });
    expect(stdout).toContain(WORKER_RAN);
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: .* \d+ of 200 threads/)]);
    const large = await aderdg(["run", "isentropic-vortex", "--cells", 900, "--out", path("large")], { shell });
    expect([large.status, large.stderr]).toEqual([2, expect.stringMatching(/of memory, and the limit is/)]);
  });

  describe.runIf(canBeStranger)("a user with no home and no name", () => {
    const asStranger = (args, processes) => {
      chmodSync(path(), 0o711);
      mkdirSync(path("open"), { recursive: true });
      chmodSync(path("open"), 0o777);
      const become = "setpriv --reuid 54321 --regid 54321 --clear-groups";
      const shell = `ulimit -u ${processes}; exec ${become} env -u HOME -u XDG_CACHE_HOME "$@"`;
      return aderdg(args, { shell, cwd: path("open"), ...WITNESSED });
    };

    test("compiles a kernel that cannot be cached anywhere", async () => {
      const flags = ["--vary", "cfl=0.9,0.8", "--kernel", "scalar", "--quiet", "--out", "uncached"];
      expect(await asStranger(["sweep", ...TUBE, ...flags], 100)).toMatchObject({ status: 0, stderr: "" });
      expect(readdirSync(path("open"))).toEqual(["uncached"]);
    });

    // Node itself has 11 threads, so the first limit leaves room for no worker.
    test.each([11, 20])("runs and sweeps under ulimit -u %i", async (processes) => {
      const run = await asStranger(["run", ...WIDE, "--threads", 64, "--out", `run ${processes}`], processes);
      expect([run.status, run.stderr]).toEqual([0, expect.stringMatching(/^warning: .* \d of 64 threads/)]);
      expect(run.stdout.includes(WORKER_RAN)).toBe(processes > 11);
      await aderdg(["run", ...WIDE, "--threads", 1, "--force", "--out", path("free")]);
      expect(bitsOf(path("open", `run ${processes}`))).toBe(bitsOf(path("free")));

      const cells = Array.from({ length: 16 }, (_, k) => 10 + k);
      const flags = ["--vary", `cells=${cells}`, "--jobs", 16, "--quiet", "--out", `sweep ${processes}`];
      const sweep = await asStranger(["sweep", "sod", "--degree", 2, ...flags], processes);
      expect([sweep.status, sweep.stderr]).toEqual([0, expect.stringMatching(/^warning: .* \d of 16 cases at once/)]);
    });
  });
});
