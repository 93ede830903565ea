import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { packagePath } from "../../orchestrator/paths.js";

// .ci/run installs pyarrow, matplotlib and yt in the first. Debian's packages belong to the second.
const PYTHONS = [packagePath("build", "python", "bin", "python"), "/usr/bin/python3", "python3"];

/** A Python that has these modules. Without one its tests are skipped, but under CI they fail. */
export function pythonWith(...modules) {
  const look = `import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, ${JSON.stringify(modules)})))`;
  const python = PYTHONS.find((name) => spawnSync(name, ["-c", look]).status === 0);
  return {
    skip: !python && process.env.CI !== "true",
    run(...args) {
      expect(python, `a Python with ${modules.join(" and ")}`).toBeDefined();
      const { stdout, stderr } = spawnSync(python, args, { encoding: "utf8", maxBuffer: 1 << 28 });
      expect(stderr).toBe("");
      return stdout;
    },
  };
}
