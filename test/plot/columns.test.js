import { beforeAll, expect, test } from "vitest";
import { plotSweep } from "../../orchestrator/plot/columns.js";
import { writeTable } from "../../orchestrator/sweep/table.js";
import { scratch } from "../results/scratch.js";
import { curvesOf, textsOf } from "./pictures.js";

const folder = scratch()();

beforeAll(() => {
  const rows = ["hllc", "rusanov"].flatMap((flux) =>
    [40, 10, 20, 80].map((cells) => ({
      flux,
      cells,
      wallSeconds: cells ** 2,
      errorL1: cells < 80 ? 1 / cells ** 3 : null,
    })),
  );
  return writeTable({ folder, varied: ["flux", "cells"], rows });
});

test("a sweep is error against time on log axes, a curve for each scheme, without its failed cases", async () => {
  const picture = await plotSweep(folder, { format: "svg" });
  expect(textsOf(picture)).toEqual(expect.arrayContaining(["wallSeconds", "errorL1", "flux = hllc", "flux = rusanov"]));
  const [[first, middle, last, ...rest]] = curvesOf(picture);
  expect([middle, rest]).toEqual([first.map((value, k) => expect.closeTo((value + last[k]) / 2, 2)), []]);
  expect(last[0]).toBeGreaterThan(first[0]);
});

test("a column of text makes bars, and an unknown column is refused with those there are", async () => {
  expect(textsOf(await plotSweep(folder, { format: "svg", x: "flux" }))).toEqual(
    expect.arrayContaining(["hllc", "cells = 20"]),
  );
  await expect(plotSweep(folder, { y: "errorL" })).rejects.toThrow(/It has flux, cells, wallSeconds and errorL1. Did/);
});
