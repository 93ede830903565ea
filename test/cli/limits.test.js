import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../orchestrator/paths.js";
import { scratch } from "../results/scratch.js";
import { bitsOf, LONG_FLAGS, TUBE } from "../sweep/problems.js";
import { aderdg, start, until } from "./aderdg.js";

const path = scratch();

describe.runIf(process.platform === "linux")("under ulimit -v", () => {
  const shell = 'ulimit -v 8388608; exec "$@"';

  test("a sweep runs its cases side by side, to the bits of a run with no limit", async () => {
    const flags = ["--vary", "cfl=0.9,0.8,0.7", "--jobs", 3, "--quiet", "--out", path("sweep")];
    expect(await aderdg(["sweep", ...TUBE, ...flags], { shell })).toMatchObject({ status: 0, stderr: "" });
    await aderdg(["run", ...TUBE, "--cfl", 0.8, "--out", path("free")]);
    expect(bitsOf(path("sweep", "1_cfl=0.8"))).toBe(bitsOf(path("free")));
  });

  test.each([
    ["SIGTERM", { status: 130 }, true],
    ["SIGKILL", { signal: "SIGKILL" }, false],
  ])("%s ends a run as it ends any other", async (signal, ending, leavesCheckpoint) => {
    const run = start(["run", ...LONG_FLAGS, "--t-end", 1e6, "--threads", 1, "--out", path(signal)], { shell });
    await until(run, () => existsSync(path(signal)));
    run.child.kill(signal);
    // The output closes only when no process of the run is left.
    expect(await run.ended).toMatchObject(ending);
    expect(existsSync(path(signal, "checkpoint.arrow"))).toBe(leavesCheckpoint);
  });

  test("the library names the flag that it needs, and runs with it", () => {
    const script = `const { simulate } = await import(${JSON.stringify(pathToFileURL(packagePath("dist", "index.js")))});
      console.log(await simulate("sod", { degree: 2 }).then(({ summary }) => summary.status, String));`;
    const node = (...flags) =>
      String(
        spawnSync("sh", ["-c", shell, "sh", process.execPath, ...flags, "--input-type=module", "-e", script]).stdout,
      );
    const [flag] = /--disable[\w-]+/.exec(node());
    expect(node(flag)).toBe("finished\n");
  });
});
