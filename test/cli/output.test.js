import { afterEach, expect, test, vi } from "vitest";
import { parseBytes, parseGrid, parseNumber } from "../../orchestrator/cli/flags.js";
import { formatDuration, formatTable, printable, shellWord } from "../../orchestrator/cli/output.js";
import { ProgressDisplay } from "../../orchestrator/cli/progress.js";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** What the display writes over a run of ten minutes at a steady pace. */
function progressOf(isTTY) {
  const written = [];
  const stderr = { isTTY, columns: 60, write: (text) => written.push(text) };
  vi.spyOn(process, "stderr", "get").mockReturnValue(stderr);
  vi.stubEnv("TERM", "xterm");
  const clock = vi.spyOn(performance, "now");
  const display = new ProgressDisplay("blast");
  for (let seconds = 0; seconds <= 600; seconds += 0.5) {
    clock.mockReturnValue(1000 * seconds);
    display.update(seconds / 600, "a detail that is too long for the line");
  }
  display.finish();
  return written;
}

test("a terminal gets one line that is redrawn, with a bar and the time left", () => {
  const written = progressOf(true);
  expect(written[600]).toContain(`blast ${"█".repeat(10)}${"░".repeat(10)}  50%  5 min 0 s left`);
  expect(written.every((text) => text.startsWith("\r\x1b[K") && !text.includes("\n") && text.length < 64)).toBe(true);
  expect(written.at(-1)).toBe("\r\x1b[K");
});

test("a log gets a few plain lines", () => {
  const written = progressOf(false);
  expect(written.length).toBeLessThan(20);
  expect(written.every((text) => /^blast +\d+% [ -~]*\n$/.test(text))).toBe(true);
  expect(written).toContainEqual(expect.stringContaining("10%  8 min 56 s left"));
  expect(written.at(-1)).toContain("100%");
});

test("the parsers of flags accept their own forms and refuse others", () => {
  expect([parseBytes("500M"), parseBytes("1.5 GiB"), parseGrid("20X10"), parseGrid("1e5")]).toEqual([
    500 * 2 ** 20,
    1.5 * 2 ** 30,
    [20, 10],
    [100_000],
  ]);
  for (const text of ["", "1,5", "0x10", "3s", "NaN", "1e999"]) expect(() => parseNumber(text)).toThrow();
  for (const text of ["500", "0M", "-1G"]) expect(() => parseBytes(text)).toThrow();
  for (const text of ["10x", "0", "2.5"]) expect(() => parseGrid(text)).toThrow();
});

test("text for people is aligned, rounded and harmless", () => {
  const rows = [
    ["a", 1.23456e-5],
    ["longer", null],
  ];
  expect(formatTable(["case", "error"], rows)).toBe("case      error\na       1.23e-5\nlonger        -");
  expect([59.6, 3599.7, 90 * 3600].map(formatDuration)).toEqual(["1 min 0 s", "1 h 0 min", "4 days"]);
  expect(printable("a\x1b[2J\nb")).toBe("a\uFFFD[2J\nb");
  expect(["out/a-1", "it's $HOME"].map(shellWord)).toEqual(["out/a-1", "'it'\\''s $HOME'"]);
});
