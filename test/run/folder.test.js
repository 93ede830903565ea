import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { simulate } from "../../orchestrator/index.js";
import { checkFolder, ResultFolder } from "../../orchestrator/run/folder.js";
import { scratch } from "../results/scratch.js";

const path = scratch();

function folderWith(name, files) {
  mkdirSync(path(name));
  for (const file of files) writeFileSync(path(name, file), "earlier");
  return path(name);
}

/** A folder with the lock of a run like this one, but for `changes`. */
function lockedFolder(name, changes) {
  const folder = ResultFolder.create(folderWith(name, []), false);
  const holder = JSON.parse(readFileSync(path(name, "run.lock"), "utf8"));
  folder.close();
  writeFileSync(path(name, "run.lock"), JSON.stringify({ ...holder, ...changes }));
  return path(name);
}

test.each(["final.arrow", "summary.json", "checkpoint.arrow", "snapshot-0003.arrow"])(
  "%s is never overwritten",
  (file) => {
    const out = folderWith(`holds ${file}`, [file]);
    expect(() => checkFolder(out, false)).toThrow(/--force/);
    expect(() => ResultFolder.create(out, false)).toThrow(/--force/);
    expect(readdirSync(out)).toEqual([file]);
  },
);

test("force removes a run's files and its temporaries, and no others", () => {
  const theirs = [".notes.txt.1-0-0.tmp", "mine.arrow", "notes.txt", "snapshot-best.arrow"];
  const ours = ["final.arrow", "final.png", "summary.json", "snapshot-12345.arrow", ".checkpoint.arrow.77-0-3.tmp"];
  const out = folderWith("forced", [...theirs, ...ours]);
  ResultFolder.create(out, true).close();
  expect(readdirSync(out).sort()).toEqual(theirs);
});

test("a folder in use is refused even with force, but a copy of it is free", () => {
  const first = ResultFolder.create(path("busy"), false);
  expect(() => ResultFolder.create(path("busy"), true)).toThrow(/another run \(process \d+\) is writing/);
  expect(() => ResultFolder.reopen(path("busy"))).toThrow(/another run/);
  cpSync(path("busy"), path("copy"), { recursive: true });
  ResultFolder.reopen(path("copy")).close();
  expect(first.file("a")).toBe(path("busy", "a"));
  first.close();
  expect(existsSync(path("busy"))).toBe(false);
});

test("the lock of a process that has ended is ignored", () => {
  const out = lockedFolder("dead", { pid: spawnSync("true").pid });
  ResultFolder.create(out, false).close();
  expect(readdirSync(out)).toEqual([]);
});

test("a lock from another machine holds until it has gone untouched for a minute", () => {
  const out = lockedFolder("remote", { host: "node17" });
  expect(() => ResultFolder.reopen(out)).toThrow(/on node17/);
  const past = new Date(Date.now() - 61_000);
  utimesSync(join(out, "run.lock"), past, past);
  ResultFolder.reopen(out).close();
  expect(readdirSync(out)).toEqual([]);
});

test("a run waits for a lock from another machine to lapse, and is refused if that lock is touched", async () => {
  const out = lockedFolder("killed", { host: "node17" });
  const touch = (age) => utimesSync(join(out, "run.lock"), new Date(), new Date(Date.now() - 1000 * age));
  const options = { cells: 8, levels: 0, degree: 2, out };
  touch(5);
  await expect(simulate("sod", { ...options, onWarning: () => touch(0) })).rejects.toThrow(/another run .* on node17/);
  const stop = new AbortController();
  const onWarning = () => stop.abort(new Error("enough"));
  await expect(simulate("sod", { ...options, signal: stop.signal, onWarning })).rejects.toThrow("enough");
  touch(59.6);
  expect((await simulate("sod", options)).summary.status).toBe("finished");
});

test("a run whose folder was taken writes no more, and leaves the new lock alone", () => {
  const first = ResultFolder.create(path("taken"), false);
  rmSync(path("taken"), { recursive: true });
  const second = ResultFolder.create(path("taken"), false);
  expect(() => first.file("final.arrow")).toThrow(/taken by another run/);
  first.close();
  expect(second.file("a")).toBe(path("taken", "a"));
  second.close();
});

test("a path that cannot be a folder is bad input", () => {
  const file = join(folderWith("plain", ["file"]), "file");
  for (const out of [file, join(file, "below")]) {
    expect(() => checkFolder(out, true)).toThrow(/as the result folder: not a directory/);
  }
});
