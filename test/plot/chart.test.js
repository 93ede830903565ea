import { decode } from "fast-png";
import { expect, test } from "vitest";
import { plotBars } from "../../orchestrator/plot/bars.js";
import { plotChart } from "../../orchestrator/plot/chart.js";
import { curvesOf, textsOf } from "./pictures.js";

const svg = { format: "svg", width: 300, height: 200 };

test("a power law is straight on log axes, and what they cannot show is left out", async () => {
  const x = { log: true, range: [1, 1000] };
  const y = { log: true, range: [1e-8, 1] };
  const series = [{ x: [1, 10, 100, 1000], y: [1, 1e-2, 1e-4, 0] }];
  const picture = await plotChart({ x, y, series }, svg);
  expect(curvesOf(picture)).toEqual([
    [
      [0, 0],
      [100, 50],
      [200, 100],
    ],
  ]);
  expect(textsOf(picture)).toContain("10⁻⁴");
});

test("bars are as tall as their values", async () => {
  const picture = await plotBars(
    { categories: ["a", "b", "c"], y: { range: [0, 4] }, series: [{ values: [1, 3] }] },
    svg,
  );
  const bars = /clip-path[^>]*>(.*?)<\/g>/.exec(picture)[1];
  expect([...bars.matchAll(/v([\d.]+)h/g)].map(([, height]) => Number(height))).toEqual([50, 150]);
});

test("users' text stays text", async () => {
  const text = `</text><script>"a" & {{b}}'\u0000\u001b`;
  const charts = [
    plotChart(
      { title: text, x: { label: text }, series: [{ label: text, x: [0, 1], y: [0, 1] }] },
      { ...svg, title: text },
    ),
    plotBars(
      { categories: [text], x: { label: text }, series: [{ label: text, values: [1] }] },
      { ...svg, title: text },
    ),
  ];
  for (const picture of await Promise.all(charts)) {
    expect(picture.replace(/="[^"]*"/g, "")).not.toContain("<script");
    expect(picture).not.toMatch(/\p{Cc}/u);
    expect(textsOf(picture).filter((shown) => shown === `${text.slice(0, -2)}\uFFFD\uFFFD`)).toHaveLength(4);
  }
  // The rasteriser's XML parser is strict.
  await plotChart({ series: [{ label: text, x: [], y: [] }] }, { title: text, width: 50, height: 50 });
});

test.each(["toString", "constructor", "__proto__", "if"])("the name %s is drawn as any other text is", async (name) => {
  const chart = {
    title: name,
    x: { label: name },
    y: { label: name },
    series: [{ label: name, x: [1, 2], y: [1, 2] }],
  };
  const bars = { x: { label: name }, categories: [name], series: [{ label: name, values: [1] }] };
  const count = (svg) => textsOf(svg).filter((text) => text === name).length;
  expect(count(await plotChart(chart, { format: "svg", title: name }))).toBe(5);
  expect(count(await plotBars(bars, { format: "svg" }))).toBe(3);
});

test("a PNG has its text, from the font that ships with the package", async () => {
  const ink = async (title) => {
    const { data } = decode(await plotChart({ series: [] }, { title, width: 100, height: 50 }));
    return data.filter((value, k) => k % 4 === 0 && value < 100).length;
  };
  expect(await ink("ρρρρρρρρ")).toBeGreaterThan((await ink("ρ")) + 400);
});

test("bad charts are refused", async () => {
  await expect(plotChart({ series: [{ x: [1], y: [] }] })).rejects.toThrow(/has 1 x and 0 y/);
  await expect(plotChart({ y: { log: true, range: [0, 1] }, series: [] })).rejects.toThrow(/must start above 0/);
  await expect(plotChart({ series: [] }, { format: "pdf" })).rejects.toThrow(/png or svg/);
  await expect(plotChart({ series: [] }, { width: 1e6 })).rejects.toThrow(/width is 1000000/);
});
