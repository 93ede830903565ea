// A user's program. `.ci/check-package` type-checks it against the installed package, and runs it.
import { builtIn, Field, integrate, type Progress, type Summary, sample, simulate } from "aderdg";

const reports: Progress[] = [];
const { solution } = await simulate(
  {
    t_end: 0.1,
    domain: { x: [0, 1], y: [0, 1] },
    boundary: "wall",
    initial: (x, y) => ({ rho: 1, p: Math.hypot(x - 0.5, y - 0.5) < 0.2 ? 10 : 1 }),
    mesh: { cells: [32, 32], levels: 1 },
  },
  { degree: 2, threads: 2, signal: AbortSignal.timeout(100_000), onProgress: (report) => reports.push(report) },
);
if (!(Math.abs(integrate(solution, "rho") - 1) < 1e-12)) throw new Error("the box has lost mass");
if (new Field(solution).time !== 0.1 || reports.at(-1)?.time !== 0.1) throw new Error("the run ended early");

const field = new Field(solution);
const planar = field.at(0.3, 0.4, new Float64Array(4), field.locate(0.3, 0.4));
const cut = sample(field, 1, {
  line: [
    [0.3, 0.3],
    [0.3, 0.5],
  ],
  fields: ["T"],
});
if (!(Math.abs(cut.T[0] - planar[3] / field.stateAt(0.3, 0.4)[0]) < 1e-12)) throw new Error("T is not p / rho");

export async function typesAlone(): Promise<Summary> {
  // @ts-expect-error: there is no such flux
  await simulate(builtIn("sod"), { flux: "roe" });
  const result = await simulate("sod", { tables: false });
  // @ts-expect-error: no tables were asked for
  result.solution;
  return result.summary;
}
