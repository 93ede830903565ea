import { test } from "vitest";
import { expectHistory } from "./histories.js";

test("a history in 3D has the volume, the tracers and w", () => expectHistory("cube", 1));
