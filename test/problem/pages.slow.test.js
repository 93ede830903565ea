import { execFile } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { Field, integrate } from "../../orchestrator/index.js";
import { BIN } from "../cli/aderdg.js";
import { scratch } from "../results/scratch.js";
import { largest } from "../stepping/runs.js";
import { blocksOf } from "./pages.js";

const pathOf = scratch();

test("the tutorial works as it is typed, and its cloud is a sphere that is crushed", async () => {
  const options = { cwd: pathOf(), env: { ...process.env, NODE: process.execPath, BIN } };
  for (const { language, text } of blocksOf("tutorial.md", "toml", "sh")) {
    if (language === "toml") writeFileSync(pathOf("mine.toml"), text);
    else await promisify(execFile)("bash", ["-ec", `aderdg() { "$NODE" "$BIN" "$@"; }\n${text}`], options);
  }
  expect(readdirSync(pathOf())).toEqual(expect.arrayContaining(["tube.png", "start.png", "strong"]));
  expect(readdirSync(pathOf("frames"))).toHaveLength(5);
  expect(integrate(pathOf("start"), "rho * cloud") / (10 * (4 / 3) * Math.PI * 0.15 ** 3)).toBeCloseTo(1, 3);
  const snapshots = readdirSync(pathOf("cloud")).filter((name) => name.startsWith("snapshot"));
  expect(largest(new Field(pathOf("cloud", snapshots[1])).rho)).toBeGreaterThan(25);
});
