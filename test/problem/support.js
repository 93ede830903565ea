import { InputError } from "../../orchestrator/errors.js";
import { conditionsOf } from "../../orchestrator/setup/conditions.js";

/** Its line numbers are quoted in tests. */
export const TUBE = `name = "tube"
t_end = 0.1

[parameters]
jump = 0.5

[domain]
x = [0, 1]

[boundary]
left = "outflow"
right = "wall"

[[initial]]
rho = 0.125
p = 0.1

[[initial]]
where = "x < jump"
rho = 1
p = 1

[mesh]
cells = 10
levels = 1

[scheme]
degree = 2

[presets.fine]
mesh.cells = 80
scheme.degree = 5
`;

export const line = (changes) => ({
  t_end: 0.1,
  domain: { x: [0, 1] },
  boundary: "outflow",
  initial: { rho: 1, p: 1 },
  mesh: { cells: 8 },
  ...changes,
});

export const square = (changes) => line({ domain: { x: [0, 1], y: [0, 1] }, ...changes });

export const cube = (changes) => line({ domain: { x: [0, 1], y: [0, 1], z: [0, 1] }, ...changes });

export function stateAt(source, x, y = 0, z = 0, length = 4) {
  const state = new Float64Array(length);
  source(x, y, z, state);
  return [...state];
}

export const initialAt = (problem, x, y) => stateAt(conditionsOf(problem).initial, x, y);

/** The message of the `InputError` that `work` throws, or undefined if it succeeds. Any other error is thrown on. */
export function refusal(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

const utf16 = (text) => Buffer.from(text, "utf16le");

/** Ways to save a text. */
export const SAVED = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "bare CR": (text) => text.replaceAll("\n", "\r"),
  "UTF-16 from PowerShell": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 without a mark": utf16,
  "Windows-1252 in a comment": (text) => Buffer.from(`# Gr\xf6\xdfe \x96 30\xb0, \x93hot\x94\n${text}`, "latin1"),
  "a Markdown fence": (text) => `\`\`\`text\n${text}\`\`\`\n`,
};
