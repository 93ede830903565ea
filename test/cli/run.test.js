import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { readSummary, sample } from "../../orchestrator/index.js";
import { scratch } from "../results/scratch.js";
import { BLAST_TOML } from "../run/problems.js";
import { aderdg } from "./aderdg.js";

const path = scratch();
const SOD = ["run", "sod", "--cells", 20, "--levels", 0, "--degree", 2, "--threads", 1];
const inScratch = (args, options) => aderdg(args, { cwd: path(), ...options });
let first;

beforeAll(async () => {
  writeFileSync(path("blast.toml"), BLAST_TOML);
  writeFileSync(path("misspelt.toml"), BLAST_TOML.replace("degree", "degre"));
  writeFileSync(path("negative.toml"), BLAST_TOML.replace("? 10 : 1", "? -10 : 1"));
  writeFileSync(path("vacuum.toml"), BLAST_TOML.replace("rho = 1", "rho = 0"));
  first = await inScratch([...SOD, "--out", "sod", "--json"]);
});

test("--json prints the summary alone, and progress goes to standard error", () => {
  expect(first.status).toBe(0);
  expect(JSON.parse(first.stdout)).toEqual(readSummary(path("sod")));
  expect(first.stderr).toMatch(/^(sod +\d+% .*\n)+$/);
});

test("without --out a run takes a fresh folder, and says where its error, solution and picture are", async () => {
  mkdirSync(path("bare"));
  const { status, stdout } = await aderdg([...SOD, "--plot"], { cwd: path("bare") });
  expect(status).toBe(0);
  const [folder] = readdirSync(path("bare", "results"));
  for (const file of ["final.arrow", "final.png"]) expect(stdout).toContain(`results/${folder}/${file}`);
  expect(readFileSync(path("bare", "results", folder, "final.png"), "latin1").slice(1, 4)).toBe("PNG");
  const printed = Number(/^error +\D*([\d.e-]+)/m.exec(stdout)[1]);
  expect(printed / readSummary(path("sod")).error.rho.l1).toBeCloseTo(1, 2);
});

test("results are replaced only with --force, and only by a run that can start", async () => {
  const kept = readFileSync(path("sod", "final.arrow"));
  const refused = await inScratch([...SOD, "--out", "sod"]);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  expect((await inScratch(["run", "negative.toml", "--out", "sod", "--force"])).status).toBe(2);
  expect(readFileSync(path("sod", "final.arrow")).equals(kept)).toBe(true);
  const forced = await inScratch([...SOD, "--out", "sod", "--force", "--cfl", 1.05, "--quiet"]);
  expect(forced).toMatchObject({ status: 0, stderr: expect.stringMatching(/^warning: .*cfl.*\n$/) });
  expect(readSummary(path("sod")).settings.scheme.cfl).toBe(1.05);
});

test("sample prints every digit", async () => {
  const { stdout } = await inScratch(["sample", "sod/final.arrow", "--points", 5000]);
  const [header, ...rows] = stdout.trimEnd().split("\n");
  const { x, rho, u, p } = sample(path("sod"), 5000);
  expect(header).toBe("x,rho,u,p");
  expect(rows).toEqual(Array.from(x, (_, k) => [x[k], rho[k], u[k], p[k]].join()));
});

test("sample stops quietly when its reader leaves", async () => {
  const ended = await inScratch(["sample", "sod", "--points", 1e9], { shell: 'set -o pipefail; "$@" | head -1' });
  expect(ended).toMatchObject({ status: 0, stdout: "x,rho,u,p\n", stderr: "" });
});

test.each([
  ["run sod --degre 3", /unknown option '--degre'.*Did you mean --degree/s],
  ["run misspelt.toml", /misspelt\.toml:\d+: unknown key "degre"/],
  ["run sod --degree 10", /degree/],
  ["run negative.toml", /pressure is -10/],
  ["run vacuum.toml", /density|rho/],
  ["run blast.toml --cells 9000x9000", /cells/],
  ["run blast.toml --cells 300x300 --memory-limit 20M", /memory/],
  ["run sod --kernel quick", /quick.*scalar/s],
  ["run sod --threads 0", /--threads/],
  ["run sod --out blast.toml/below", /not a directory/],
  ["resume nowhere", /cannot resume nowhere/],
  ["sample blast.toml --points 10", /blast\.toml is not an Arrow file/],
])("aderdg %s exits 2 with one message, and leaves nothing", async (line, message) => {
  const { status, stdout, stderr } = await inScratch(line.split(" "));
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^error: .*\n(\(Did you mean.*\n)?$/);
  expect(existsSync(path("results"))).toBe(false);
});

test("a run that cannot stay physical exits 1, says when and where, and writes no solution", async () => {
  const { status, stderr } = await inScratch([...SOD, "--cfl", 50, "--out", "unstable"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: .* at t = .* x = .*\n$/m);
  expect(existsSync(path("unstable"))).toBe(false);
});
