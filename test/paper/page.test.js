import { expect, test } from "vitest";
import { listCases } from "../../orchestrator/index.js";
import { experimentsAt } from "../../orchestrator/paper/experiments.js";
import { renderPage } from "../../orchestrator/paper/page.js";
import { runsOf } from "../../orchestrator/paper/runs.js";

test("where no run has finished, each of the ten figures says why, and the page claims no result", async () => {
  const experiments = experimentsAt("draft");
  const { rows } = await listCases(undefined, { cases: experiments.map(({ settings }) => settings) });
  const failed = rows.map((row) => ({ ...row, status: "failed", reason: "<b>full</b> disk" }));
  const page = await renderPage(runsOf({ folder: "nowhere", rows: failed }, experiments), "draft", "runs");
  const figures = page
    .replace(/"data:[^"]*"/g, "")
    .split("<figure")
    .slice(1);
  expect(figures).toHaveLength(10);
  for (const figure of figures) {
    expect(figure).toContain("did not finish: &#60;b&#62;full&#60;/b&#62; disk");
    expect(figure).not.toMatch(/NaN|undefined|null|Infinity|falls with|Ours are within|times our error/);
  }
});
