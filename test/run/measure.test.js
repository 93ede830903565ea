import { expect, test } from "vitest";
import { builtIn } from "../../orchestrator/index.js";
import { errorOf } from "../../orchestrator/run/measure.js";

function outcome(cells, steps) {
  const settings = builtIn("isentropic-vortex", { cells, degree: 4, levels: 0 });
  return { settings, time: settings.t_end, leaves: cells ** 2, dofUpdates: steps * 25 * cells ** 2 };
}

test.each([
  [1000, 3, /would cost more than the run/],
  [1000, 300, /cannot read absent\.arrow/],
  [100, 3, /cannot read absent\.arrow/],
])("only a brief run on a large mesh goes unmeasured: %i cells an axis, %i steps", async (cells, steps, message) => {
  const warnings = [];
  await errorOf(outcome(cells, steps), "absent.arrow", { onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringMatching(message)]);
});
