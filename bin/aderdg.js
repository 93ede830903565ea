#!/usr/bin/env node
import { createRequire } from "node:module";

// orchestrator/cli/main.ts, as bundle.js builds it. An import would first scan the whole file for its exports.
const { main } = createRequire(import.meta.url)("../dist/command.cjs");

await main(process.argv.slice(2));
