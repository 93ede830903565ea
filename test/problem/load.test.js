import { truncateSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { builtIn, builtInNames, builtInText, loadProblem, parseProblem } from "../../orchestrator/setup/load.js";
import { scratch } from "../results/scratch.js";
import { initialAt, refusal, SAVED, TUBE } from "./support.js";

const pathOf = scratch();

function load(content) {
  writeFileSync(pathOf("tube.toml"), content);
  return loadProblem(pathOf("tube.toml"));
}

test("a file of format 1 opens", () => {
  const problem = loadProblem("test/fixtures/problem-format-1.toml", { preset: "fine" });
  expect(problem.mesh).toEqual({
    cells: [16, 4],
    levels: 4,
    tolerance: 0.02,
    adapt: true,
    refine: [{ x: [0.5, 1.5], level: 1 }],
  });
  expect(problem.scheme).toEqual({ degree: 3, flux: "hllc", slope: "mc", detector: "strict", cfl: 0.8, sweeps: 2 });
  expect(initialAt(problem, 3, 0.5)).toEqual([1, 3 * Math.sqrt(5 / 3), 0, 1]);
  expect(initialAt(problem, 1, 0.1)).toEqual([10, 0, 0, 1]);
});

describe("a file as people save it is the same problem", () => {
  const typed = {
    "capitals in words": (text) => text.replace('"outflow"', '" Outflow"').replace('"wall"', '"WALL"'),
    "capitals in keys": (text) => text.replace("[mesh]", "[Mesh]").replace("t_end", "T-end"),
    synonyms: (text) => text.replace("outflow", "transmissive").replace("wall", "Reflecting"),
    "no-break spaces": (text) => text.replaceAll(" = ", "\u00a0=\u00a0"),
    "numbers in quotes": (text) => text.replace("cells = 10", 'cells = "10"').replace("t_end = 0.1", 't_end = "0.1"'),
    "a format in quotes": (text) => `format = "1"\n${text}`,
    "whole numbers with a point": (text) => text.replace("degree = 2", "degree = 2.0"),
  };
  test.each(Object.entries({ ...SAVED, ...typed }))("with %s", (_, save) => {
    expect(JSON.stringify(load(save(TUBE)))).toBe(JSON.stringify(parseProblem(TUBE)));
  });

  test("with a name in UTF-8 or Windows-1252, whatever its comments are in", () => {
    const [comment, rest] = [Buffer.from("# \xb0\n", "latin1"), TUBE.replace('"tube"', '"Stoß"')];
    expect(load(Buffer.concat([comment, Buffer.from(rest)])).name).toBe("Stoß");
    expect(load(Buffer.from(TUBE.replace('"tube"', '"Sto\xdf \x96 1"'), "latin1")).name).toBe("Stoß – 1");
  });
});

test("a word processor's dash in an expression is a minus", () => {
  expect(load(TUBE.replace("t_end = 0.1", 't_end = "3 – 1"')).t_end).toBe(2);
});

test.each([
  ["degree = 2", "degre = 2", 'tube.toml:28: unknown key "degre" in [scheme]. Did you mean "degree"?'],
  ["t_end", "tend", ':2: unknown key "tend". Did you mean "t_end"?'],
  ["[mesh]", "[mseh]", ':23: unknown key "mseh". Did you mean "mesh"?'],
  ["rho = 1\n", "density = 1\n", ':20: unknown key "density" in [[initial]]. Did you mean "rho"?'],
  ["levels = 1", "cfl = 0.5", ':25: unknown key "cfl" in [mesh]. It belongs in [scheme].'],
  ["mesh.cells = 80", "mesh.cels = 80", ':31: unknown key "cels" in [mesh]. Did you mean "cells"?'],
  ["mesh.cells = 80", "parameters.jupm = 1", ':31: unknown parameter "jupm". Did you mean "jump"?'],
  ['"wall"', '"refelcting"', /:12: boundary.right must be .* not "refelcting". Did you mean "reflecting"\?/],
  ['"wall"', '"periodic"', ":12: boundary.right is periodic and boundary.left is not"],
  ['"wall"', '[\n"wall",\n{ where = "t > 1", rho = 1, pp = 1 },\n]', ':14: unknown key "pp" in [[boundary.right]]'],
  ['"wall"', '["wal"]', /:12: .*not "wal". Did you mean "wall"\?/],
  ['"wall"', "{ rho = 1 }", ":12: boundary.right lacks p"],
  ['"wall"', '"wall"\ntop = "wall"', ":13: boundary.top has no meaning in 1D"],
  ['right = "wall"', "", ":10: boundary.right is missing"],
  ["x = [0, 1]", "x = [0, 1]\ny = [0, 1]", ":11: boundary.bottom is missing"],
  ["x = [0, 1]", "x = [1, 0]", ":8: domain.x must be two numbers with the lower one first, not [1, 0]"],
  ["degree = 2", "degree = 10", ":28: scheme.degree must be a whole number from 1 to 9, not 10."],
  ["degree = 2", "degree = 2.5", ":28: scheme.degree must be a whole number"],
  ["degree = 2", "degree = 2\nDegree = 3", "scheme.degree is given twice"],
  ["levels = 1", "levels = 21", ":25: mesh.levels must be a whole number from 0 to 20"],
  ["cells = 10", "cells = 0", ":24: mesh.cells must be a whole number of 1 or more, not 0"],
  ["cells = 10", "cells = [10, 10]", ":24: mesh.cells must be one number in 1D"],
  ["cells = 10", "cells = 1e12", ":24: mesh.cells = 1000000000000 cannot fit in memory"],
  ["t_end = 0.1", "t_end = inf", ":2: t_end must be a time of 0 or more, not Infinity"],
  ["t_end = 0.1", "", "tube.toml: t_end is missing"],
  ["t_end = 0.1", "t_end = 0,1", /:2: .*decimals with a point/],
  ["t_end = 0.1", "t_end = .1", /:2: .*digit on both sides/],
  ["t_end = 0.1", "t_end = 0.1\ngamma = 5/3", /:3: .*need quotes/],
  ["t_end = 0.1", "t_end = 0.1\ngamma = 1", ":3: gamma must be a number above 1, not 1"],
  ["t_end = 0.1", "t_end = 0.1\nt_end = 0.2", /:3: .*each key .* once/],
  ["t_end = 0.1", "format = 2\nfuture = 1", ":2: this problem has format 2"],
  ['"wall"', "“wall”", /:12: .*straight quotes/],
  ["jump = 0.5", "jump = 0.5\npi = 3", ':6: "pi" cannot be a name in [parameters]'],
  ["jump = 0.5", 'jump = "x"', ":5: parameters.jump is one number"],
  ["x < jump", "x < jmp", ':19: cannot read initial[1].where = "x < jmp": unknown name "jmp". Did you mean "jump"?'],
  ["x < jump", "y < jump", ':19: cannot read initial[1].where = "y < jump": a 1D problem has no "y"'],
  [
    "p = 1\n",
    'p = "1 - 4*x"\n',
    /:21: the initial pressure is -0.0\d+ at x = 0.25\d+ \(block 2, p = "1 - 4\*x"\). It must be positive./,
  ],
  ["rho = 0.125", "rho = 0", ":15: the initial density is 0 at x = 0.5"],
  ["rho = 0.125", 'rho = "sqrt(-x)"', ":15: the initial density is not a number"],
  ["rho = 0.125", 'where = "x > 0.6"\nrho = 1', ":14: no [[initial]] block covers x = 0.5"],
  ["p = 0.1\n", "", ":14: the initial p is missing at x = 0.5"],
])("%j as %j is refused with its line and cause", (from, to, message) => {
  expect(refusal(() => load(TUBE.replace(from, to)))).toMatch(message);
});

test("a file that is not a problem file is refused by name", () => {
  expect(refusal(() => load(""))).toContain("tube.toml: the file is empty");
  expect(refusal(() => load(Buffer.from([80, 75, 3, 4, 20, 0, 6, 7, 8, 9])))).toContain("not a text file");
  expect(refusal(() => loadProblem(pathOf()))).toContain("it is a folder");
  expect(refusal(() => loadProblem(pathOf("tueb.toml")))).toContain('Did you mean "tube.toml"?');
  expect(refusal(() => loadProblem("shu-oscher"))).toContain('Did you mean "shu-osher"?');
  expect(refusal(() => builtIn("../problems/sod"))).toContain("unknown problem");
});

test("a file beyond the limits is refused", () => {
  expect(refusal(() => load(`a = ${"[".repeat(100_000)}`))).toContain("tube.toml:1:");
  expect(refusal(() => load(`${"a.".repeat(100_000)}a = 1`))).toContain("nested more than 16 deep");
  truncateSync(pathOf("tube.toml"), 2 ** 33);
  expect(refusal(() => loadProblem(pathOf("tube.toml")))).toContain("larger than the limit of 1 MiB");
});

test("a damaged file is a problem or a refusal that names it, and never a crash", () => {
  const texts = [TUBE, builtInText("double-mach"), builtInText("toro-1")];
  const piece = fc.constantFrom(
    ..."[]{}\"'=,.#\n-0x ",
    "",
    "true",
    "[[",
    "nan",
    "__proto__",
    "1979-05-27",
    "[1]",
    "{}",
  );
  const edit = fc.tuple(fc.nat(2000), fc.nat(6), piece);
  const splice = (text, [at, length, insert]) =>
    text.slice(0, at % text.length) + insert + text.slice((at % text.length) + length);
  const property = fc.property(
    fc.constantFrom(...texts),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    (text, edits) => {
      expect(refusal(() => parseProblem(edits.reduce(splice, text))) ?? "problem: fine").toMatch(/^problem(:\d+)?: /);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 1000 });
});

test.each(builtInNames())("%s is the same as a copy of its file, holds no path, and has presets that load", (name) => {
  const problem = builtIn(name);
  expect(problem.name).toBe(name);
  expect(load(builtInText(name))).toEqual(problem);
  expect(JSON.stringify(problem)).not.toContain("benchmarks");
  for (const preset of Object.keys(problem.presets ?? {})) expect(builtIn(name, { preset }).name).toBe(name);
});
