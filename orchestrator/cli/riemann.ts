import type { Command } from "commander";
import { boxOf, checkInterval, type Interval } from "../analysis/flow.js";
import { gridRows, type Reader } from "../analysis/sample.js";
import { InputError } from "../errors.js";
import { solveRiemann } from "../systems/index.js";
import type { GasState, RiemannSolution, RiemannWave } from "../systems/riemann.js";
import { indicesIn, pack, variablesIn } from "../systems/state.js";
import { parseConstant, parseInterval, stateIn } from "./analysis-flags.js";
import { printJson, printRows } from "./analysis-output.js";
import { wholeNumber } from "./flags.js";
import { note, print } from "./output.js";

interface Flags {
  left: GasState;
  right: GasState;
  gamma?: number;
  x0?: number;
  time?: number;
  points?: number;
  domain?: Interval;
  waves?: boolean;
  json?: boolean;
}

const EXAMPLES = `
A vacuum is 0,0,0.

Examples:
  aderdg riemann --left 1,0,1 --right 0.125,0,0.1 --time 0.2 --points 1000 > exact.csv
  aderdg riemann --left 1,-2,0.4 --right 1,2,0.4 --gamma 5/3 --waves`;

const digits = (value: number) => Number(value.toPrecision(10));

function describeWave({ kind, head, tail }: RiemannWave): string {
  if (kind === "none") return "none";
  return kind === "shock" ? `shock, speed ${digits(head)}` : `rarefaction, head ${digits(head)}, tail ${digits(tail)}`;
}

function describeWaves({ vacuum, star, leftWave, rightWave }: RiemannSolution): string {
  const { p, u, rhoLeft, rhoRight } = star;
  const state = `p = ${digits(p)}, u = ${digits(u)}, rho = ${digits(rhoLeft)} (left), ${digits(rhoRight)} (right)`;
  return [
    `left wave   ${describeWave(leftWave)}`,
    `contact     ${vacuum ? "none" : `speed ${digits(u)}`}`,
    `right wave  ${describeWave(rightWave)}`,
    `star state  ${vacuum ? "vacuum" : state}`,
  ].join("\n");
}

async function run({ left, right, gamma, time, points, domain = [0, 1], waves, json, ...flags }: Flags): Promise<void> {
  const exact = solveRiemann(left, right, gamma);
  checkInterval("--domain", domain);
  if (time !== undefined && time < 0) throw new InputError(`--time is ${time}. It must be 0 or more.`);
  if (json) return printJson(exact);
  if (waves && points === undefined) return print(describeWaves(exact));
  if (time === undefined || points === undefined) {
    throw new InputError(
      "the profile needs --time and --points. For the waves and the star state alone, give --waves.",
    );
  }
  if (waves) note(describeWaves(exact));
  const { x0 = (domain[0] + domain[1]) / 2 } = flags;
  const read: Reader["read"] = (x, _y, _z, out, at) => pack(exact.at((x - x0) / time || 0), indicesIn(1), out, at);
  await printRows(gridRows(boxOf({ x: domain }), points, { names: variablesIn(1), read }));
}

export function define(command: Command): void {
  command
    .summary("print the exact solution of a Riemann problem")
    .description("Print the exact solution of a Riemann problem as CSV, at the centres of a uniform grid on [0, 1].")
    .requiredOption("--left <RHO,U,P>", "the state left of the jump", stateIn([1]))
    .requiredOption("--right <RHO,U,P>", "the state right of it", stateIn([1]))
    .option("--gamma <G>", "ratio of specific heats (default: 1.4)", parseConstant)
    .option("--x0 <X>", "where the jump starts (default: the middle)", parseConstant)
    .option("--time <T>", "time of the profile", parseConstant)
    .option("--points <N>", "points of the profile", wholeNumber(1))
    .option("--domain <X0,X1>", "another interval than [0, 1]", parseInterval)
    .option("--waves", "print the wave speeds and the star state; beside a profile, to standard error")
    .option("--json", "print the wave speeds and the star state as JSON, and nothing else")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
