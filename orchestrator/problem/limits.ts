/** Limits on input. They lie far above real use, and are low enough that a mistaken input is refused at once. */
export const LIMITS = {
  tomlBytes: 2 ** 20,
  tableBytes: 2 ** 28,
  /** A cooling table is stored in every file of a result. */
  coolingBytes: 2 ** 22,
  /** A table's header must be among this many first lines. */
  headerLines: 200,
  /** Tables and lists inside one another. */
  keyDepth: 16,
  presets: 100,
  expressionLength: 20_000,
  /** Brackets inside one another. */
  expressionNesting: 200,
  /** Operations that feed one another, through parameters and definitions too. */
  expressionDepth: 1000,
  baseCells: 1e8,
  levels: 20,
  degreeIn3D: 6,
  historyRows: 1e7,
};
