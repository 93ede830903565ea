// For `node --import`. It changes nothing in a run, but prints a line at its end if a worker has run a kernel.

import { realpathSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { HELPED } from "../../dist/runtime/control.js";

// The program may be an installed copy of the package, which has a Piscina of its own.
const { prototype } = createRequire(realpathSync(process.argv[1]))("piscina").Piscina;
const { run, destroy } = prototype;
const controls = new WeakMap();

prototype.run = function (task) {
  controls.set(this, task.control);
  return run.call(this, task);
};

prototype.destroy = function () {
  if (controls.get(this)?.[HELPED]) writeSync(1, "a worker ran\n");
  return destroy.call(this);
};
