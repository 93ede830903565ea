import { mkdirSync, readFileSync } from "node:fs";
import { decode } from "fast-png";
import { expect, test } from "vitest";
import { Field, writeSolution } from "../../orchestrator/index.js";
import { distance, VIRIDIS } from "../plot/pictures.js";
import { blocksOf } from "../problem/pages.js";
import { pythonWith } from "../results/python.js";
import { scratch } from "../results/scratch.js";
import { bareProblem, syntheticSolution } from "../results/synthetic.js";

const path = scratch();
const python = pythonWith("pyarrow", "matplotlib");

// On a new machine, matplotlib logs that it is listing the fonts.
const SET_UP = "import logging, os, sys; logging.disable(logging.WARNING); os.chdir(sys.argv[1])";

// Where in the saved picture the point (1.25, 1.25) lies, and what the recipe drew.
const REPORT = `
axes = plt.gca()
place = plt.gcf().transFigure.inverted().transform(axes.transData.transform((1.25, 1.25)))
print(json.dumps({"place": place.tolist(), "title": axes.get_title(), "outlines": outlines.tolist()}))`;

test.skipIf(python.skip)("the manual's recipe draws an adaptive result and its cells (needs matplotlib)", async () => {
  const problem = bareProblem({ domain: { x: [0, 3], y: [1, 2] }, cells: [3, 2], levels: 2 });
  const mesh = { split: ({ x, y }) => x < 1 && y < 1.5, troubled: ({ x }) => x < 0.5 };
  const solution = syntheticSolution(problem, (x, y) => ({ rho: 2.5 + x - y, p: 1 }), mesh);
  mkdirSync(path("sheet"));
  await writeSolution(path("sheet", "final.arrow"), solution);
  const [{ text }] = blocksOf("results.md", "python");
  const printed = python.run("-c", `${SET_UP}\n${text}${REPORT}`, path());
  const { place, title, outlines } = JSON.parse(printed);
  expect(title).toBe("mass 7.5");
  const field = new Field(solution);
  const corner = (cell, offset) => [0, 1].map((axis) => expect.closeTo(field.position(cell, axis, offset), 12));
  expect(outlines.map(([low, , high]) => [low, high])).toEqual(
    Array.from(field.level, (_, cell) => [corner(cell, -0.5), corner(cell, 0.5)]),
  );
  const { width, height, data } = decode(readFileSync(path("density.png")));
  const at = 4 * (Math.floor((1 - place[1]) * height) * width + Math.floor(place[0] * width));
  expect(distance(VIRIDIS.middle, data.subarray(at, at + 3))).toBeLessThan(8);
});
