import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readCached, writeCached } from "../../orchestrator/compiler/cache.js";
import { scratch } from "../results/scratch.js";

const path = scratch();
/** The least WebAssembly module: the magic number and the version. */
const MODULE = Buffer.from([0, 97, 115, 109, 1, 0, 0, 0]);

test("a cached file is still a WebAssembly module, and reads back as it was written", () => {
  writeCached("a.wasm", MODULE, [path("whole")]);
  expect(WebAssembly.validate(readFileSync(path("whole", "a.wasm")))).toBe(true);
  expect(readCached("a.wasm", [path("whole")])).toEqual(MODULE);
});

test("a cached file that is cut short at any length, or has any byte changed, counts as absent", () => {
  writeCached("a.wasm", MODULE, [path("damaged")]);
  const whole = readFileSync(path("damaged", "a.wasm"));
  for (const [k, byte] of whole.entries()) {
    for (const damaged of [whole.subarray(0, k), whole.with(k, byte ^ 1)]) {
      writeFileSync(path("damaged", "a.wasm"), damaged);
      expect(readCached("a.wasm", [path("damaged")])).toBeUndefined();
    }
  }
});

test("a damaged file that cannot be replaced gives way to a copy in the next folder", () => {
  const folders = [path("first"), path("second")];
  mkdirSync(path("first", "a.wasm"), { recursive: true });
  expect(writeCached("a.wasm", MODULE, folders.slice(0, 1))).toBe(false);
  expect(writeCached("a.wasm", MODULE, folders)).toBe(true);
  expect(readCached("a.wasm", folders)).toEqual(MODULE);
  expect(readdirSync(path("first"))).toEqual(["a.wasm"]);
});
