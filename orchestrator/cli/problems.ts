import type { Command } from "commander";
import { dimensionOf } from "../axes.js";
import { builtIn, builtInNames, builtInText } from "../setup/load.js";
import { formatTable, print, printAll } from "./output.js";

function describe(name: string): string[] {
  const { domain, presets = {}, description = "" } = builtIn(name);
  return [name, `${dimensionOf(domain)}D`, Object.keys(presets).join(", "), description];
}

export function define(command: Command): void {
  command
    .summary("list the built-in problems, or print one as TOML")
    .description("List the built-in problems, or print one as a problem file to copy and edit.")
    .argument("[name]", "the problem to print")
    .addHelpText("after", "\nExample:\n  aderdg problems sod > mine.toml\n  aderdg run mine.toml")
    .action(async (name?: string) => {
      if (name !== undefined) return printAll([builtInText(name)]);
      print(formatTable(["problem", "space", "presets", "description"], builtInNames().map(describe)));
    });
}
