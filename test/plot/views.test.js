import { GifReader } from "omggif";
import { expect, test } from "vitest";
import { probe } from "../../orchestrator/analysis/probe.js";
import { quantityIn } from "../../orchestrator/analysis/quantities.js";
import { openResult } from "../../orchestrator/analysis/reference.js";
import { planeOf } from "../../orchestrator/plot/plane.js";
import { projectionOf } from "../../orchestrator/plot/projection.js";
import { plotSolutions } from "../../orchestrator/plot/solutions.js";
import { boxSolution, roundSolution, still } from "../analysis/flows.js";
import { bareProblem, syntheticSolution } from "../results/synthetic.js";
import { curvesOf, distance, mapsOf, textsOf, VIRIDIS } from "./pictures.js";

const svg = { format: "svg", width: 100, height: 100 };
const box = boxSolution((x, y, z) => ({ rho: 1 + x + 10 * y + 100 * z * z }));

test("an axisymmetric map is mirrored about its axis, unless it is zoomed to one side", async () => {
  const solution = roundSolution("cylindrical", [0, 1], (x) => ({ rho: 1 + x }));
  const [whole] = mapsOf(await plotSolutions(solution, svg));
  const [half] = mapsOf(await plotSolutions(solution, { ...svg, zoom: { x: [0, 2] } }));
  const { low, middle, high } = VIRIDIS;
  const colors = [...[0, 0.25, 0.5, 0.75, 1].map((x) => whole(x, 0.5)), half(0, 0.5), half(1, 0.5)];
  for (const [k, color] of [high, middle, low, middle, high, low, high].entries()) {
    expect(distance(colors[k], color)).toBeLessThan(5);
  }
});

test.each([
  [undefined, "slice at z = 1.5", ["x", "y"], 1 + 0.25 + 15 + 225],
  [{ y: 0.3 }, "slice at y = 0.3", ["x", "z"], 1 + 0.25 + 3 + 506.25],
  [{ x: 1 }, "slice at x = 1", ["y", "z"], 1 + 1 + 5 + 506.25],
])("the slice %j shows that plane", async (slice, note, axes, value) => {
  const picture = await plotSolutions(box, { ...svg, slice, range: [value - 100, value + 100], mesh: false });
  const texts = textsOf(picture);
  expect([texts.filter((text) => /^[xyz]$/.test(text)), texts.join()]).toEqual([axes, expect.stringContaining(note)]);
  expect(distance(mapsOf(picture)[0](0.25, 0.749), VIRIDIS.middle)).toBeLessThan(6);
});

function project(solution, options, name = "rho") {
  const flow = openResult(solution);
  return projectionOf(flow.field, probe(flow, quantityIn(flow, name)), planeOf(flow, options), 12, 8).values;
}

test.each([
  [{ project: "z" }, (a, b) => 3 * (1 + a + 20 * b) + 900],
  [{ project: "x" }, (a, b) => 1.5 + 20 * a + 900 * b * b],
  [{ project: "y", zoom: { x: [0.2, 0.7], y: [0.1, 1.1] } }, (a, b) => 1.2 + a / 2 + 6 + 900 * b * b],
])("the projection %j is the integral, across levels", (options, exact) => {
  const expected = Array.from({ length: 96 }, (_, k) =>
    exact(((k % 12) + 0.5) / 12, 1 - (Math.floor(k / 12) + 0.5) / 8),
  );
  expect([...project(box, options)]).toEqual(expected.map((value) => expect.closeTo(value, 9)));
});

test("a projection counts the part of each subcell that lies within the zoom", () => {
  const slab = boxSolution((_x, _y, z) => ({ rho: z > 2.55 ? 5 : 1 }), { troubled: ({ z }) => z > 2 });
  for (const value of project(slab, { project: "z", zoom: { z: [0, 2.8] } })) expect(value).toBeCloseTo(3.8, 12);
});

test("a projection of a tracer with an edge is nowhere negative", () => {
  const values = project(
    boxSolution((x) => ({ dye: x > 0.9 ? 1 : 0 })),
    { project: "z" },
    "dye",
  );
  expect(Math.min(...values)).toBe(0);
  expect(Math.max(...values)).toBeGreaterThan(2.5);
});

test("a map is grey, and says so, where its field is not a number", async () => {
  const picture = await plotSolutions(box, { ...svg, fields: ["sqrt(x - 0.5)"] });
  const [map] = mapsOf(picture);
  expect([map(0.25, 0.5), map(1, 0.5)]).toEqual([[160, 160, 160], VIRIDIS.high]);
  expect(textsOf(picture).join()).toContain("grey where the field is not a number");
});

test("a line and a radial profile are drawn against distance", async () => {
  const options = { ...svg, fields: ["rho"], range: [0, 5] };
  const solution = roundSolution("cylindrical", [0, 2], (x, y) => ({ rho: 1 + (x * x + y * y) / 2 }));
  for (const cut of [
    {
      line: [
        [0, 0],
        [2, 2],
      ],
    },
    { radial: [0, 0] },
  ]) {
    const [curve] = curvesOf(await plotSolutions(solution, { ...options, ...cut }));
    expect(Math.max(...curve.map(([x, y]) => Math.abs(y - (80 - 80 * (x / 100) ** 2))))).toBeLessThan(0.6);
  }
});

test("what a result cannot show is refused", async () => {
  const flat = roundSolution("cylindrical", [0, 1], () => ({}));
  for (const [solution, options, message] of [
    [flat, { slice: { z: 0 } }, "slice is for 3D results"],
    [box, { slice: { z: 4 } }, "lies outside"],
    [box, { project: "r" }, "must be x, y or z"],
    [box, { project: "z", mesh: true }, "Take a slice"],
    [box, { radial: [0, 0, 0], troubled: true }, "does not go with radial"],
    [[box, boxSolution(() => ({}), { tracers: [] })], { fields: ["dye"] }, 'no field "dye"'],
  ]) {
    await expect(plotSolutions(solution, options)).rejects.toThrow(message);
  }
});

test("axes in cgs have short labels, and their power of ten in the title", async () => {
  const remnant = syntheticSolution(
    bareProblem({ domain: { geometry: "spherical", x: [0, 3e19] } }),
    still((x) => 1e-24 * (1 + x / 1e19)),
    { time: 3e11 },
  );
  const texts = textsOf(await plotSolutions(remnant, { format: "svg", fields: ["rho"] }));
  expect(texts).toEqual(
    expect.arrayContaining(["radius x (×10¹⁹)", "density ρ (×10⁻²⁴)", "1.5", "synthetic, t = 3×10¹¹"]),
  );
  expect(texts.filter((text) => /\de[-+\d]|0000/.test(text))).toEqual([]);
});

test("a GIF has a frame for each result, all on one scale", async () => {
  const frames = [1, 2, 3].map((rho) => roundSolution("cylindrical", [0, 1], () => ({ rho })));
  const gif = new GifReader(await plotSolutions(frames, { ...svg, format: "gif" }));
  expect(gif.numFrames()).toBe(3);
  for (const [frame, color] of Object.values(VIRIDIS).entries()) {
    const pixels = new Uint8Array(4 * gif.width * gif.height);
    gif.decodeAndBlitFrameRGBA(frame, pixels);
    const matches = pixels.filter((_, at) => at % 4 === 0 && distance(color, pixels.subarray(at, at + 3)) < 3);
    expect(matches.length).toBeGreaterThan(0.9 * 100 * 100);
  }
});
