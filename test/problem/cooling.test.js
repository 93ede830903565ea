import { rmSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { conditionsOf, withSources } from "../../orchestrator/setup/conditions.js";
import { resolveProblem } from "../../orchestrator/setup/resolve.js";
import { scratch } from "../results/scratch.js";
import { line, refusal, SAVED } from "./support.js";

const path = scratch();
const prepared = (changes, overrides) => withSources(resolveProblem(line(changes), overrides), []);
const piecesOf = (cooling, changes) => prepared({ cooling, ...changes }).conditions.cooling;

function lawOf(pieces) {
  return (T) => {
    const piece = pieces.findLast(({ from }) => from <= T);
    return piece?.rate ? piece.rate * (T / piece.from) ** piece.power : 0;
  };
}

function fromTable(text, more) {
  writeFileSync(path("lambda.csv"), text);
  return piecesOf({ file: path("lambda.csv"), ...more });
}

test.each([
  ["3 * sqrt(T)", 1.5, 0.5],
  ["T", 0.25, 1],
  ["2", 2, 0],
  ["T^-1.5 * 2", 16, -1.5],
])("the power law %s is one exact piece", (formula, rate, power) => {
  expect(piecesOf({ function: formula, floor: 0.25 })).toEqual([{ from: 0.25, rate, power }]);
});

test.each([
  [
    "1e7 * exp(-114800 / (T + 1000)) + 0.014 * sqrt(T) * exp(-92 / T)",
    (T) => 1e7 * Math.exp(-114800 / (T + 1000)) + 0.014 * Math.sqrt(T) * Math.exp(-92 / T),
  ],
  ["T < 1e4 ? 0 : T < 1e5 ? T^2 : 3e12 / sqrt(T)", (T) => (T < 1e4 ? 0 : T < 1e5 ? T * T : 3e12 / Math.sqrt(T))],
  ["max(0, T - 300)", (T) => Math.max(0, T - 300)],
  ["1 + (abs(T - 5000) < 1)", (T) => 1 + (Math.abs(T - 5000) < 1)],
  ["1 + 50 * exp(-(T - 5000)^2)", (T) => 1 + 50 * Math.exp(-((T - 5000) ** 2))],
])("%s is followed to 1e-5, with its scale", (formula, exact) => {
  const law = lawOf(piecesOf({ function: formula, floor: 10, scale: 3 }));
  const everywhere = Array.from({ length: 1500 }, (_, k) => 10.001 * 1.0171 ** k);
  for (const T of [...everywhere, 300.01, 4998.5, 4999.5, 5000.3, 9999.999, 10_000.001, 1e30]) {
    expect(Math.abs(law(T) - 3 * exact(T)), `T = ${T}`).toBeLessThanOrEqual(1.2e-5 * 3 * exact(T));
  }
});

test("the default floor is ten decades under the coldest gas, and a resumed run has it without the initial function", () => {
  const initial = (x) => ({ rho: 1, p: x < 0.5 ? 6e4 : 6e8 });
  const { problem, conditions } = prepared({ initial, gas_constant: 20, cooling: { function: "T" } });
  expect(conditions.cooling[0].from).toBeCloseTo(1e-7, 20);
  const resumed = resolveProblem(JSON.parse(JSON.stringify(problem)), { tEnd: 5 });
  expect(conditionsOf(resumed).cooling).toEqual(conditions.cooling);
});

test("a table is joined by power laws, goes on above its end, and stops below its start or the floor", () => {
  const text = "T,Lambda\n1,0\n10,2\n1000,20\n1e5,0.2\n";
  const at = (more) => [0.5, 5, 10, 40, 1e4, 1e7].map(lawOf(fromTable(text, more)));
  const near = (values) => values.map((value) => expect.closeTo(value, 12));
  expect(at()).toEqual(near([0, 0, 2, 4, 2, 0.002]));
  expect(at({ floor: 20, scale: "1 / 2" })).toEqual(near([0, 0, 0, 2, 1, 0.001]));
});

const ROWS = "4.5,-22\n5.5,-21\n6.5,-22.5\n";

test.each([
  ["no header", ROWS],
  ["a title and units", `Table 6 of a paper, 1993\n\nlog T,log Lambda\n[K],[erg cm3/s]\n${ROWS}`],
  ["a numbered title", `Table 6\n${ROWS.replaceAll(",", " ")}`],
  ["a title that starts with a year", `1993 rates for solar gas\n${ROWS}`],
  ["a comment with a number", `# Z, 1\n${ROWS}`],
  ["decimal commas", `T;L\n${ROWS.replaceAll(",", ";").replaceAll(".", ",")}`],
  ["aligned columns", `# log(T)  log(L)\n${ROWS.replace(/^|,/gm, "   ")}`],
  ["its columns swapped under their names", `Lambda,T\n${ROWS.replace(/(.*),(.*)/g, "$2,$1")}`],
  ...Object.entries(SAVED).map(([name, save]) => [name, save(ROWS)]),
])("a table of logarithms is read with %s", (_, text) => {
  const law = lawOf(fromTable(text, { log: true }));
  expect([1e4, 1e5, 1e6].map((T) => Math.log10(law(T)))).toEqual([
    -Infinity,
    expect.closeTo(-21.5, 12),
    expect.closeTo(-21.75, 12),
  ]);
});

/** log T, then two other columns, then log Λ. */
const wide = (row) => [row(4.5, -22), row(5.5, -21), row(6.5, -22.5)].join("\n");
const TABS = wide((T, rate) => `${T}\t1.2\t1.000\t${rate}`);
const BLANKS = TABS.replaceAll("\t", "   ");
const TITLED = `Solar gas, 1993\t\t\t\n\nlog(T)\tne\tnH\tlog(Lambda net)\n\n${TABS}\n`;

test.each([
  ["its last row repeated", `${ROWS}6.5,-22.5\n`],
  ["a row repeated inside", ROWS.replace("5.5,-21\n", "$&$&")],
  ["T falling", ROWS.trim().split("\n").reverse().join("\n")],
  ["rules around its rows", `T,L\n--------\n${ROWS}--------\n`],
  ["its columns chosen by number", TITLED, [1, 4]],
  ["its columns chosen by heading", TITLED, ["log(T)", "log(Lambda net)"]],
  ["two columns chosen in the other order", ROWS.replace(/(.*),(.*)/g, "$2,$1"), [2, 1]],
  [
    "blanks inside its headings",
    `log T   n_e   n_H   log Lambda\n[K] [cm] [cm] [erg]\n${BLANKS}`,
    ["log T", "log Lambda"],
  ],
  ["units after its headings", `# T [K] ne nH rate [erg cm3 / s]\n${BLANKS}`, ["T", "rate"]],
  ["headings that differ by a sign", `T L(Z=-1) L(Z=0) L(Z=1)\n${BLANKS}`, ["T", "L(Z=1)"]],
  ["metallicities as its headings", `logT 0.1 0.3 1.0\n${BLANKS}`, ["logT", "1.0"]],
  ["an empty last column", `T,L,note\n${ROWS.replaceAll("\n", ",\n")}`, ["T", "L"]],
  ["tabs that only align it", `T\t\ta\tb\tL\n${TABS.replace(/^|\t/gm, "\t\t")}`, ["T", 4]],
  ["an empty column between tabs", `T\ta\tb\tL\n${TABS.replaceAll("1.2", "")}`, ["T", 4]],
  ["a line that counts its rows", `3 4\n${BLANKS}`, [1, 4]],
  ["a line that numbers its columns", `T a b L\n1 2 3 4\n${BLANKS}`, ["T", "L"]],
  [
    "a description of each column's bytes",
    `Title: rates\n=======\n  1- 3 F3.1 [K] T Temperature\n 21-25 F5.1 --- L Rate\n-------\n${BLANKS}`,
    [1, 4],
  ],
  [
    "ragged rows between a grid's comments",
    `#depth cm\tTemp K\tHtot erg/cm3/s\tCtot erg/cm3/s\n${wide(
      (T, rate) => `0.5\t${T}\t0\t${rate}${"\tH  1 1215.7\t0.3".repeat(T - 3.5)}\n###### GRID_DELIMIT -- grid0`,
    )}`,
    ["Temp K", "Ctot erg/cm3/s"],
  ],
  ["only T as a logarithm", `lgT L\n${wide((T, rate) => `${T} ${10 ** rate}`)}`, { T: "lgT", function: "log10(L)" }],
])("a published table is read with %s", (_, text, columns) => {
  const law = lawOf(fromTable(text, { log: true, columns }));
  expect([1e4, 1e5, 1e6].map((T) => Math.log10(law(T)))).toEqual([
    -Infinity,
    expect.closeTo(-21.5, 12),
    expect.closeTo(-21.75, 12),
  ]);
});

test.each([
  [TITLED, undefined, 'Its columns are "log(T)" (1), "ne" (2), "nH" (3) and "log(Lambda net)" (4).'],
  [TITLED, [1, 5], "has no column 5"],
  [TITLED, ["log(T)", "net"], 'has no column "net". Its columns are'],
  [TITLED, [1, "log(T)"], "T and the function are the same column"],
  [`T L L L\n${BLANKS}`, ["T", "L"], 'more than one column "L"'],
  [`T L(Z=-1) a b\n${BLANKS}`, ["T", "L(Z=1)"], 'has no column "L(Z=1)"'],
  ...["nan", "#DIV/0!", "about 4", "４"].map((T) => [TITLED.replace("4.5", T), [1, 4], `lambda.csv:5: T is "${T}"`]),
  [BLANKS.replace("-22\n", "\n"), [1, 3], "lambda.csv:2: this row has 4 values, and line 1 has 3"],
  [TITLED, [0, 4], "cooling.columns must be the columns of T and the function, by number from 1"],
  [TITLED, [1, 2, 3], "cooling.columns must be the columns of T and the function"],
  [TITLED, { T: "log_T" }, "cooling.columns lacks function"],
  [TITLED, { T: "log_T", function: "x * ne" }, "depends on t, or on a coordinate"],
])("the wide table %# is refused", (text, columns, message) => {
  expect(refusal(() => fromTable(text, { log: true, columns }))).toContain(message);
});

test.each([
  ["1,1\n3,1\n2,1\n", "lambda.csv:3: T = 2 follows T = 3"],
  ["1,1\n1,2\n", "lambda.csv:2: T = 1 follows T = 1"],
  [`T,L\n${ROWS}`, "lambda.csv:2: the cooling function is -22. It cannot be negative. If both columns are logarithms"],
  ["0,1\n1,1\n", "lambda.csv:1: T is 0"],
  ["1,2,3\n2,3,4\n", "lambda.csv:1: this row has 3 values"],
  ["T,L\n1,2\n", "two rows or more"],
  ["T,L\n1,n/a\n2,3\n3,4\n", 'lambda.csv:2: the function is "n/a"'],
  ...["NaN", "", "#DIV/0!", "about 1", "１"].map((T) => [`T,L\n${T},1\n2,3\n3,4\n`, "lambda.csv:2: T is "]),
  ["nan nan\n1 -\n2 3\n3 4\n", 'lambda.csv:1: T is "nan"'],
  ["T,L\n1,(2)\n2,(3)\n", 'lambda.csv:3: there is no row of 2 numbers. This one is "2,(3)"'],
  ["1e4,1\n1e5,2\n", "lambda.csv:1: 10000 is too large for a logarithm", { log: true }],
])("the table %j is refused", (text, message, more) => {
  expect(refusal(() => fromTable(text, more))).toContain(message);
});

test("a wide table with one damaged field keeps all its rows or is refused", () => {
  const junk = fc.constantFrom("", "nan", "1..5", "4.5x", "#REF!", "-", "1 5", '"', "*****", "(2)");
  const damage = (row, column, field, delimiter) => {
    const rows = TABS.split("\n").map((text) => text.split("\t"));
    rows[row][column] = field;
    writeFileSync(path("lambda.csv"), [["T", "a", "b", "L"], ...rows].map((one) => one.join(delimiter)).join("\n"));
    const cooling = { file: path("lambda.csv"), columns: [1, 4], log: true };
    refusal(() => expect(prepared({ cooling }).problem.cooling.table.join(" ")).toBe("4.5,-22 5.5,-21 6.5,-22.5"));
  };
  fc.assert(fc.property(fc.nat(2), fc.nat(3), junk, fc.constantFrom(",", "\t", " ", ";"), damage), {
    seed: 27,
    numRuns: 400,
  });
});

test("a stored problem needs its table's file no more, and a new run reads it afresh", () => {
  const pieces = fromTable("1,1\n10,100\n");
  const { problem } = prepared({ cooling: { file: path("lambda.csv") } });
  writeFileSync(path("lambda.csv"), "1,1\n10,10\n");
  expect(withSources(problem, []).conditions.cooling[0].power).toBe(1);
  rmSync(path("lambda.csv"));
  expect(conditionsOf(resolveProblem(JSON.parse(JSON.stringify(problem)), { tEnd: 1 })).cooling).toEqual(pieces);
});

test("an override's function takes the place of a table", () => {
  const { conditions } = prepared(
    { cooling: { file: "absent.csv", columns: [1, 3], log: true, floor: 2 } },
    { set: ["cooling.function=T"] },
  );
  expect(conditions.cooling).toEqual([{ from: 2, rate: 2, power: 1 }]);
});

test.each([
  [{ function: "1 - T", floor: 0.5 }, "It cannot be negative"],
  [{ function: "sqrt(T - 1)" }, "give cooling.floor"],
  [{ function: "2 + sin(T)", floor: 1 }, "varies too fast"],
  [{ function: "x * T" }, "depends on T alone"],
  [{ function: "rho * T" }, 'unknown name "rho"'],
  [{ function: "T", file: "a.csv" }, "both a function and a table"],
  [{ floor: 1 }, "no function and no file"],
  [{ function: "T", log: true }, "cooling.log is for the columns of a file"],
  [{ function: "T", floor: -1 }, "cooling.floor must be"],
  [{ function: "T" }, "parameters.T hides it", { parameters: { T: 1 } }],
])("the cooling %j is refused", (cooling, message, changes) => {
  expect(refusal(() => piecesOf(cooling, changes))).toContain(message);
});
