import { createRequire } from "node:module";
import { parse, TomlError } from "smol-toml";
import { InputError } from "../../errors.js";
import { packagePath } from "../../paths.js";
import type { KeyPath } from "../keys.js";
import { LIMITS } from "../limits.js";
import { quote } from "../suggest.js";
import { checkSize, cleanText, readText } from "../text.js";

export interface TomlFile {
  data: Record<string, unknown>;
  /** The line of a key, or of the nearest table around it. */
  lineOf(path: KeyPath): number | undefined;
}

/** Advice for common mistakes in TOML, each with a pattern that recognises the faulty line. */
const ADVICE: [RegExp, string][] = [
  [/[=[,]\s*[“”‘’„]|[“”]\s*$/, 'Use straight quotes (").'],
  [/=\s*[-+]?\d+,\d+\s*(#|$)/, "Write decimals with a point."],
  [/[=[,]\s*[-+]?(\.\d|\d+\.(?!\d))/, "A number needs a digit on both sides of its point, as in 0.5 and 1.0."],
  [/=\s*(true|false)\b/i, "Write true and false in lower case."],
  [/"[^"]*\\/, "Write paths with forward slashes, or in single quotes."],
  [/=\s*[^\s"'[{][^#]*$/, 'Words and expressions need quotes, as in "wall" and "5/3".'],
  [/^\s*[\w.]+\s*:/, "Write key = value."],
  [/^\s*(\/\/|;|%|!)/, "A comment starts with #."],
];

function explain(error: TomlError, text: string, label: string): InputError {
  const line = (text.split("\n")[error.line - 1] ?? "").slice(0, 500);
  const cause = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
  const code = line.replace(/#[^"]*$/, "");
  const advice = /redefine/.test(cause)
    ? "Give each key and each [table] once; a block that repeats is written [[initial]]."
    : ADVICE.find(([pattern]) => pattern.test(code))?.[1];
  return new InputError(`${label}:${error.line}: ${cause} in ${quote(line.trim())}.${advice ? ` ${advice}` : ""}`);
}

/** Loaded when a line is first asked for, which for a problem means that it has a fault. */
function linesOf(text: string): TomlFile["lineOf"] {
  const { indexLines }: typeof import("./toml-lines.js") = createRequire(import.meta.url)(
    packagePath("dist", "toml-lines.cjs"),
  );
  return indexLines(text);
}

export function parseToml(source: string, label: string): TomlFile {
  checkSize(label, source.length, LIMITS.tomlBytes);
  // Text pasted from a page or a word processor brings spaces that only look like spaces.
  const text = cleanText(source)
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, " ")
    .replaceAll("\u200b", "")
    .replace(/\u2212(?=[\d.])/g, "-");
  let data: TomlFile["data"];
  try {
    data = parse(text, { maxDepth: LIMITS.keyDepth, unsafeKeyBehaviour: "throw" });
  } catch (error) {
    throw error instanceof TomlError ? explain(error, text, label) : error;
  }
  let lines: TomlFile["lineOf"] | undefined;
  const lineOf = (path: KeyPath) => {
    lines ??= linesOf(text);
    return lines(path);
  };
  return { data, lineOf };
}

export function readToml(path: string): TomlFile {
  return parseToml(readText(path, LIMITS.tomlBytes), path);
}
