import { expect, test } from "vitest";
import compile from "../../orchestrator/compiler/compile.js";

async function exportsOf(main, other = "") {
  const texts = { "trial/main.ts": main, "trial/other.ts": other };
  const binary = await compile({ variant: "simd", dimension: 2, degree: 3 }, "trial/main.ts", texts);
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true });
  return (await WebAssembly.instantiate(binary, { env: { memory } })).instance.exports;
}

// Each is a function body that means the same in JavaScript, once its types are gone.
const BODIES = {
  "an unrolled loop takes every turn": "let s = 0; for (let i = 0; i < unrolled(37); i++) s += i * n; return s;",
  "break and continue bind to the nearest loop": `let s = 0;
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < unrolled(9); i++) { if (i === 1) continue; if (i === 5) break; s += i + j; }
      if (j === 2) continue;
      for (let i = 0; i < unrolled(2); i++) for (let k = 0; k < n; k++) { if (k > j) break; s += 100; }
    }
    return s;`,
  "a rotated loop may take no turn": "let s = 1; for (let i = 0;\n i < n;\n i++) s *= 2; while (s < n) s++; return s;",
  "registers are shared by name, and copied by value": `const a = registers(12, (k) => k * n);
    const b = a; const first = a[11]; b[11] = 7; return first + 1000 * a[11];`,
  "an operand is read before a later one changes it": `let s = n;
    const bump = () => { s += 5; return s; }; return s * 1000 + bump() + s;`,
  "an arrow function sees the names where it was written": `const k = n; const f = (j) => j + k;
    let s = 0; for (let k = 0; k < unrolled(3); k++) s = s + f(k); return s;`,
  "records nest": "const r = { low: n, rest: [n + 1, { deep: 2 * n }] }; r.low += r.rest[1].deep; return r.low;",
};

test("expanded code computes what JavaScript does", async () => {
  const bodies = Object.entries(BODIES);
  const compiled = await exportsOf(
    bodies.map(([, body], k) => `export function f${k}(n: i32): i32 {${body}}`).join("\n"),
  );
  const registers = (length, element) => Array.from({ length }, (_, k) => element(k));
  for (const [k, [name, body]] of bodies.entries()) {
    const plain = new Function("unrolled", "registers", "n", body);
    for (const n of [0, 1, 6]) expect(compiled[`f${k}`](n), name).toBe(plain((end) => end, registers, n));
  }
});

test("a file that is imported as a whole gives its constants and functions, and can be passed on", async () => {
  const other = `export const COUNT: i32 = DIM + 1; export const SCALE: f64 = 0.5;
    export function scaled(x: f64): f64 { return SCALE * x; }`;
  const main = `import * as other from "./other";
    function visit(use: (file: object) => f64): f64 { return use(other); }
    export function f(x: f64): f64 {
      return registers(other.COUNT, (k) => k * x)[2] + other.SCALE + visit((file) => file.scaled(x));
    }`;
  expect((await exportsOf(main, other)).f(10)).toBe(20 + 0.5 + 5);
});

test("registers pass through the functions of another file, which keep their own names and types", async () => {
  const other = `const SCALE: f64 = 0.5;
    export function scaled(count: i32, a: f64[]): f64[] { return registers(count, (k) => SCALE * a[k]); }
    /** @inline */ export function ratio(a: f64, b: f64): f64 { return a / b; }`;
  const main = `import { ratio, scaled } from "./other";
    const SCALE: f64 = 100;
    export function f(x: f64): f64 { return SCALE * scaled(DIM, [x, 3 * x])[1] + ratio(1, DEGREE + 1) + DEGREE / 2; }`;
  expect((await exportsOf(main, other)).f(2)).toBe(300 + 0.25 + 1);
});

test.each([
  ["for (let i = 0; i < unrolled(n); i++) n++;", /bounds of an unrolled loop must be known/],
  ["for (let i = 0; i <= unrolled(3); i++) n++;", /write an unrolled loop as/],
  ["for (let i = 0; i < unrolled(3); i += 2) n++;", /write an unrolled loop as/],
  ["for (let i = 0; i < unrolled(3); i++) if (n > i) break;", /jump out of an unrolled loop/],
  ["for (let i = 0; i < unrolled(3); i++) i = 2;", /constant cannot be assigned/],
  ["const f = () => { if (n > 0) return 1; return 2; }; f();", /jump out of an expanded function/],
  ["const a = registers(2, () => n); n = a[n];", /index of registers must be known/],
  ["const a = registers(2, () => n); n = a[2];", /no register 2/],
  ["const f = () => { n++; return n; }; n = n > 0 ? f() : 0;", /cannot be expanded here/],
  ["switch (n) { default: n++; }", /cannot use this kind of statement/],
  ["n = misspelt;", /Cannot find name 'misspelt'/],
])("%s is refused at its line", async (statement, message) => {
  const other = `/** @inline */\nexport function g(n: i32): void {\n  for (let k = 0; k < unrolled(2); k++) {\n${statement}\n}\n}`;
  const failure = await exportsOf(
    'import { g } from "./other"; export function f(n: i32): void { g(n); }',
    other,
  ).catch((error) => error);
  expect(failure.message).toMatch(message);
  expect(failure.message).toMatch(/trial\/other\.ts[:(]4\b/);
});
