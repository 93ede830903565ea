// A run of an Athena++ executable, which is built for one problem.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Small blocks follow the waves closely, and large ones cost less a cell. */
const BLOCK_CELLS = 32;
/** Of the second difference of density or pressure over its value. At 0.1 the mesh loses the contacts. */
const REFINEMENT_THRESHOLD = 0.02;

/** Our problems in the terms of its `twoibw` and `blast`. In 2D, `vl2` allows a CFL number of 0.5 at most. */
const SET_UPS = {
  "woodward-colella": {
    ...{ dimension: 1, span: [0, 1], sides: "reflecting", end: 0.038, cfl: 0.8 },
    problem: { shock_dir: 1, thr: REFINEMENT_THRESHOLD },
  },
  "circular-sod": {
    ...{ dimension: 2, span: [-1, 1], sides: "outflow", end: 0.25, cfl: 0.5 },
    problem: { radius: 0.4, damb: 0.125, drat: 8, pamb: 0.1, prat: 10 },
  },
};

function inputFor({ dimension, span, sides, end, cfl, problem }, { cells, levels, integrator, xorder }) {
  const axes = [1, 2, 3].map((n) => ({
    [`nx${n}`]: n <= dimension ? cells : 1,
    [`x${n}min`]: span[0],
    [`x${n}max`]: span[1],
    [`ix${n}_bc`]: sides,
    [`ox${n}_bc`]: sides,
  }));
  const adaptive = levels > 0 && { refinement: "adaptive", numlevel: levels + 1, derefine_count: 10 };
  const sections = {
    job: { problem_id: "blast" },
    output1: { file_type: "tab", variable: "d", data_format: "%20.12e", dt: end },
    time: { cfl_number: cfl, tlim: end, nlim: -1, ncycle_out: 0, integrator, xorder },
    mesh: Object.assign({}, ...axes, adaptive),
    meshblock: { nx1: adaptive ? BLOCK_CELLS : cells },
    hydro: { gamma: 1.4 },
    problem,
  };
  const linesOf = (keys) => Object.entries(keys).map(([key, value]) => `${key} = ${value}\n`);
  return Object.entries(sections)
    .map(([name, keys]) => `<${name}>\n${linesOf(keys).join("")}`)
    .join("\n");
}

/** The cells at the end time, in order of x in 1D. Each block has a file, whose rows are index, centre, ..., density. */
function readCells(folder, dimension) {
  const blocks = readdirSync(folder).filter((name) => name.endsWith(".00001.tab"));
  const cells = blocks.flatMap((name) => {
    const lines = readFileSync(join(folder, name), "utf8").split("\n");
    const rows = lines.filter((line) => /^\s*\d/.test(line)).map((line) => line.trim().split(/\s+/).map(Number));
    return rows.map((row) => ({ x: row[1], rho: row.at(-1), width: rows[1][1] - rows[0][1] }));
  });
  return dimension === 1 ? cells.sort((a, b) => a.x - b.x) : cells;
}

/** The average of the cell that holds x, for x that never falls. */
export function densityAlong(cells) {
  let i = 0;
  return (x) => {
    while (i < cells.length - 1 && x > cells[i].x + cells[i].width / 2) i++;
    return cells[i].rho;
  };
}

/** The average of the cell that holds a point, in one square block whose x runs fastest. */
export function densityOver(cells, [from, to]) {
  const side = Math.sqrt(cells.length);
  const indexOf = (x) => Math.floor((side * (x - from)) / (to - from));
  return (x, y) => cells[indexOf(y) * side + indexOf(x)].rho;
}

/** Runs one case in an empty folder. Returns its seconds and `densityAt(x, y)`, or the reason why it has none. */
export function runPeer(executable, problem, settings, folder) {
  const setUp = SET_UPS[problem];
  writeFileSync(join(folder, "input"), inputFor(setUp, settings));
  const start = performance.now();
  const options = { cwd: folder, encoding: "utf8", env: { ...process.env, OMP_NUM_THREADS: "1" }, maxBuffer: 2 ** 28 };
  const { error, stdout, stderr } = spawnSync(executable, ["-i", "input"], options);
  const seconds = (performance.now() - start) / 1000;
  const cells = readCells(folder, setUp.dimension);
  if (error || cells.length === 0) {
    return { reason: error?.message ?? `${stdout}${stderr}`.trim().split("\n").slice(-3).join(" ") };
  }
  if (!cells.every(({ rho }) => rho > 0)) return { reason: "its density is not positive everywhere." };
  if (settings.levels > 0 && cells.length === settings.cells) {
    return { reason: "it did not refine. Its twoibw problem needs a refinement condition: see docs/athena.md." };
  }
  return { seconds, densityAt: setUp.dimension === 1 ? densityAlong(cells) : densityOver(cells, setUp.span) };
}
