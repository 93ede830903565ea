import { expect, test } from "vitest";
import { expandMacros } from "../../orchestrator/engine/macros.js";

test("nested unrolled loops over registers compute what plain loops over an array do", async () => {
  const source = [
    "export function sums(n) {",
    "  const a = registers(1);",
    "  for (let i = 0; i < unrolled(n); i++) {",
    "    for (let j = 0; j < unrolled(i + 1); j++) {",
    "      a[i] += j;",
    "    }",
    "  }",
    "  return [a[0], a[3], a[9]];",
    "}",
  ].join("\r\n");
  const expanded = expandMacros(source);
  expect(expanded).not.toMatch(/for \(|a\[/);
  const { sums } = await import(`data:text/javascript,${encodeURIComponent(expanded)}`);
  expect(sums(4)).toEqual([1, 7, 1]);
  expect(sums(10)).toEqual([1, 7, 46]);
});
