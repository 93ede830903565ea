import fs, { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readCached, writeCached } from "../../orchestrator/compiler/cache.js";
import { simulate } from "../../orchestrator/index.js";
import { packagePath } from "../../orchestrator/paths.js";
import { writeWhole } from "../../orchestrator/results/files.js";
import { scratch } from "../results/scratch.js";
import { WAVE } from "../run/problems.js";
import { replaceBuiltIn } from "./built-ins.js";

const path = scratch();

/** Makes each file's first attempts at a rename fail with this code, and skips the pauses between them. */
function refuseRenames(code, times) {
  const rename = fs.renameSync;
  const attempts = new Map();
  replaceBuiltIn(Atomics, "wait", () => "timed-out");
  return replaceBuiltIn(fs, "renameSync", (from, to) => {
    attempts.set(from, (attempts.get(from) ?? 0) + 1);
    if (attempts.get(from) <= times) throw Object.assign(new Error(code), { code, syscall: "rename" });
    attempts.delete(from);
    rename(from, to);
  });
}

test.each(["EPERM", "EACCES", "EBUSY"])(
  "a refinement study finishes though every rename first fails with %s",
  async (code) => {
    const options = { accuracy: 1e-4, threads: 1, snapshots: 1 };
    await simulate(WAVE, { ...options, out: path(code, "free") });
    refuseRenames(code, 3);
    await simulate(WAVE, { ...options, out: path(code, "scanned") });
    expect(readdirSync(path(code, "scanned"))).toEqual(readdirSync(path(code, "free")));
    expect(readFileSync(path(code, "scanned", "final.arrow"))).toEqual(readFileSync(path(code, "free", "final.arrow")));
  },
);

test("a kernel is cached though its rename first fails", () => {
  refuseRenames("EPERM", 1);
  writeCached("a.wasm", Buffer.from("module"), [path("kernels")]);
  expect(String(readCached("a.wasm", [path("kernels")]))).toBe("module");
});

test.each([
  ["EPERM", 11],
  ["ENOSPC", 1],
])(
  "a rename that always fails with %s is an error after %i attempts, and keeps the old file",
  async (code, attempts) => {
    const file = path(`lasting ${code}`, "kept.txt");
    mkdirSync(path(`lasting ${code}`));
    writeFileSync(file, "old");
    const rename = refuseRenames(code, Infinity);
    await expect(writeWhole(file, "new")).rejects.toThrow(`cannot write ${file}`);
    expect(rename).toHaveBeenCalledTimes(attempts);
    expect([readdirSync(path(`lasting ${code}`)), readFileSync(file, "utf8")]).toEqual([["kept.txt"], "old"]);
  },
);

test("only one source file calls the system's rename", () => {
  const files = readdirSync(packagePath("orchestrator"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  const renames = (file) => /\brename(Sync)?\(/.test(readFileSync(packagePath("orchestrator", file), "utf8"));
  expect(files.filter(renames)).toEqual(["runtime/rename.ts"]);
});
