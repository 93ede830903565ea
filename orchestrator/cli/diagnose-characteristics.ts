import { type Command, Option } from "commander";
import { checkPoint } from "../analysis/flow.js";
import { meanState } from "../analysis/mean.js";
import { openResult } from "../analysis/reference.js";
import { gridRows, type Reader } from "../analysis/sample.js";
import { InputError } from "../errors.js";
import type { Field } from "../results/field.js";
import { characteristicVariables, eigensystem } from "../systems/index.js";
import type { GasState } from "../systems/riemann.js";
import { namedIn } from "../systems/state.js";
import { numbersOf, parseConstant, parseState, RESULT_HELP } from "./analysis-flags.js";
import { printJson, printRows } from "./analysis-output.js";
import { parseGrid } from "./flags.js";
import { formatTable, print } from "./output.js";

interface Flags {
  state?: GasState;
  gamma?: number;
  at?: number[];
  points?: number[];
  axis?: "x" | "y";
  about?: GasState | "mean" | "local";
  json?: boolean;
}

const EXAMPLES = `
The waves are u - a, u and u + a, with the shear wave third in 2D. W = L U separates them only where L is held fixed.

Examples:
  aderdg diagnose characteristics --state 1,0.5,1
  aderdg diagnose characteristics sheet --at 0.5,0.25 --axis y
  aderdg diagnose characteristics results/sod --points 500 > waves.csv`;

function stateAt(field: Field, x: number, y?: number): GasState {
  return namedIn(field.system.velocities.length, field.at(x, y));
}

function report(state: GasState, about: GasState | undefined, { gamma, axis, json }: Flags): Promise<void> | void {
  const system = eigensystem(state, { gamma, axis });
  const variables = characteristicVariables(state, { gamma, axis, about });
  if (json) return printJson({ state, ...system, variables });
  const [speeds, waves] = [system.speeds, variables].map((row) => [row]);
  const blocks = Object.entries({ speeds, R: system.right, L: system.left, W: waves });
  const rows = blocks.flatMap(([name, matrix]) =>
    matrix.map((row, k) => [k ? "" : name, ...row.map((entry) => (entry + 0).toPrecision(8).padStart(15))]),
  );
  print(
    Object.entries(state)
      .map(([name, value]) => `${name} = ${Number(value.toPrecision(8))}`)
      .join(", "),
  );
  print(formatTable(rows[0], rows.slice(1)));
}

async function run(result: string | undefined, flags: Flags): Promise<void> {
  const { state, at, points, axis, about } = flags;
  const given = typeof about === "object" ? about : undefined;
  if (state && result === undefined && about !== "mean") return report(state, given, flags);
  if (result === undefined || !(at || points))
    throw new InputError("give a result with --at or --points, or else --state.");
  const flow = openResult(result);
  const { field } = flow;
  const { gamma } = field.problem;
  if (field.dimension === 3) throw new InputError(`characteristics are for 1D and 2D results, and ${result} is 3D.`);
  const { name, setting, velocities } = field.system;
  if (name !== "euler") throw new InputError(`characteristics are for an ideal gas, and ${result} has ${setting}.`);
  if (velocities.includes(2)) throw new InputError(`characteristics are for a gas with u and v, and ${result} has w.`);
  if (axis === "y" && field.dimension === 1) throw new InputError(`--axis is y, but ${result} is 1D.`);
  const fixed = about === "mean" || (points && !about) ? meanState(field) : given;
  if (at) {
    checkPoint(flow, at, "--at");
    return report(stateAt(field, at[0], at[1]), fixed, { ...flags, gamma });
  }
  const waves = (x: number, y: number) => characteristicVariables(stateAt(field, x, y), { gamma, axis, about: fixed });
  const names = waves(field.position(0, 0), field.position(0, 1)).map((_, k) => `w${k + 1}`);
  const read: Reader["read"] = (x, y, _z, out, k) => out.set(waves(x, y), k);
  await printRows(gridRows(flow.extent, points ?? [], { names, read }));
}

export function defineCharacteristics(command: Command): void {
  const parseAbout = (text: string) => (text === "mean" || text === "local" ? text : parseState(text));
  const option = (syntax: string, help: string, parse: (text: string) => unknown, conflicts: string[]) =>
    command.addOption(new Option(syntax, help).argParser(parse).conflicts(conflicts));
  command
    .description("the eigenvector matrices R and L, and the characteristic variables W")
    .argument("[result]", RESULT_HELP);
  option("--state <RHO,U[,V],P>", "a state, in place of a result", parseState, ["at", "points"]);
  option("--gamma <G>", "with --state (default: 1.4)", parseConstant, ["at", "points"]);
  option("--at <X[,Y]>", "print the matrices at this point of the result", numbersOf([1, 2], "X or X,Y"), ["points"]);
  option("--points <NX[xNY]>", "print W as CSV on a uniform grid", parseGrid, ["json"]);
  option("--about <state>", "where W takes L: mean (the default on a grid), local, or RHO,U[,V],P", parseAbout, []);
  command
    .addOption(new Option("--axis <axis>", "the direction of the flux (default: x)").choices(["x", "y"]))
    .option("--json", "print JSON")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
