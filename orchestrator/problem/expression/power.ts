// From Node 24 on, `**` follows the platform's C library, and so rounds differently from earlier versions. This power
// uses only arithmetic, sqrt, exp and log, whose bits are the same in every version of Node on one kind of processor.
// Its error is a few units in the last place for each unit of the exponent. Whole powers that a double holds are exact.

/** Beyond this, repeated squaring is no quicker or closer than the logarithm. */
const MOST_SQUARED = 64;
/** 2^26 + 1: it splits a double into two halves whose products with a binary exponent are exact (Dekker 1971). */
const SPLITTER = 134_217_729;

function bySquaring(base: number, exponent: number): number {
  let product = 1;
  for (let rest = Math.abs(exponent), factor = base; rest > 0; rest >>= 1, factor *= factor) {
    if (rest & 1) product *= factor;
  }
  return exponent < 0 ? 1 / product : product;
}

/** In two steps, so that neither factor overflows before the result does. */
function timesTwoTo(value: number, exponent: number): number {
  return value * bySquaring(2, exponent >> 1) * bySquaring(2, exponent - (exponent >> 1));
}

/** (m 2^e)^y = 2^(e y) exp(y ln m), with m near 1 and the whole part of e y kept out of the rounding. */
function byLogarithm(base: number, exponent: number): number {
  const log = Math.log(base);
  const e = Math.round(log * Math.LOG2E);
  if (e === 0 || !(Math.abs(exponent * log) < 746)) return Math.exp(exponent * log);
  const upper = SPLITTER * exponent - (SPLITTER * exponent - exponent);
  const whole = Math.round(e * upper);
  const fraction = e * upper - whole + e * (exponent - upper);
  return timesTwoTo(Math.exp(fraction * Math.LN2 + exponent * Math.log(timesTwoTo(base, -e))), whole);
}

export function power(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (Number.isInteger(exponent)) {
    if (Math.abs(exponent) <= MOST_SQUARED) return bySquaring(base, exponent);
    return (base < 0 && exponent % 2 ? -1 : 1) * byLogarithm(Math.abs(base), exponent);
  }
  if (!Number.isInteger(2 * exponent) || Math.abs(exponent) > MOST_SQUARED) return byLogarithm(base, exponent);
  const product = bySquaring(base, Math.floor(Math.abs(exponent))) * Math.sqrt(base);
  return exponent < 0 ? 1 / product : product;
}
