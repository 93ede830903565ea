// The command, with workers that start at once. It says so when one of them has run a kernel.

import { main } from "../../dist/cli/main.js";
import { insistOnWorkers, WORKER_RAN } from "./workers.js";

insistOnWorkers(() => console.log(WORKER_RAN));
await main(process.argv.slice(2));
