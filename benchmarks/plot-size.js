// The time and memory that `aderdg plot` takes on a large result: node benchmarks/plot-size.js [ROWS] [DEGREE]
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Geometry } from "../dist/forest/geometry.js";
import { builtIn } from "../dist/index.js";
import { pointsOf } from "../dist/results/points.js";
import { writeLeaves } from "../dist/results/solution.js";

const DEGREE = Number(process.argv[3] ?? 4);
const TARGET = { seconds: 10, megabytes: 1000 };
const BIN = fileURLToPath(new URL("../bin/aderdg.js", import.meta.url));
const REPORT_MEMORY = "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";

/** Ripples with a jump, which has troubled cells along it, in place of a run that would take hours. */
function* leavesOf(problem) {
  const geometry = new Geometry(problem);
  const planar = geometry.dimension === 2;
  const points = pointsOf(DEGREE);
  const radius = (i, j, a, b) => Math.hypot(geometry.position(0, 0, i, a), geometry.position(1, 0, j, b));
  for (let j = 0; j < geometry.cells[1]; j++) {
    for (let i = 0; i < geometry.cells[0]; i++) {
      const troubled = Math.abs(radius(i, j, 0, 0) - 0.6) < 0.005;
      const { offsets } = points[Number(troubled)];
      const values = [];
      for (const b of planar ? offsets : [0]) {
        for (const a of offsets) {
          const r = radius(i, j, a, b);
          const rho = (r < 0.6 ? 2 : 1) + 0.2 * Math.sin(60 * r);
          values.push(rho, Math.cos(20 * r), ...(planar ? [Math.sin(30 * r)] : []), 5);
        }
      }
      yield { level: 0, i, j, troubled, values };
    }
  }
}

function measure(name, file, flags) {
  const start = performance.now();
  const args = ["--import", REPORT_MEMORY, BIN, "plot", file, ...flags];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  const seconds = (performance.now() - start) / 1000;
  const megabytes = (Number(stdout.trim().split("\n").at(-1)) * 1024) / 1e6;
  const within = seconds <= TARGET.seconds && megabytes <= TARGET.megabytes;
  if (!within) process.exitCode = 1;
  return {
    picture: [name, ...flags].join(" "),
    seconds: Number(seconds.toFixed(1)),
    MB: Math.round(megabytes),
    within,
  };
}

const rows = Number(process.argv[2] ?? 5e6);
const folder = mkdtempSync(join(tmpdir(), "aderdg-plot-"));
const cases = [
  ["1D", "woodward-colella", Math.ceil(rows / (DEGREE + 1)), [[], ["--mesh", "--troubled"]]],
  [
    "2D",
    "shock-interface",
    Math.ceil(Math.sqrt(rows) / (DEGREE + 1)),
    [[], ["--field", "vorticity", "--mesh", "--troubled"]],
  ],
];
try {
  const table = [];
  for (const [name, builtInName, cells, pictures] of cases) {
    const problem = builtIn(builtInName, { cells, levels: 0, degree: DEGREE });
    const file = join(folder, "large.arrow");
    await writeLeaves(file, problem, problem.t_end, leavesOf(problem));
    table.push(...pictures.map((flags) => measure(name, file, flags)));
  }
  console.log(
    `At least ${rows} rows of degree ${DEGREE} on ${cpus()[0].model}. Target: ${TARGET.seconds} s and ${TARGET.megabytes} MB.`,
  );
  console.table(table);
} finally {
  rmSync(folder, { recursive: true });
}
