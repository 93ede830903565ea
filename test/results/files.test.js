import { execFile, execFileSync } from "node:child_process";
import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { RunError, readSummary } from "../../orchestrator/index.js";
import { targetOfTemporary, writeWhole } from "../../orchestrator/results/files.js";
import { scratch } from "./scratch.js";

const path = scratch();

test("a write that fails halfway leaves the old file and nothing else", async () => {
  await writeWhole(path("kept.txt"), "old", { durable: true });
  let during;
  function* failing() {
    yield "new";
    during = { text: readFileSync(path("kept.txt"), "utf8"), targets: readdirSync(path()).map(targetOfTemporary) };
    throw new Error("halfway");
  }
  await expect(writeWhole(path("kept.txt"), failing())).rejects.toThrow("halfway");
  expect(during).toEqual({ text: "old", targets: ["kept.txt", undefined] });
  expect(readdirSync(path())).toEqual(["kept.txt"]);
  expect(readFileSync(path("kept.txt"), "utf8")).toBe("old");
});

test("a link is written through, and stays a link", async () => {
  writeFileSync(path("target.txt"), "old");
  symlinkSync(path("target.txt"), path("link.txt"));
  await writeWhole(path("link.txt"), "new");
  expect([lstatSync(path("link.txt")).isSymbolicLink(), readFileSync(path("target.txt"), "utf8")]).toEqual([
    true,
    "new",
  ]);
});

test("a named pipe is written to, and stays a pipe", async () => {
  execFileSync("mkfifo", [path("pipe")]);
  const reading = promisify(execFile)("cat", [path("pipe")]);
  await writeWhole(path("pipe"), ["one ", "two"]);
  expect([lstatSync(path("pipe")).isFIFO(), (await reading).stdout]).toEqual([true, "one two"]);
});

test("the system's refusal names the file and the cause", async () => {
  const error = await writeWhole(path("absent", "a.txt"), "text").catch((error) => error);
  expect(error).toBeInstanceOf(RunError);
  expect(error.message).toBe(`cannot write ${path("absent", "a.txt")}: no such file or directory.`);
});

test.each([
  ['{"version": 3}', /summary\.json has version 3 of the summary format/],
  ['{"version": 1, "sta', /summary\.json is not an aderdg summary/],
  ["null", /summary\.json is damaged/],
])("the summary %s is refused", (text, message) => {
  writeFileSync(path("summary.json"), text);
  expect(() => readSummary(path())).toThrow(message);
});
