import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseTable, readTable } from "../../orchestrator/problem/tables/table.js";
import { scratch } from "../results/scratch.js";
import { refusal, SAVED, stateAt } from "./support.js";

const pathOf = scratch();
const CSV = "x,rho,u,p\n0,1,-0.5,1000.5\n0.5,1.125,0,2.5e-3\n1,3,0.75,1\n";
const european = (text) => text.replaceAll(",", ";").replaceAll(".", ",");
const blanks = (text) => text.replaceAll(",", "  ");
const headed =
  (header, change = (text) => text) =>
  (text) =>
    `${header}\n${change(text.slice(text.indexOf("\n") + 1))}`;
const eachLine = (change) => (text) => text.replace(/.+/g, change);

const DIALECTS = {
  semicolons: (text) => text.replaceAll(",", ";"),
  "decimal commas": european,
  "quoted decimal commas": eachLine((row) => `"${european(row).replaceAll(";", '","')}"`),
  tabs: (text) => text.replaceAll(",", "\t"),
  "numpy's columns": (text) => `# ${text.replaceAll(",", "   ").replaceAll("\n", "\n  ")}`,
  "a title": (text) => `Shock tube, run 3; "x" in cm\n\n${text}`,
  "a title, decimal commas and empty rows": (text) => `Stoßrohr;;;\n${european(text).replaceAll("\n", "\n;;;\n\n")}`,
  "a title that starts with a number": (text) => `2026-03-01 tube\n${text}`,
  "Excel's sep line": (text) => `sep=;\n${european(text)}`,
  "other headings": (text) => text.replace("x,rho,u,p", "X [cm], Density (g/cm3), vx, PRESSURE"),
  "a row of units": (text) => text.replace("p\n", "p\ncm,g/cm3,cm/s,-\n"),
  "trailing commas": eachLine("$&,"),
  "a column of notes": eachLine((row) => `${row},${row.startsWith("x") ? "note" : '"a, b"'}`),
  "pandas' index": eachLine((row) => `${row.startsWith("x") ? "" : 7},${row}`),
  comments: (text) => `${text}# the "end\n`,
  "Fortran's exponents and true minus signs": (text) => text.replace("e-3", "D-03").replace("-0.5", "−0.5"),
  "a label before the header": headed("# columns: x rho u p", blanks),
  "commas in the header alone": headed("# x, rho, u, p", blanks),
  "commas in the rows alone": headed("# x rho u p"),
  "a remark below the header": headed("# x rho u p\n# with x in cm, rho = 1+x/2, u and p linear", blanks),
  "a remark of as many words as it has columns": headed("# x rho u p\n# p,  rho and x", blanks),
  "a list as its header": headed("# ['x', 'rho', 'u', 'p']", blanks),
  "numbered headings": headed("% [1]=x [2]=rho [3]=u [4]=p", blanks),
  "its header on line 200": (text) => `${"# x\n".repeat(199)}${text}`,
  "the headings of Athena++": headed(
    "# Athena++ data at time=0  cycle=0\n# i  x1v  rho  vel1  press  vel2  vel3",
    (text) => blanks(eachLine("0002,$&,0,0.5")(text)),
  ),
  "PLUTO's headings and a constant y": headed("x2 x1 rho vx1 prs vx2 vx3", (text) =>
    blanks(eachLine("0.5,$&,0,0 \n")(text)),
  ),
  "den for the density": headed("x,den,u,p"),
  "a column ye": eachLine((row) => `${row},${row.startsWith("x") ? "ye" : 0.5}`),
  "an exponent without its letter": (text) => text.replace("2.5e-3", "2.5-003"),
  "a lone v": headed("x,rho,v,p"),
  "rows in reverse": (text) => ["x,rho,u,p", ...text.trim().split("\n").slice(1).reverse()].join("\n"),
};

test.each(Object.entries({ ...SAVED, ...DIALECTS }))("a table with %s has the same numbers", (_, save) => {
  writeFileSync(pathOf("table.csv"), save(CSV));
  const columns = Object.entries(readTable(pathOf("table.csv")).columns).map(([name, column]) => [name, [...column]]);
  expect(Object.fromEntries(columns)).toEqual({
    x: [0, 0.5, 1],
    rho: [1, 1.125, 3],
    u: [-0.5, 0, 0.75],
    p: [1000.5, 0.0025, 1],
  });
});

