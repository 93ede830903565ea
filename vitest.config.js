import { defineConfig } from "vitest/config";

const slow = "test/**/*.slow.test.js";

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { name: "quick", include: ["test/**/*.test.js"], exclude: [slow], testTimeout: 120_000 } },
      { test: { name: "slow", include: [slow], testTimeout: 900_000 } },
    ],
  },
});
