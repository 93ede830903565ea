// The memory that writing a checkpoint and a solution adds to a large run, and that resuming needs.
//   node benchmarks/checkpoint-memory.js [CELLS]      CELLS x CELLS at degree 4; the default is a 1 GB state
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { resume, simulate } from "aderdg";

const ALLOWED = 0.25;
const peakBytes = () => 1024 * process.resourceUsage().maxRSS;
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(0)} MB`;

/** A few steps, then the files. Returns the process's peak memory before and after writing. */
async function measure(cells, out) {
  let stepping;
  let stepped;
  const onProgress = () => {
    stepping = peakBytes();
    stepped = performance.now();
  };
  const problem = {
    t_end: 0.03 / cells,
    domain: { x: [0, 1], y: [0, 1] },
    boundary: "periodic",
    initial: (x, y) => ({ rho: 1 + 0.2 * Math.sin(2 * Math.PI * (x + y)), u: 1, v: 1, p: 1 }),
    mesh: { cells: [cells, cells], levels: 0 },
  };
  await simulate(problem, { degree: 4, out, tables: false, onProgress });
  return { stepping, writing: peakBytes(), seconds: (performance.now() - stepped) / 1000 };
}

async function main(cells) {
  const out = mkdtempSync(join(tmpdir(), "aderdg-checkpoint-"));
  // A peak never falls, so each measurement gets a process of its own.
  const inChild = (...args) => JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), ...args]));
  try {
    const { stepping, writing, seconds } = inChild("--write", out, cells);
    const resuming = inChild("--resume", out);
    const extra = (bytes) => `${megabytes(bytes)} (${(100 * (bytes / stepping - 1)).toFixed(1)}% more)`;
    const size = (name) => megabytes(statSync(join(out, name)).size);
    console.log(`${cells} x ${cells} cells at degree 4`);
    console.log(
      `checkpoint ${size("checkpoint.arrow")} and solution ${size("final.arrow")} in ${seconds.toFixed(1)} s`,
    );
    console.log(`peak while stepping  ${megabytes(stepping)}`);
    console.log(`peak while writing   ${extra(writing)}; the limit for a 1 GB state is ${100 * ALLOWED}%`);
    console.log(`peak while resuming  ${extra(resuming)}`);
    if (stepping >= 1e9 && writing > (1 + ALLOWED) * stepping) process.exitCode = 1;
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

const [first = "600", out, cells] = process.argv.slice(2);
if (first === "--write") console.log(JSON.stringify(await measure(Number(cells), out)));
else if (first === "--resume") console.log(await resume(out, { tables: false }).then(peakBytes));
else await main(first);
