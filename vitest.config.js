import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const slow = "test/**/*.slow.test.js";

// Tests name the sources, and Node runs what they compile to: through vitest's module runner the solver is much slower.
const compiled = {
  alias: [{ find: /^(\.\.\/)+orchestrator/, replacement: fileURLToPath(new URL("dist", import.meta.url)) }],
  // A hook may have to compile a kernel.
  hookTimeout: 120_000,
  server: { deps: { external: [/\/dist\/.*\.js$/] } },
};

// Quick files share a process, which spares each the solver's warm-up.
const shared = { isolate: false, setupFiles: ["test/restore.js"] };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...compiled,
          ...shared,
          name: "quick",
          include: ["test/**/*.test.js"],
          exclude: [slow],
          testTimeout: 120_000,
        },
      },
      { test: { ...compiled, name: "slow", include: [slow], testTimeout: 900_000 } },
    ],
  },
});
