import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const BIN = fileURLToPath(new URL("../../bin/aderdg.js", import.meta.url));

/** Starts the command. `ended` resolves to its status and output. `shell` is a script that runs it as "$@". */
export function start(args, { shell, bin = BIN, ...options } = {}) {
  const command = [process.execPath, bin, ...args.map(String)];
  const [program, ...rest] = shell ? ["bash", "-c", shell, "bash", ...command] : command;
  const child = spawn(program, rest, options);
  const output = { stdout: "", stderr: "" };
  for (const name of Object.keys(output)) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const ended = once(child, "close").then(([status, signal]) => ({ status, signal, ...output }));
  return { child, output, ended };
}

export function aderdg(args, options) {
  return start(args, options).ended;
}

/** Waits for something that a running command is to do. */
export async function until({ child, output }, happened) {
  while (!happened()) {
    if (child.exitCode !== null) throw new Error(`the command ended first:\n${output.stderr}`);
    await setTimeout(5);
  }
}
