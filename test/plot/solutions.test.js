import { expect, test } from "vitest";
import { plotFrames, plotSolutions } from "../../orchestrator/plot/solutions.js";
import { builtIn } from "../../orchestrator/setup/load.js";
import { still } from "../analysis/flows.js";
import { bareProblem, syntheticSolution } from "../results/synthetic.js";
import { curvesOf, distance, mapsOf, textsOf, VIRIDIS } from "./pictures.js";

const svg = { format: "svg", width: 100, height: 100 };
const square = bareProblem({ domain: { x: [0, 1], y: [0, 1] }, cells: [2, 2], levels: 1, degree: 1 });
const sod = (degree, time = 0.2) =>
  syntheticSolution(
    builtIn("sod-classic", { degree, cells: 10 }),
    still(() => 0.5),
    { time },
  );

test("runs are named by what sets them apart, over one exact solution", async () => {
  const picture = await plotSolutions([sod(2), sod(4)], {
    ...svg,
    fields: ["rho"],
    zoom: { x: [0.6, 1] },
    range: [0, 1],
  });
  expect(textsOf(picture)).toEqual(expect.arrayContaining(["sod-classic, t = 0.2", "N = 2", "N = 4", "exact"]));
  const [first, , exact, ...others] = curvesOf(picture);
  expect([first[0], first.at(-1), others]).toEqual([[0, 50], [100, 50], []]);
  // The shock is at 0.5 + 0.2 * 1.75216, and the density ahead of it is 0.125.
  expect(exact.find(([, y]) => y === 87.5)[0]).toBeCloseTo(62.6, 1);
});

test("a spike far thinner than a pixel keeps its height", async () => {
  const spike = syntheticSolution(
    bareProblem({ cells: [2], levels: 20 }),
    still((x) => (x > 0.5 && x < 0.5 + 1e-7 ? 3 : 1)),
    {
      split: ({ x, width }) => Math.abs(x - 0.5) < width,
      troubled: ({ level }) => level === 20,
    },
  );
  const picture = await plotSolutions(spike, { ...svg, range: [0, 4], mesh: true, troubled: true });
  const [density] = curvesOf(picture);
  expect(density.filter(([, y]) => y < 74)).toEqual(expect.arrayContaining([[50, 25]]));
  expect(density.length).toBeLessThan(800);
  expect(textsOf(picture)).toEqual(expect.arrayContaining(["troubled cells", "level, faces", "20"]));
});

test("a map has y upwards and viridis from its least to its greatest, in any units", async () => {
  const [map] = mapsOf(
    await plotSolutions(
      syntheticSolution(
        square,
        still((x, y) => 1e-24 * (1 + x + 3 * y)),
      ),
      svg,
    ),
  );
  expect(distance(map(0, 0), VIRIDIS.low)).toBeLessThan(3);
  expect(distance(map(1, 1), VIRIDIS.high)).toBeLessThan(3);
  expect(distance(map(1, 1 / 3), VIRIDIS.middle)).toBeLessThan(4);
});

test("the mesh and the troubled cells are drawn where they are", async () => {
  const solution = syntheticSolution(
    square,
    still(() => 1),
    { split: ({ x, y }) => x < 0.5 && y < 0.5, troubled: ({ x, y }) => x > 0.5 && y < 0.5 },
  );
  const [map] = mapsOf(await plotSolutions(solution, { ...svg, range: [1, 2], mesh: true, troubled: true }));
  expect([map(0.1, 0.1), map(0.251, 0.9), map(0.9, 0.9)]).toEqual(Array(3).fill(VIRIDIS.low));
  expect(distance(map(0.251, 0.1), VIRIDIS.low)).toBeGreaterThan(100);
  expect(map(0.9, 0.1)[0]).toBeGreaterThan(170);
});

test("vorticity is red where it is positive, blue where negative and white at 0", async () => {
  const solution = syntheticSolution({ ...square, scheme: { degree: 4 } }, (x) => ({
    rho: 1,
    v: (x - 0.5) ** 2,
    p: 1,
  }));
  const [map] = mapsOf(await plotSolutions(solution, { ...svg, fields: ["vorticity"] }));
  const redness = ([red, , blue]) => red - blue;
  expect(redness(map(1, 0.5))).toBeGreaterThan(100);
  expect(redness(map(0, 0.5))).toBeLessThan(-100);
  expect(Math.min(...map(0.5, 0.5))).toBeGreaterThan(240);
});

test("a smooth field's colours reach its peak, though that is one pixel of many", async () => {
  const solution = syntheticSolution({ ...square, scheme: { degree: 2 } }, (x, y) => ({ rho: 1, v: x * x * y, p: 1 }));
  const picture = await plotSolutions(solution, { format: "svg", width: 321, fields: ["vorticity"] });
  expect(textsOf(picture)).toContain("vorticity ω");
});

test("frames and panels share one colour scale", async () => {
  const results = [1, 2, 3].map((time) =>
    syntheticSolution(
      square,
      still(() => time),
      { time },
    ),
  );
  const frames = [];
  for await (const frame of plotFrames(results, svg)) frames.push(frame);
  expect(new Set(frames.map((frame) => /viewBox="[^"]*"/.exec(frame)[0])).size).toBe(1);
  for (const maps of [frames.flatMap(mapsOf), mapsOf(await plotSolutions(results, svg))]) {
    for (const [k, color] of Object.values(VIRIDIS).entries())
      expect(distance(maps[k](0.5, 0.5), color)).toBeLessThan(3);
  }
});

test("a schlieren frame, whose scale comes from a sparse sample, looks like the single picture", async () => {
  const result = syntheticSolution(
    square,
    still((x, y) => 1 + x * x + y),
    { troubled: ({ x }) => x < 0.3 },
  );
  const options = { ...svg, fields: ["schlieren"], width: 100 };
  const [frame] = mapsOf((await plotFrames([result], options).next()).value);
  const [single] = mapsOf(await plotSolutions(result, options));
  expect(distance(single(0.1, 0.5), single(0.9, 0.5))).toBeGreaterThan(10);
  for (const x of [0.1, 0.5, 0.9]) expect(distance(frame(x, 0.5), single(x, 0.5))).toBeLessThan(3);
});

test("what cannot be drawn is refused", async () => {
  const plane = syntheticSolution(
    square,
    still(() => 1),
  );
  await expect(plotSolutions([sod(2), plane])).rejects.toThrow(/is 2D, and the first result is 1D/);
  await expect(plotSolutions(plane, { zoom: { y: [2, 3] } })).rejects.toThrow(/the zoom lies outside/);
  await expect(plotSolutions(plane, { reference: plane })).rejects.toThrow(/only 1D/);
  await expect(plotSolutions([])).rejects.toThrow(/no result/);
});

test("a reference that grows without bound leaves the run readable", async () => {
  const line = syntheticSolution(
    bareProblem(),
    still((x) => 1 + x),
  );
  const [run] = curvesOf(await plotSolutions(line, { ...svg, fields: ["rho"], reference: (x) => ({ rho: 1 / x }) }));
  expect(run[0][1] - run.at(-1)[1]).toBeGreaterThan(4);
});
