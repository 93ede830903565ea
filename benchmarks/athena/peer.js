// The blast wave on an Athena++ executable that has its `twoibw` problem.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Small blocks follow the waves closely, and large ones cost less a cell. */
const BLOCK_CELLS = 32;
/** Of the second difference of density or pressure over its value. At 0.1 the mesh loses the contacts. */
const REFINEMENT_THRESHOLD = 0.02;

function inputFor({ cells, levels, integrator, xorder }) {
  const axes = [1, 2, 3].map((n) => ({
    [`nx${n}`]: n === 1 ? cells : 1,
    [`x${n}min`]: 0,
    [`x${n}max`]: 1,
    [`ix${n}_bc`]: "reflecting",
    [`ox${n}_bc`]: "reflecting",
  }));
  const adaptive = levels > 0 && { refinement: "adaptive", numlevel: levels + 1, derefine_count: 10 };
  const sections = {
    job: { problem_id: "blast" },
    output1: { file_type: "tab", variable: "prim", data_format: "%20.12e", dt: 0.038 },
    time: { cfl_number: 0.8, tlim: 0.038, nlim: -1, ncycle_out: 0, integrator, xorder },
    mesh: Object.assign({}, ...axes, adaptive),
    meshblock: { nx1: adaptive ? BLOCK_CELLS : cells },
    hydro: { gamma: 1.4 },
    problem: { shock_dir: 1, thr: REFINEMENT_THRESHOLD },
  };
  const linesOf = (keys) => Object.entries(keys).map(([key, value]) => `${key} = ${value}\n`);
  return Object.entries(sections)
    .map(([name, keys]) => `<${name}>\n${linesOf(keys).join("")}`)
    .join("\n");
}

/** The cells at the end time, in order of x. Each block has a file, whose rows are index, centre, density, ... */
function readCells(folder) {
  const blocks = readdirSync(folder).filter((name) => name.endsWith(".00001.tab"));
  const cells = blocks.flatMap((name) => {
    const lines = readFileSync(join(folder, name), "utf8").split("\n");
    const rows = lines.filter((line) => /^\s*\d/.test(line)).map((line) => line.trim().split(/\s+/).map(Number));
    return rows.map(([, x, rho]) => ({ x, rho, width: rows[1][1] - rows[0][1] }));
  });
  return cells.sort((a, b) => a.x - b.x);
}

/** Runs one case in an empty folder. Returns its seconds and its cells, or the reason why it has none. */
export function runPeer(executable, settings, folder) {
  writeFileSync(join(folder, "input"), inputFor(settings));
  const start = performance.now();
  const options = { cwd: folder, encoding: "utf8", env: { ...process.env, OMP_NUM_THREADS: "1" }, maxBuffer: 2 ** 28 };
  const { error, stdout, stderr } = spawnSync(executable, ["-i", "input"], options);
  const seconds = (performance.now() - start) / 1000;
  const cells = readCells(folder);
  if (error || cells.length === 0) {
    return { reason: error?.message ?? `${stdout}${stderr}`.trim().split("\n").slice(-3).join(" ") };
  }
  if (!cells.every(({ rho }) => rho > 0)) return { reason: "its density is not positive everywhere." };
  if (settings.levels > 0 && cells.length === settings.cells) {
    return { reason: "it did not refine. Its twoibw problem needs a refinement condition: see docs/athena.md." };
  }
  return { seconds, cells };
}

/** The density at points in order: the average of the cell that holds each. */
export function densitiesAt(cells, points) {
  let i = 0;
  return points.map((x) => {
    while (i < cells.length - 1 && x > cells[i].x + cells[i].width / 2) i++;
    return cells[i].rho;
  });
}
