import { readFileSync, writeFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { sample } from "../../orchestrator/analysis/sample.js";
import { exportSolution, plotSolutions } from "../../orchestrator/index.js";
import { writeSolution } from "../../orchestrator/results/solution.js";
import { simulate } from "../../orchestrator/run/simulate.js";
import { builtIn } from "../../orchestrator/setup/load.js";
import { boxSolution, vortex, vortexSolution } from "../analysis/flows.js";
import { curvesOf, textsOf } from "../plot/pictures.js";
import { TUBE } from "../problem/support.js";
import { scratch } from "../results/scratch.js";
import { bareProblem, syntheticSolution } from "../results/synthetic.js";
import { aderdg } from "./aderdg.js";

const path = scratch();
const command = (line) => aderdg(line.split(" "), { cwd: path() });
let summary;

async function output(line) {
  const { status, stdout, stderr } = await command(line);
  expect(status, stderr).toBe(0);
  return stdout;
}

function columnsOf(csv) {
  const [header, ...rows] = csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return Object.fromEntries(header.map((name, k) => [name, rows.map((row) => Number(row[k]))]));
}

beforeAll(async () => {
  const options = { cells: 10, levels: 2, degree: 3, snapshots: 2, threads: 1, out: path("=sod") };
  ({ summary } = await simulate(builtIn("sod-classic"), options));
  await writeSolution(path("vortex.arrow"), vortexSolution());
  const box = boxSolution((x, _y, z) => ({ rho: 1 + z * z, dye: x }), { parameters: { side: 1 } });
  await writeSolution(path("box.arrow"), box);
  writeFileSync(path("notes.txt"), "not a result\n");
});

const SOD = "riemann --left 1,0,1 --right 0.125,0,0.1";

test("error agrees with a plain mean over riemann's samples, and takes them as a table", async () => {
  const csv = await output(`${SOD} --time 0.2 --points 40000`);
  const [exact, ours] = [columnsOf(csv), sample(path("=sod"), 40000)];
  expect(Object.keys(exact)).toEqual(["x", "rho", "u", "p"]);
  expect(exact.x.join()).toBe(ours.x.join());
  const mean = exact.rho.reduce((sum, rho, k) => sum + Math.abs(rho - ours.rho[k]), 0) / 40000;
  expect(summary.error.rho.l1 / mean).toBeCloseTo(1, 2);
  writeFileSync(path("exact.csv"), csv);
  expect(JSON.parse(await output("error =sod --against exact.csv --json")).rho.l1 / mean).toBeCloseTo(1, 2);
  expect(await output("error =sod/final.arrow")).toMatch(new RegExp(`rho +${summary.error.rho.l1.toExponential(3)}`));
});

test("riemann gives the waves on request", async () => {
  expect(await output(`${SOD} --gamma 7/5 --waves`)).toMatch(
    /contact +speed 0.92745\d+\nright wave +shock, speed 1.75215/,
  );
});

test("diagnose prints the vortex's vorticity", async () => {
  const { x, y, vorticity } = columnsOf(await output("diagnose vorticity vortex.arrow --points 4x3 --window -1,2,0,1"));
  expect([x[0], x.length]).toEqual([-0.625, 12]);
  expect(vorticity).toEqual(x.map((at, k) => expect.closeTo(vortex(at, y[k]).vorticity, 2)));
});

test("diagnose prints histograms on the reference's bins, under a heading that is no formula", async () => {
  const columns = columnsOf(await output("diagnose histogram =sod --bins 2 --csv"));
  expect(Object.keys(columns)).toEqual(["from", "to", "'=sod", "the exact Riemann solution"]);
  expect([columns.from[0], columns.to[1]]).toEqual([0.125, 1]);
});

test("diagnose prints the troubled fraction up to the end, and characteristic variables that sum to the density", async () => {
  const { t, fraction } = columnsOf(await output("diagnose troubled =sod"));
  expect([t.at(-1), fraction]).toEqual([0.2, summary.troubledHistory.map((interval) => interval.fraction)]);
  const { w1, w2, w3 } = columnsOf(await output("diagnose characteristics =sod --points 5"));
  expect([...sample(path("=sod"), 5).rho]).toEqual(w1.map((w, k) => expect.closeTo(w + w2[k] + w3[k], 12)));
});

test("plot writes a frame for each snapshot, and says where", async () => {
  expect(await output("plot =sod --frames --field p --out film/sod.svg")).toBe(
    "film/sod-0000.svg\nfilm/sod-0001.svg\n",
  );
  expect(textsOf(readFileSync(path("film", "sod-0000.svg"), "utf8"))).toContain("sod-classic, t = 0.1");
});

test("times and regions may be expressions in the problem's parameters", async () => {
  writeFileSync(path("tube.toml"), TUBE);
  const run = await output("run tube.toml --set jump=0.4 --snapshot-times 1/50,min(jump,1)/8 --out tube --json");
  expect(JSON.parse(run).snapshots).toEqual([0.02, 0.05]);
  await Promise.all([
    output("plot tube --zoom jump/2,3/4 --out a.svg"),
    output("plot tube --zoom 0.2,0.75 --out b.svg"),
  ]);
  expect(readFileSync(path("a.svg"), "utf8")).toBe(readFileSync(path("b.svg"), "utf8"));
});

test("a list of fields is split outside brackets, and a line may use parameters", async () => {
  const csv = await output("sample box.arrow --line 0,0,0:side,2,2 --points 1 --field internal-energy,max(dye,T)");
  const [header, row] = csv.split("\n");
  expect(header).toBe('s,x,y,z,rho,u,v,w,p,dye,internal-energy,"max(dye,T)"');
  expect(row.split(",").map(Number)).toEqual(
    [1.5, 0.5, 1, 1, 2, 0, 0, 0, 1, 0.5, 1.25, 0.5].map((one) => expect.closeTo(one, 12)),
  );
});

test("plot draws a history's columns and expressions against time, and export writes them", async () => {
  const history = { every: 0.05, integrals: { clock: "t" } };
  await simulate(
    { ...builtIn("sod-classic"), history },
    { cells: 10, levels: 0, degree: 3, threads: 1, out: path("timed") },
  );
  await output("plot timed --history clock --size 100x100 --range 0,0.4 --out clock.svg");
  const line = [0, 1, 2, 3, 4].map((k) => [25 * k, 100 - 12.5 * k]);
  expect(curvesOf(readFileSync(path("clock.svg"), "utf8"))).toEqual([line]);
  const options = { history: ["clock + t"], width: 100, height: 100, range: [0, 0.8], format: "svg" };
  expect(curvesOf(await plotSolutions(path("timed"), options))).toEqual([line]);
  await expect(plotSolutions(path("timed"), { history: ["x * mass"] })).rejects.toThrow(/"x \* mass": .*\bx\b/);

  await exportSolution(path("timed", "history.arrow"), path("timed.csv"));
  const { t, ...columns } = columnsOf(readFileSync(path("timed.csv"), "utf8"));
  expect([t, Object.keys(columns)]).toEqual([
    [0, 0.05, 0.1, 0.15, 0.2],
    ["mass", "energy", "clock"],
  ]);
  expect(columns.clock).toEqual(t.map((time) => expect.closeTo(time, 14)));
});

test.each([
  ["export history.arrow --out a.vtu", /is a history, which is exported alone, to a .csv/],
  ["plot =sod --history", /=sod has no history.arrow/],
  ["plot box.arrow --slice z=4*side", /the slice at z = 4 lies outside box.arrow/],
  ["diagnose characteristics box.arrow --at 0,0", /are for 1D and 2D results/],
  ["plot =sod --zoom 0,jmp", /--zoom = "jmp": unknown name/],
  ["sample vortex.arrow --points 100000x100000", /10000000000 rows. The limit is 1000000000/],
  ["riemann --left 1,0,1 --right 1,0,1 --time 1 --points 1e12", /The limit is 1000000000/],
  ["riemann --left 1,0 --right 1,0,1 --waves", /--left.*RHO,U,P/],
  ["error =sod --against =sod/snapshot-0000.arrow", /t = 0.2, and .* at t = 0.1/],
  ["plot notes.txt", /notes.txt is not an Arrow file/],
  ["plot =sod --field vorticity", /no field "vorticity": it is 1D. It has rho, u, p/],
  ["export =sod/checkpoint.arrow --out a.csv", /it is an aderdg checkpoint/],
])("%s exits 2 with the cause", async (line, message) => {
  const { status, stdout, stderr } = await command(line);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n +at /);
});

test("a parameter that hides a field keeps its meaning, with a warning that gives a spelling for the field", async () => {
  const problem = bareProblem({ parameters: { mach: 10 } });
  await writeSolution(
    path("hidden.arrow"),
    syntheticSolution(problem, () => ({ rho: 1.4, u: 0.5, p: 1 })),
  );
  const { stdout, stderr } = await aderdg([
    "sample",
    path("hidden.arrow"),
    "--points",
    1,
    "--field",
    "mach,2*mach,2*Mach",
  ]);
  const values = stdout.split("\n")[1].split(",").slice(-3).map(Number);
  expect(values).toEqual([0.5, 20, 1].map((value) => expect.closeTo(value, 12)));
  expect(stderr.trim().split("\n")).toEqual([
    expect.stringMatching(/in "2\*mach", mach is the problem's parameter.*write Mach\.$/),
  ]);
  const exported = await aderdg(["export", path("hidden.arrow"), "--out", path("hidden.csv"), "--field", "2*mach"]);
  expect(exported.stderr).toBe(stderr);
});
