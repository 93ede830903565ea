// The build step that joins compiled modules into single files. Loaded one by one, they would take most of the time
// allowed before the first step. The library and a run's threads use the modules as tsc leaves them.

import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

// CommonJS is the quicker to load, and needs no `await`. Nothing is minified, so profiles keep their names.
// A module behind `import()` still runs on first use.
const shared = { bundle: true, platform: "node", target: "node20", format: "cjs", metafile: true, logLevel: "warning" };

// Of these packages only a part is needed, so users get that part and do not install them.
const FONT = "node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf";
copyFileSync(FONT, "dist/DejaVuSans.ttf");
const parts = await Promise.all([
  build({
    ...shared,
    entryPoints: ["orchestrator/problem/schema/zod.ts"],
    outfile: "dist/problem/schema/zod.js",
    format: "esm",
  }),
  build({ ...shared, entryPoints: ["dist/problem/schema/toml-lines.js"], outfile: "dist/toml-lines.cjs" }),
]);

const command = await build({
  ...shared,
  entryPoints: { command: "dist/cli/main.js", "sweep-worker": "dist/sweep/worker.js" },
  // Beside paths.js, which finds the package from its own URL.
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  define: { "import.meta.url": "bundleUrl" },
  banner: { js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
  // Large packages that few commands need, and those that look for files of their own.
  external: ["apache-arrow", "vega", "fast-png", "@resvg/resvg-js", "piscina"],
});

// The copies of other packages travel with their licences.
const inputs = [FONT, ...[...parts, command].flatMap(({ metafile }) => Object.keys(metafile.inputs))];
const packages = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
const licences = [...packages].sort().flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /^(licen[cs]e|notice)/i.test(name))
    .map(
      (name) => `==== ${folder.split("node_modules/").at(-1)}: ${name}\n\n${readFileSync(join(folder, name), "utf8")}`,
    ),
);
writeFileSync("dist/bundled-licences.txt", licences.join("\n"));