test.each([
  [CSV.replace("rho", "rh0"), 't.csv:1: unknown column "rh0". Did you mean "rho"?'],
  [CSV.replace("u,", "velocty,"), 't.csv:1: unknown column "velocty". Did you mean "u"?'],
  [CSV.replace("u,", "density,"), "t.csv:1: two columns give rho"],
  [CSV.replace("x,rho,u,p\n", ""), 't.csv:1: no header names a column "x"'],
  [`Title\n\n${CSV.replace("1.125", "")}`, "t.csv:5: rho is empty"],
  [CSV.replace("1.125", "NaN"), 't.csv:3: rho is "NaN"'],
  [CSV.replace("1.125", "1e999"), 't.csv:3: rho is "1e999"'],
  [CSV.replace("1.125", "-1"), "t.csv:3: rho is -1. It must be positive."],
  [CSV.replace("\n0.5", "\n#N/A"), 't.csv:3: x is "#N/A"'],
  [CSV.replaceAll(".", ","), "t.csv:2: this row has 6 values, and the header has 4. With decimal commas"],
  [CSV.replace(",0.75,1\n", ""), "t.csv:4: this row has 2 values"],
  [CSV.replace("1.125", '"1.125'), "t.csv:3: a quote"],
  [CSV.replace("1000.5", '"1,000.5"'), "without separators between thousands"],
  [CSV.replace("1000.5", '"1,000"'), 't.csv:2: p is "1,000", where "," may be decimal or separate thousands'],
  [european(CSV).replace("1000,5", "1.000"), 't.csv:2: p is "1.000", where "." may be decimal'],
  ["x;rho\n0;1.000\n1;2.000\n", 't.csv:2: rho is "1.000"'],
  [`${CSV}0.5,1,1,1\n`, "t.csv:5: x = 0.5 is at t.csv:3 too"],
  ["x,rho\n", "two rows or more"],
  ["\n", "the file is empty"],
  [`${"# at x = 0\n".repeat(200)}${CSV}`, "no header in the first 200 lines, which is the limit"],
  ["# x rho u p\n# x and rho are exact\n0 1 2 3 4\n1 1 2 3 4\n", "t.csv:3: this row has 5 values"],
  ["x,y,z,rho\n0,0,0,1\n0,1,0,1\n0,0,1,2\n", "t.csv:4: this x and y are at t.csv:2 too, with another z"],
])("table %# is refused with its line and cause", (text, message) => {
  expect(refusal(() => parseTable(text, "t.csv"))).toContain(message);
});

test("den gives way to rho, and mu is no misspelt u", () => {
  const { columns, warnings } = parseTable("x,den,rho,mu,temperature\n0,7,1,0.6,5\n1,7,2,0.6,5\n", "t.csv");
  expect([[...columns.rho], [...columns.T], columns.u]).toEqual([[1, 2], [5, 5], undefined]);
  expect(warnings).toEqual([expect.stringContaining("no column gives the velocity u")]);
});

test("scattered points whose y is misspelt get a warning", () => {
  const { warnings } = parseTable("x,yy,rho,u\n0,0,1,0\n1,0.2,1,0\n0.5,1,2,0\n", "t.csv");
  expect(warnings).toEqual([expect.stringContaining('If its column "yy" is a coordinate')]);
});

test("between semicolons a comma is decimal", () => {
  expect([...parseTable("x;rho\n0;1,125\n1;2,000\n", "t.csv").columns.rho]).toEqual([1.125, 2]);
});

test("a 1D table is linear between its points, jumps at a repeated x, and reaches half a spacing beyond its ends", () => {
  for (const rows of ["0,1\n1,2\n1,5\n3,7", "3,7\n1,5\n1,2\n0,1"]) {
    const { at } = parseTable(`x,rho\n${rows}`, "t.csv");
    expect([-0.4, 0.25, 1 - 2 ** -10, 2, 3.9].map((x) => stateAt(at, x)[0])).toEqual([1, 1.25, 2 - 2 ** -10, 6, 7]);
    expect([-0.6, -0.5, 4, 4.1].map((x) => at(x, 0, 0, new Float64Array(4)))).toEqual([false, true, true, false]);
  }
});

