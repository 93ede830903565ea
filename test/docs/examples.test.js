import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { packagePath } from "../../orchestrator/paths.js";
import { scratch } from "../results/scratch.js";

// Every ```js block of the manual runs, as a module in a project that has installed the package.
// A page's blocks run in order in one process and one folder. A comment "// prints TEXT" must come true.

const path = scratch();
const pages = [...readdirSync(packagePath()), ...readdirSync(packagePath("docs")).map((name) => `docs/${name}`)]
  .filter((name) => name.endsWith(".md"))
  .map((page) => [page, [...readFileSync(packagePath(page), "utf8").matchAll(/^```(?:js|javascript)\n(.*?)^```/gms)]])
  .map(([page, matches]) => [page, matches.map(([, code]) => code)])
  .filter(([, blocks]) => blocks.length > 0);

test("the library's page has examples", () => {
  expect(pages.map(([page]) => page)).toContain("docs/library.md");
});

test.each(pages)("the examples of %s run, print what they say, and let the process end", async (page, blocks) => {
  const project = path(page.replace("/", "-"));
  mkdirSync(join(project, "node_modules"), { recursive: true });
  symlinkSync(packagePath(), join(project, "node_modules", "aderdg"));
  for (const [k, code] of blocks.entries()) writeFileSync(join(project, `example-${k}.mjs`), code);
  writeFileSync(join(project, "all.mjs"), blocks.map((_, k) => `await import("./example-${k}.mjs");\n`).join(""));
  const { stdout } = await promisify(execFile)(process.execPath, ["all.mjs"], { cwd: project, timeout: 100_000 });
  const promised = [...blocks.join("").matchAll(/\/\/ prints (.+)/g)].map(([, text]) => text);
  expect(stdout.split("\n")).toEqual(expect.arrayContaining(promised));
});
