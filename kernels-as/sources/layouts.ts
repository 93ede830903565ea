// The constants that the host reads to give each source its coefficients.

export {
  COOLING_BIN_SHIFT,
  COOLING_BINS,
  COOLING_FIRST_BIN,
  COOLING_LAST_BIN,
  PIECE_BYTES,
  PIECE_CROSSING,
  PIECE_FROM,
  PIECE_POWER,
  PIECE_RATE,
} from "./cooling/layout";
export { BODY_GEOMETRIC_FACTORS, BODY_NODE_VOLUMES, SWIRLING } from "./geometry/layout";
export { BODY_ACCELERATIONS, BODY_DROPS, BODY_FALLS, BODY_GAINS } from "./gravity/layout";
export { BODY_BYTES, BODY_ZEROED, HAS_GAINS, HAS_SPLIT_STEP } from "./index";
