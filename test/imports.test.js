import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { describe, expect, test } from "vitest";
import { packagePath } from "../orchestrator/paths.js";

/** Each tree's folders and loose files, from the top down. */
const ORDERS = {
  orchestrator:
    "index cli paper sweep profile run plot analysis export results stepping initial boundary mesh sampling setup " +
    "sources compiler runtime forest basis problem systems axes errors paths",
  "kernels-as": "index peak limiter dg amr boundary transfer sources operators memory systems grid lanes tuning",
};

/** Each source file's code without its comments, and the files that it imports. */
function filesOf(tree) {
  const names = readdirSync(packagePath(tree), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => name.replaceAll(sep, "/"));
  return names.map((name) => {
    const code = readFileSync(packagePath(tree, name), "utf8").replace(/\/\*[\s\S]*?\*\/|(?<![:"])\/\/.*/g, "");
    const imports = Array.from(code.matchAll(/(?:from |import[ (])"(\.[^"]+)"/g), ([, path]) => {
      const stem = posix.join(posix.dirname(name), path).replace(/\.js$/, "");
      return names.includes(`${stem}.ts`) ? `${stem}.ts` : `${stem}/index.ts`;
    });
    return { name, code, imports };
  });
}

const edgesOf = (files) => files.flatMap(({ name, imports }) => imports.map((target) => ({ name, target })));
const outside = (files, ...folders) => files.filter(({ name }) => !folders.includes(name.split("/")[0]));
const matchesIn = (files, pattern) =>
  files.flatMap(({ name, code }) => code.match(pattern)?.map((word) => `${name}: ${word}`) ?? []);

describe.each(Object.keys(ORDERS))("in %s", (tree) => {
  const files = filesOf(tree);
  const layerOf = (name) => ORDERS[tree].split(" ").indexOf(name.split("/")[0].replace(/\.ts$/, ""));

  test("a folder imports only from those below it, types included", () => {
    expect(files.filter(({ name }) => layerOf(name) < 0)).toEqual([]);
    expect(edgesOf(files).length).toBeGreaterThan(files.length);
    expect(edgesOf(files).filter(({ name, target }) => layerOf(target) < layerOf(name))).toEqual([]);
  });

  test("no files import each other in a circle", () => {
    // Files that import nothing of what is left, or that none of it imports, lie on no circle.
    let left = files;
    for (let before = Infinity; left.length < before; ) {
      before = left.length;
      const [names, targets] = [new Set(left.map(({ name }) => name)), new Set(left.flatMap(({ imports }) => imports))];
      left = left.filter(({ name, imports }) => targets.has(name) && imports.some((target) => names.has(target)));
    }
    expect(left.map(({ name }) => name)).toEqual([]);
  });

  test("nothing outside systems/ imports a particular system, but for the library's released names", () => {
    const others = outside(files, "systems", ...(tree === "orchestrator" ? ["index.ts"] : []));
    expect(edgesOf(others).filter(({ target }) => /^systems\/.*\//.test(target))).toEqual([]);
  });
});

describe("the kernels' scheme", () => {
  const files = filesOf("kernels-as");

  test("asks the system, and names no density, pressure or sound", () => {
    const scheme = outside(files, "systems", "sources").map(({ name, code }) => ({
      name,
      code: code.replace(/\bsystem\.\w+/g, ""),
    }));
    expect(matchesIn(scheme, /\w*(densit|pressure|sound|energy|gamma|\brho\b)\w*/gi)).toEqual([]);
  });

  test("asks the sources, and never tests which of them a build has", () => {
    expect(matchesIn(outside(files, "sources"), /\b(RADIAL|SWIRL|GRAVITY|COOLING)\b/g)).toEqual([]);
    expect(edgesOf(outside(files, "sources")).filter(({ target }) => /^sources\/.*\//.test(target))).toEqual([]);
  });
});

test("the host's solver asks the system, and names no pressure, gamma or sound", () => {
  const solver = /^(stepping|initial|boundary|mesh|sampling|compiler|runtime|forest|basis)\//;
  const files = filesOf("orchestrator").filter(({ name }) => solver.test(name));
  expect(matchesIn(files, /\b(PRESSURE|gamma|sound_?[sS]peed)\b/g)).toEqual([]);
});
