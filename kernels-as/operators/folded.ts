import { eachLine } from "../grid";
import { add, half, LANE, Lane, mul, mulAdd, splat, sub } from "../lanes";
import { entry } from "../memory/slots";

/** The operator keeps constants and commutes with reflection, as interpolation and projection do. */
export const INTERPOLATES: i32 = 0;
/** It sends constants to zero and changes sign under reflection, as a derivative does. */
export const DIFFERENTIATES: i32 = 1;

/**
 * Applies a matrix to one line, folded into its even and odd parts. That halves the work, and
 * mirror images give the same bits. The even part is measured from the middle value, so constants come out exact.
 * The table has a row for each output up to the middle: the even part's coefficients, then the odd part's.
 */
export function applyFolded(
  table: usize,
  kind: i32,
  inputs: i32,
  outputs: i32,
  read: (j: i32) => Lane,
  write: (i: i32, value: Lane) => void,
): void {
  const evens = (inputs - 1) >> 1;
  const odds = inputs >> 1;
  const line = registers(inputs, read);
  const twiceMiddle = add(line[evens], line[odds]);
  const middle = inputs & 1 ? line[evens] : half(twiceMiddle);
  const even = registers(evens, (j) => sub(add(line[j], line[inputs - 1 - j]), twiceMiddle));
  const odd = registers(odds, (j) => sub(line[j], line[inputs - 1 - j]));

  for (let i = 0; i < unrolled((outputs + 1) >> 1); i++) {
    const row = entry(table, i * (inputs - 1));
    const evenSum = () => (kind === DIFFERENTIATES ? dot(row, even, evens) : addDot(middle, row, even, 0, evens));
    const oddSum = () => dot(entry(row, evens), odd, odds);
    if (2 * i + 1 === outputs) write(i, kind === DIFFERENTIATES ? oddSum() : evenSum());
    else {
      const fromEven = evenSum();
      const fromOdd = oddSum();
      write(i, add(fromEven, fromOdd));
      write(outputs - 1 - i, kind === DIFFERENTIATES ? sub(fromOdd, fromEven) : sub(fromEven, fromOdd));
    }
  }
}

function dot(row: usize, values: Lane[], count: i32): Lane {
  return count === 0 ? splat(0) : addDot(mul(load<Lane>(row), values[0]), row, values, 1, count);
}

function addDot(start: Lane, row: usize, values: Lane[], first: i32, end: i32): Lane {
  let sum = start;
  for (let j = first; j < unrolled(end); j++) sum = mulAdd(load<Lane>(entry(row, j)), values[j], sum);
  return sum;
}

/** Interpolates each line along one axis of a packed grid: see `eachLine`. @inline */
export function interpolateLines(
  table: usize,
  stride: i32,
  blocks: i32,
  inputs: i32,
  outputs: i32,
  from: usize,
  to: usize,
): void {
  eachLine(stride, blocks, inputs, outputs, (source, target) => {
    const input = from + source * LANE;
    const output = to + target * LANE;
    applyFolded(
      table,
      INTERPOLATES,
      inputs,
      outputs,
      (j) => load<Lane>(input, j * stride * LANE),
      (i, value) => store<Lane>(output, value, i * stride * LANE),
    );
  });
}

/** Floating-point operations of `applyFolded`. */
export function foldedFlops(inputs: i32, outputs: i32): f64 {
  const odds = inputs >> 1;
  return 1 + 2 * ((inputs - 1) >> 1) + odds + (outputs >> 1) * (2 * inputs - 2) + (outputs & 1) * (2 * odds - 1);
}
