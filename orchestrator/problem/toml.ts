import { parse, TomlError } from "smol-toml";
import { InputError } from "../errors.js";
import { type KeyPath, plainKey } from "./keys.js";
import { LIMITS } from "./limits.js";
import { quote } from "./suggest.js";
import { checkSize, cleanText, readText } from "./text.js";

export interface TomlFile {
  data: Record<string, unknown>;
  /** The line of a key, or of the nearest table around it. */
  lineOf(path: KeyPath): number | undefined;
}

/** What people write that TOML does not allow, by the look of the line. */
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

/** A lone table and the first of a list of tables are one thing to a problem, so a zero index is left out. */
const lookupName = (path: KeyPath) =>
  path
    .filter((key) => key !== 0)
    .map((key) => plainKey(String(key)))
    .join(".");

const TOKEN = /"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*|[\w-]+|\S|\n/g;

/** The line of every key and list entry of a valid document: the parser reports no positions. */
function indexLines(text: string): Map<string, number> {
  const lines = new Map<string, number>();
  const blocks = new Map<string, number>();
  const open: { path: KeyPath; index?: number }[] = [];
  let [table, keys, value]: [KeyPath, KeyPath, KeyPath | undefined] = [[], [], undefined];
  let [line, brackets] = [1, 0];
  const note = (path: KeyPath) => {
    for (let n = Math.min(path.length, LIMITS.keyDepth); n > 0; n--) {
      const name = lookupName(path.slice(0, n));
      if (!lines.has(name)) lines.set(name, line);
    }
  };
  const enterTable = () => {
    table = [];
    for (const [i, key] of keys.slice(0, LIMITS.keyDepth).entries()) {
      const name = lookupName([...table, key]);
      if (brackets === 2 && i === keys.length - 1) blocks.set(name, (blocks.get(name) ?? -1) + 1);
      table.push(key, blocks.get(name) ?? 0);
    }
    note(table);
  };
  for (const [token] of text.matchAll(TOKEN)) {
    const inner = open.at(-1);
    if (token === "\n") {
      if (!inner) [keys, value, brackets] = [[], undefined, 0];
    } else if (token.startsWith("#") || token === ".") continue;
    else if (token === "]" || token === "}") {
      if (inner) value = open.pop()?.path;
      else if (keys.length) enterTable();
      keys = [];
    } else if (token === "," && inner) {
      value = inner.index === undefined ? undefined : [...inner.path, ++inner.index];
    } else if (value) {
      note(value);
      if (token === "[" || token === "{") {
        open.push({ path: value, index: token === "[" ? 0 : undefined });
        value = token === "[" ? [...value, 0] : undefined;
      }
    } else if (token === "[") brackets++;
    else if (token === "=") [value, keys] = [[...(inner?.path ?? table), ...keys], []];
    else keys.push(token.replace(/^["']|["']$/g, ""));
    if (token.includes("\n")) line += token.split("\n").length - 1;
  }
  return lines;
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
  let lines: Map<string, number> | undefined;
  const lineOf = (path: KeyPath): number | undefined => {
    lines ??= indexLines(text);
    return path.length ? (lines.get(lookupName(path)) ?? lineOf(path.slice(0, -1))) : undefined;
  };
  return { data, lineOf };
}

export function readToml(path: string): TomlFile {
  return parseToml(readText(path, LIMITS.tomlBytes), path);
}
