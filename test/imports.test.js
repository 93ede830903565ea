import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../orchestrator/paths.js";

// index.ts is above them all, and the other loose files are below.
const ORDER =
  "cli paper sweep profile run plot analysis export results stepping initial boundary mesh sampling setup sources compiler runtime forest basis problem systems";
const LAYERS = ["index", ...ORDER.split(" "), "axes", "errors", "paths"];
const layerOf = (path) => LAYERS.indexOf(path.split(sep)[0].replace(/\.[jt]s$/, ""));

test("a folder imports only from those after it, types included", () => {
  const source = packagePath("orchestrator");
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith(".ts"));
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  const imports = files.flatMap((file) =>
    Array.from(readFileSync(join(source, file), "utf8").matchAll(/(?:from |import[ (])"(\.[^"]+)"/g), ([, path]) => ({
      file,
      target: join(dirname(file), path),
    })),
  );
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(({ file, target }) => layerOf(target) < layerOf(file))).toEqual([]);
});
