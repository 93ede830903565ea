import { test } from "vitest";
import { checkRandomLayers } from "./mixing.js";

test("advection never undoes the mixing in a smooth layer of density", () => checkRandomLayers(12));
