import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, parse } from "node:path";
import { InputError } from "../errors.js";
import { packagePath } from "../paths.js";
import { filePath } from "../problem/files.js";
import { type KeyPath, keyName, type Locator, locatorOf, plainKey } from "../problem/keys.js";
import { parseToml, readToml, type TomlFile } from "../problem/schema/toml.js";
import { didYouMean, listWords, nearestWord, quote } from "../problem/suggest.js";
import type { Overrides, Problem } from "../problem/types.js";
import { resolveInput } from "./resolve.js";

const BUILT_IN = packagePath("benchmarks", "problems");

let builtInFiles: string[] | undefined;

export function builtInNames(): string[] {
  builtInFiles ??= readdirSync(BUILT_IN).filter((file) => file.endsWith(".toml"));
  return builtInFiles.map((file) => parse(file).name).sort();
}

export function findBuiltIn(name: string): string | undefined {
  return builtInNames().find((other) => plainKey(other) === plainKey(name));
}

function adviseOnName(name: string): string {
  const names = builtInNames();
  return `${didYouMean(name, names)} The built-in problems are ${listWords(names, "and")}.`;
}

/** A built-in problem's file, comments and all. */
export function builtInText(name: string): string {
  const found = findBuiltIn(name);
  if (!found) throw new InputError(`unknown problem ${quote(name)}.${adviseOnName(name)}`);
  return readFileSync(packagePath("benchmarks", "problems", `${found}.toml`), "utf8");
}

function checkFilesExist(problem: Problem): void {
  const { initial, solution } = problem;
  const blocks = Array.isArray(initial) ? initial : [];
  const files: [KeyPath, string | undefined][] = blocks.map(({ file }, i) => [["initial", i, "file"], file]);
  files.push([["solution", "file"], solution?.file], [["cooling", "file"], problem.cooling?.file]);
  for (const [path, file] of files) {
    if (file === undefined || existsSync(filePath(file))) continue;
    const advice = "A path in a problem file starts from that file's folder.";
    throw new InputError(`${locatorOf(problem)(path)}: ${keyName(path)}: there is no file ${file}. ${advice}`);
  }
}

function fromToml({ data, lineOf }: TomlFile, label: string, overrides: Overrides): Problem {
  const keys = Object.keys(data).map(plainKey);
  if (keys.length === 0) throw new InputError(`${label}: the file is empty. "aderdg problems sod" prints one to copy.`);
  const locate: Locator = (path) => [label, lineOf(path)].filter(Boolean).join(":");
  const named = keys.includes("name") ? data : { name: parse(label).name, ...data };
  const problem = resolveInput(named, overrides, dirname(label), locate);
  checkFilesExist(problem);
  return problem;
}

/** Reads the text of a problem file. Paths in it start from the working directory. */
export function parseProblem(text: string, overrides: Overrides = {}): Problem {
  return fromToml(parseToml(text, "problem"), "problem", overrides);
}

export function builtIn(name: string, overrides: Overrides = {}): Problem {
  return fromToml(parseToml(builtInText(name), name), name, overrides);
}

/** A built-in problem by its name, or a problem file by its path. "./sod" is a file where "sod" is built in. */
export function loadProblem(nameOrPath: string, overrides: Overrides = {}): Problem {
  if (findBuiltIn(nameOrPath)) return builtIn(nameOrPath, overrides);
  if (existsSync(nameOrPath)) return fromToml(readToml(nameOrPath), nameOrPath, overrides);
  const folder = dirname(nameOrPath);
  const beside = existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder) : [];
  const { name } = parse(nameOrPath);
  const stems = beside.filter((file) => file.endsWith(".toml")).map((file) => parse(file).name);
  const nearest = nearestWord(name, stems);
  const advice = nearest === undefined ? adviseOnName(name) : ` Did you mean ${quote(`${nearest}.toml`)}?`;
  throw new InputError(`${nameOrPath}: there is no such file or built-in problem.${advice}`);
}
