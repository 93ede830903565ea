import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** A function that gives paths in a folder that lasts until the test file ends. */
export function scratch() {
  const root = mkdtempSync(join(tmpdir(), "aderdg test "));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return (...parts) => join(root, ...parts);
}
