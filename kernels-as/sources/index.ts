// The sources of this build. Each one's layout.ts starts where that of the one before it ends.

import { VARIABLES } from "../systems/state";
import * as split from "./cooling";
import * as last from "./cooling/layout";
import * as geometry from "./geometry";
import * as gravity from "./gravity";
import * as weight from "./gravity/layout";

/** Geometry also weighs the scheme's own operators. The split source acts before and after the rest of a step. */
export { geometry, split };

/** The exports of one of the folders: see source.ts. */
type Source = object;

export function eachSource(visit: (source: Source) => void): void {
  if (RADIAL > 0) visit(geometry);
  if (GRAVITY) visit(gravity);
  if (COOLING) visit(split);
}

/** Without sources, uniform gas stays as it is. */
export const HAS_SOURCES: bool = RADIAL + GRAVITY + COOLING > 0;
export const HAS_NODAL_TERMS: bool = RADIAL + GRAVITY > 0;
/** Whether a source can double the speed of cold gas within a step. */
export const ACCELERATES: bool = GRAVITY + SWIRL > 0;
/** Whether gas can rest in layers that a force holds apart. */
export const STRATIFIES: bool = GRAVITY + SWIRL > 0;
export const HAS_SPLIT_STEP: bool = COOLING > 0;
/** Whether the conservation budget must count what sources give. */
export const HAS_GAINS: bool = GRAVITY + COOLING > 0;

/** The bytes of a cell's body. A new cell has zeros from BODY_ZEROED on. */
export const BODY_BYTES: i32 = last.BODY_END;
export const BODY_ZEROED: i32 = weight.BODY_GAINS;
/** How many coefficients follow the variables of a subcell in the subcell scheme. */
export const COEFFICIENTS: i32 = weight.POINT_END - VARIABLES;
/** The bytes that the nodal coefficients take at the start of the predictor's scratch. */
export const NODAL_SCRATCH: i32 = weight.SCRATCH_END;
