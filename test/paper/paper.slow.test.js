import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { gatherSweep, measureError } from "../../orchestrator/index.js";
import { aderdg } from "../cli/aderdg.js";
import { scratch } from "../results/scratch.js";

const path = scratch();
const runs = (...parts) => path("runs", "draft", ...parts);
const draft = () => aderdg(["paper", "--draft", "--out", path()]);
const readPage = () => readFileSync(path("index.html"), "utf8");
const figuresOf = (page) =>
  Object.fromEntries([...page.matchAll(/<figure id="(.*?)">(.*?)<\/figure>/gs)].map(([, id, text]) => [id, text]));

let ended;
beforeAll(async () => {
  ended = await draft();
}, 600_000);

test("the page has each figure with a picture and a caption, and needs no other file", () => {
  expect(ended).toMatchObject({ status: 0, stdout: `${path("index.html")}\n` });
  const page = readPage();
  const figures = figuresOf(page);
  const lines = ["sod", "shu-osher", "entropy", "blast-reference", "blast-degrees"];
  expect(Object.keys(figures)).toEqual([
    ...lines,
    "vortex-sheet",
    "shock-interface",
    "convergence",
    "limiter",
    "literal",
  ]);
  for (const figure of Object.values(figures)) expect(figure).toMatch(/<img [^>]*src="data:image\/png.*<figcaption>/s);
  const text = page.replace(/"data:[^"]*"/g, "");
  expect(text).not.toMatch(/src="|href="[^#]|<script|NaN|undefined|null|Infinity/);
});

test("the page labels coarser meshes, and only those", () => {
  const labelled = Object.entries(figuresOf(readPage())).filter(([, text]) => text.includes('class="coarser"'));
  expect(labelled.map(([id]) => id)).toEqual(
    expect.arrayContaining(["shu-osher", "blast-reference", "vortex-sheet", "shock-interface"]),
  );
  expect(labelled.map(([id]) => id)).not.toContain("sod");
});

test("the page's numbers are those of the runs, beside the paper's", async () => {
  const { sod, entropy } = figuresOf(readPage());
  const { rows } = await gatherSweep(runs());
  for (const row of rows.slice(0, 4)) {
    expect(sod).toContain(`<td>${row.degree}</td><td>${measureError(runs(row.case)).rho.l1.toExponential(2)}</td>`);
  }
  expect(entropy).toContain("<td>reference</td><td>4.98</td><td>4.92</td>");
});

test("a second call reuses the finished runs, and says which could not finish", async () => {
  const [broken, ...others] = readdirSync(runs()).filter((name) => /^0\d_/.test(name));
  rmSync(runs(broken, "summary.json"));
  writeFileSync(runs(broken, "checkpoint.arrow"), "damaged");
  const written = () => others.map((name) => statSync(runs(name, "final.arrow")).mtimeMs);
  const before = written();
  expect(await draft()).toMatchObject({ status: 1, stderr: expect.stringContaining(broken) });
  expect(written()).toEqual(before);
  expect(figuresOf(readPage()).sod).toMatch(/did not finish: .*checkpoint\.arrow/);
});