test("a 2D grid in any order is bilinear, and scattered points give the nearest", () => {
  const rho = (x, y) => 1 + x + 2 * y + x * y;
  const rows = [3, 0, 1].flatMap((x) => [2, 0].map((y) => [x, y, rho(x, y)]));
  const tableOf = (chosen) => parseTable(`x,y,rho\n${chosen.join("\n")}`, "t.csv");
  expect(stateAt(tableOf(rows).at, 1.5, 0.5)[0]).toBe(rho(1.5, 0.5));
  expect(stateAt(tableOf(rows.slice(1)).at, 1.5, 0.5)[0]).toBe(rho(1, 0));
});

test("any doubles are read back to the bit, with points or commas", () => {
  const values = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 2, maxLength: 8 });
  const property = fc.property(values, fc.boolean(), (us, commas) => {
    const text = `x,u\n${us.map((u, i) => `${i}.5,${u}`).join("\n")}`;
    expect([...parseTable(commas ? european(text) : text, "t.csv").columns.u]).toEqual(us.map((u) => u + 0));
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test("a damaged table is finite numbers or a refusal, and never a crash", () => {
  const edit = fc.tuple(fc.nat(CSV.length), fc.nat(3), fc.constantFrom(...',;.\t "#\n-e1xy', ""));
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
    const text = edits.reduce((old, [at, length, insert]) => old.slice(0, at) + insert + old.slice(at + length), CSV);
    refusal(() => expect(stateAt(parseTable(text, "t.csv").at, 0.3, 0.3).some(Number.isFinite)).toBe(true));
  });
  fc.assert(property, { seed: 6, numRuns: 2000 });
});

test("columns names a table without a header, or overrides one", () => {
  const rows = "0 0.5 1 2 0 7 3\n\n1 0.5 4 5 0 7 6\n";
  const columns = ["x", "y", "rho", "u", "v", "w", "p"];
  for (const text of [rows, `2\nRun 3 of 5\np x a b c d e\n${rows}`, european(rows.replaceAll(" ", ","))]) {
    const table = parseTable(text, "t.tab", { columns });
    expect([table.dimension, table.warnings, stateAt(table.at, 0.5)]).toEqual([1, [], [2.5, 3.5, Number.NaN, 4.5]]);
  }
  expect(refusal(() => parseTable(rows, "t.tab"))).toContain("columns = [");
  expect(refusal(() => parseTable(rows, "t.tab", { columns: ["x", "rho"] }))).toContain(
    't.tab:1: this row has 7 values, and "columns" has 2',
  );
  expect(refusal(() => parseTable(rows.replace("1", "nan"), "t.tab", { columns }))).toContain('t.tab:1: rho is "nan"');
});

test("a quoted table of many chunks keeps its rows and their lines", () => {
  const text = `x,rho,note\n${Array.from({ length: 30_000 }, (_, i) => `${i},"${i + 1}","a,\n""b"""`).join("\n")}\n`;
  expect(parseTable(text, "t.csv").columns.rho.filter((rho, i) => rho === i + 1)).toHaveLength(30_000);
  expect(refusal(() => parseTable(`${text}30000,-1,c\n`, "t.csv"))).toContain("t.csv:60002: rho is -1");
});

test("scattered points give the first of the nearest, whatever was asked before", () => {
  const place = fc.tuple(fc.nat(40), fc.nat(40));
  const property = fc.property(
    fc.array(place, { minLength: 20, maxLength: 300, size: "max" }),
    fc.array(place, { minLength: 20 }),
    (drawn, asked) => {
      const points = [[0, 0], [40, 40], [40, 40], ...drawn];
      const { at } = parseTable(`x,y,u\n${points.map((point, row) => [...point, row]).join("\n")}`, "t.csv");
      for (const [x, y] of asked) {
        const distances = points.map(([a, b]) => (a - x) ** 2 + (b - y) ** 2);
        expect(stateAt(at, x, y)[1]).toBe(distances.indexOf(Math.min(...distances)));
      }
    },
  );
  fc.assert(property, { seed: 7, numRuns: 60 });
});

test("a remark is not taken for the header, though it names more variables", () => {
  for (const delimiter of [" ", ","]) {
    const rows = "x rho a b c\n0 1 2 3 4\n1 2 3 4 5\n".replaceAll(" ", delimiter);
    const { columns } = parseTable(`# rho and p against x\n${rows}`, "t.csv");
    expect(columns).toEqual({ x: Float64Array.of(0, 1), rho: Float64Array.of(1, 2) });
  }
});
