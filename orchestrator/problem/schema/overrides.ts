import { parse } from "smol-toml";
import { InputError } from "../../errors.js";
import {
  type KeyPath,
  keyName,
  type Locator,
  locating,
  parseKey,
  plainKey,
  SettingError,
  startsWith,
} from "../keys.js";
import { LIMITS } from "../limits.js";
import { didYouMean, listWords, quote } from "../suggest.js";
import type { Overrides } from "../types.js";
import { type Document, expandShortForms, isTable, keyUnder, normalise, setAt, valueAt } from "./document.js";
import { homeOf, TOP_KEYS } from "./schema.js";

const FLAGS = [
  ["degree", "--degree", "scheme.degree"],
  ["cells", "--cells", "mesh.cells"],
  ["levels", "--levels", "mesh.levels"],
  ["tEnd", "--t-end", "t_end"],
  ["cfl", "--cfl", "scheme.cfl"],
  ["flux", "--flux", "scheme.flux"],
  ["slope", "--slope", "scheme.slope"],
  ["detector", "--detector", "scheme.detector"],
] as const;

/** A TOML value if the text is one, and otherwise the text: a word or an expression needs no quotes. */
function readValue(text: string): unknown {
  try {
    const { value } = parse(`value = ${text}`, { maxDepth: LIMITS.keyDepth });
    // 0x10 is a mesh, not a number in hexadecimal.
    return value instanceof Date || /^\s*0x/.test(text) ? text : value;
  } catch {
    return text.trim();
  }
}

export function splitAssignment(assignment: string): [string, string] {
  const at = assignment.indexOf("=");
  if (at < 1) throw new InputError(`--set ${quote(assignment)}: write KEY=VALUE, as in p0=0.5 or mesh.levels=3.`);
  return [assignment.slice(0, at).trim(), assignment.slice(at + 1)];
}

const namesIn = (table: unknown) => (isTable(table) ? Object.keys(table) : []);

/** Applies a preset, `--set` and flags to a document, and remembers where each setting came from. */
export class Layers {
  private readonly changes: { path: KeyPath; locate: Locator }[] = [];

  constructor(
    readonly document: Document,
    private readonly locateInFile: Locator,
  ) {
    expandShortForms(document);
  }

  /** The last change to a setting, to the table around it or to a part of it. */
  changeAt(path: KeyPath) {
    return this.changes.findLast((change) => startsWith(path, change.path) || startsWith(change.path, path));
  }

  readonly locate: Locator = (path) => (this.changeAt(path)?.locate ?? this.locateInFile)(path);

  apply(overrides: Overrides): void {
    const { preset, set = [] } = overrides;
    if (preset !== undefined) this.applyPreset(preset, this.findPreset(preset));
    for (const [key, value] of Array.isArray(set) ? set.map(splitAssignment) : Object.entries(set)) {
      const label = `--set ${key}`;
      const read = typeof value === "string" ? readValue(value) : value;
      locating(
        () => label,
        () => this.assign(this.pathOf(key), read, () => label),
      );
    }
    for (const [option, flag, key] of FLAGS) {
      if (overrides[option] !== undefined) this.assign(parseKey(key), overrides[option], () => flag);
    }
  }

  /** Tables merge key by key. A list, a side and the solution are replaced whole. */
  applyPreset(name: string, preset: Document): void {
    const locate: Locator = (path) => this.locateInFile(["presets", name, ...path]);
    for (const [key, value] of Object.entries(preset)) {
      locating(locate, () => {
        if (key === "presets") throw new SettingError([key], "a preset cannot hold presets.");
        if (!isTable(value) || key === "solution" || key === "initial") return this.assign([key], value, locate);
        for (const [inner, entry] of Object.entries(value)) this.assign([key, inner], entry, locate);
      });
    }
  }

  private findPreset(name: string): Document {
    const names = namesIn(this.document.presets);
    const match = names.includes(name) ? name : names.find((other) => plainKey(other) === plainKey(String(name)));
    const preset = match === undefined ? undefined : valueAt(this.document, ["presets", match]);
    if (isTable(preset)) return preset;
    const choice = names.length ? `Its presets are ${listWords(names, "and")}.` : "It has none.";
    const advice = didYouMean(String(name), names);
    throw new InputError(`${this.locateInFile([])}: unknown preset ${quote(String(name))}.${advice} ${choice}`);
  }

  /** The setting that a key of `--set` stands for. */
  private pathOf(key: string): KeyPath {
    const { parameters, definitions } = this.document;
    if (namesIn(parameters).includes(key)) return ["parameters", key];
    if (namesIn(definitions).includes(key)) return ["definitions", key];
    const path: KeyPath = [];
    for (const part of parseKey(key)) path.push(typeof part === "string" ? keyUnder(path, part) : part);
    const [first] = path;
    if (typeof first === "string" && path.length <= LIMITS.keyDepth) {
      const home = homeOf(first);
      if (home) return [home, ...path];
      if (path.length > 1 || TOP_KEYS.includes(first)) return path;
    }
    throw this.unknownParameter(key, [...FLAGS.map((flag) => flag[2]), "gamma"]);
  }

  private unknownParameter(name: string, otherKeys: string[] = []): SettingError {
    const names = namesIn(this.document.parameters);
    const choice = names.length ? `The parameters are ${listWords(names, "and")}.` : "The problem has no parameters.";
    const advice = didYouMean(name, [...names, ...otherKeys]);
    return new SettingError(["parameters", name], `unknown parameter ${quote(name)}.${advice} ${choice}`);
  }

  private assign(keys: KeyPath, value: unknown, locate: Locator): void {
    const { document } = this;
    if (keys[0] === "parameters" && keys.length > 1 && valueAt(document, keys.slice(0, 2)) === undefined) {
      throw this.unknownParameter(String(keys[1]));
    }
    const path: KeyPath = [];
    for (const key of keys) {
      const found = valueAt(document, path);
      if (typeof key === "number" && !Array.isArray(found)) setAt(document, path, []);
      // A list of one block needs no index.
      if (typeof key === "string" && Array.isArray(found) && found.length === 1) path.push(0);
      const parent = valueAt(document, path);
      if (Array.isArray(parent)) {
        if (typeof key === "string" || key > parent.length) {
          const advice = `It has ${parent.length}, counted from 0, as in ${keyName([...path, 0])}.`;
          throw new SettingError(path, `${keyName(path)} has no entry ${quote(String(key))}. ${advice}`);
        }
      } else if (!isTable(parent)) setAt(document, path, {});
      path.push(key);
    }
    setAt(document, path, normalise(value, process.cwd(), path));
    expandShortForms(document);
    if (path[0] === "cooling") this.replaceCoolingForm(String(path[1]));
    this.changes.push({ path, locate });
  }

  /** A cooling function takes the place of the problem's own table, and the other way round. */
  private replaceCoolingForm(key: string): void {
    const others = {
      function: ["file", "table", "log", "columns"],
      file: ["function", "table"],
      table: ["function", "file", "columns"],
    };
    for (const other of Object.hasOwn(others, key) ? others[key as keyof typeof others] : []) {
      if (!this.changeAt(["cooling", other])) setAt(this.document, ["cooling", other], undefined);
    }
  }
}
