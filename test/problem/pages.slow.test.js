import { execFile } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { BIN } from "../cli/aderdg.js";
import { scratch } from "../results/scratch.js";
import { blocksOf } from "./pages.js";

const pathOf = scratch();

test("the tutorial works as it is typed", async () => {
  const options = { cwd: pathOf(), env: { ...process.env, NODE: process.execPath, BIN } };
  for (const { language, text } of blocksOf("tutorial.md", "toml", "sh")) {
    if (language === "toml") writeFileSync(pathOf("mine.toml"), text);
    else await promisify(execFile)("bash", ["-ec", `aderdg() { "$NODE" "$BIN" "$@"; }\n${text}`], options);
  }
  expect(readdirSync(pathOf())).toEqual(expect.arrayContaining(["tube.png", "start.png", "strong"]));
  expect(readdirSync(pathOf("frames"))).toHaveLength(5);
});
