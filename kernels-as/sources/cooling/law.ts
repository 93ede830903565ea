// Optically thin cooling at a fixed density, integrated exactly over the pieces of a power law (Townsend 2009).
// For θ = p / rho and the exposure s = rho t, a piece has
//
//     d ln θ / ds = −K (θ / θ_from)^b,        so        θ = θ_0 (1 + b z)^(−1 / b),   z = K (θ_0 / θ_from)^b s.

import {
  add,
  both,
  choose,
  div,
  firstOf,
  gather,
  half,
  LANE,
  Lane,
  laneBits,
  lastOf,
  least,
  less,
  Mask,
  magnitude,
  mul,
  mulAdd,
  splat,
  sub,
} from "../../lanes";
import { exponential, logarithm } from "../../lanes/logarithm";
import { Range, widthOf } from "../../lanes/range";
import { ALL_LANES, item } from "../../memory/slots";
import {
  COOLING_BIN_SHIFT,
  COOLING_BINS,
  COOLING_FIRST_BIN,
  COOLING_LAST_BIN,
  PIECE_BYTES,
  PIECE_CROSSING,
  PIECE_FROM,
  PIECE_POWER,
  PIECE_RATE,
} from "./layout";

/** Below this z (1 + |b|), three terms of the series leave out under 1e-6 of the loss. */
const GENTLE: f64 = 0.01;

/** The piece that holds θ. The first piece reaches up to the floor, and has no cooling. @inline */
function pieceOf(theta: f64): usize {
  const bin = (i32(reinterpret<i64>(theta) >> 32) - load<i32>(COOLING_FIRST_BIN)) >> load<i32>(COOLING_BIN_SHIFT);
  let piece = item(load<usize>(COOLING_BINS), max(0, min(bin, load<i32>(COOLING_LAST_BIN))));
  while (theta > load<f64>(piece, PIECE_BYTES + PIECE_FROM)) piece += PIECE_BYTES;
  return piece;
}

/** −d ln θ / ds. */
function rateIn(piece: usize, theta: f64): f64 {
  const rate = load<f64>(piece, PIECE_RATE);
  return rate > 0 ? rate * expOf(load<f64>(piece, PIECE_POWER) * logOf(theta / load<f64>(piece, PIECE_FROM))) : 0;
}

// The work space of one point has a Lane for each of these. The caller fills in the first two.
export const THETA: i32 = 0;
export const EXPOSURE: i32 = LANE;
export const COOLED: i32 = 2 * LANE;
const FROM: i32 = 3 * LANE;
const POWER: i32 = 4 * LANE;
const RATE: i32 = 5 * LANE;
export const COOLING_WORK: i32 = 6 * LANE;

/** Where the relative range of θ times 1 + |b| is below this, a series gives each point's rate from the hottest one's, to 1e-6. */
const NARROW: f64 = 0.05;

function eachPoint(work: usize, count: i32, visit: (at: usize) => void): void {
  for (let at = work, end = work + count * COOLING_WORK; at < end; at += COOLING_WORK) visit(at);
}

/** Finds θ after its exposure, for `count` points whose θ spans `thetas`. @inline */
export function coolAll(work: usize, count: i32, thetas: Range): void {
  const one = splat(1);
  const a = pieceOf(firstOf(thetas.high));
  const b = pieceOf(lastOf(thetas.high));
  const from = gather(a + PIECE_FROM, b + PIECE_FROM);
  const power = gather(a + PIECE_POWER, b + PIECE_POWER);
  const top = mul(gather(a + PIECE_RATE, b + PIECE_RATE), exponential(mul(power, logarithm(div(thetas.high, from)))));
  const spread = mul(add(one, magnitude(power)), widthOf(thetas));
  const narrow = both(less(from, thetas.low), less(spread, mul(splat(NARROW), thetas.high)));
  const perTop = div(one, thetas.high);
  const factors = registers(4, (k) => mul(sub(power, splat(k)), splat(1.0 / (k + 1))));
  if (laneBits(narrow)) {
    eachPoint(work, count, (at) => {
      const x = mulAdd(load<Lane>(at, THETA), perTop, splat(-1));
      let series = one;
      for (let k = 0; k < unrolled(4); k++) series = mulAdd(mul(factors[3 - k], x), series, one);
      store<Lane>(at, mul(top, series), RATE);
      store<Lane>(at, from, FROM);
      store<Lane>(at, power, POWER);
    });
  }
  if (laneBits(narrow) !== ALL_LANES) findRatesUnless(narrow, work, count);
  let lowest = splat(Infinity);
  eachPoint(work, count, (at) => {
    const theta = cooledGently(at);
    store<Lane>(at, theta, COOLED);
    lowest = least(lowest, theta);
  });
  if (laneBits(less(splat(0), lowest)) !== ALL_LANES) eachPoint(work, count, finishStiff);
}

/**
 * Finds each point's rate from its own piece. Three short loops let the processor overlap points, and take half the time
 * of one long loop. Between them COOLED holds θ / θ_from, and then the logarithm of its power.
 */
function findRatesUnless(known: Mask, work: usize, count: i32): void {
  eachPoint(work, count, (at) => {
    const a = pieceOf(load<f64>(at, THETA));
    const b = pieceOf(load<f64>(at, THETA + LANE - 8));
    const from = gather(a + PIECE_FROM, b + PIECE_FROM);
    store<Lane>(at, from, FROM);
    store<Lane>(at, gather(a + PIECE_POWER, b + PIECE_POWER), POWER);
    store<Lane>(at, choose(known, load<Lane>(at, RATE), gather(a + PIECE_RATE, b + PIECE_RATE)), RATE);
    store<Lane>(at, choose(known, splat(1), div(load<Lane>(at, THETA), from)), COOLED);
  });
  eachPoint(work, count, (at) =>
    store<Lane>(at, mul(load<Lane>(at, POWER), logarithm(load<Lane>(at, COOLED))), COOLED),
  );
  eachPoint(work, count, (at) => store<Lane>(at, mul(load<Lane>(at, RATE), exponential(load<Lane>(at, COOLED))), RATE));
}

function finishStiff(at: usize): void {
  for (let lane = at; lane < at + LANE; lane += 8) {
    if (load<f64>(lane, COOLED) > 0) continue;
    store<f64>(lane, cooledFar(load<f64>(lane, THETA), load<f64>(lane, EXPOSURE)), COOLED);
  }
}

/** θ after its exposure, by a series in z. It gives 0 where z is too large for that, or θ would leave its piece. @inline */
function cooledGently(at: usize): Lane {
  const theta = load<Lane>(at, THETA);
  const power = load<Lane>(at, POWER);
  const z = mul(load<Lane>(at, RATE), load<Lane>(at, EXPOSURE));
  const one = splat(1);
  const third = sub(one, mul(mulAdd(splat(2.0 / 3), power, splat(1.0 / 3)), z));
  const result = sub(theta, mul(mul(theta, z), sub(one, mul(mul(half(add(one, power)), z), third))));
  const gentle = both(less(mul(z, add(one, magnitude(power))), splat(GENTLE)), less(load<Lane>(at, FROM), result));
  return choose(gentle, result, splat(0));
}

/** θ after an exposure, however stiff the cooling is, and through any number of pieces. */
export function cooledFar(theta: f64, exposure: f64): f64 {
  const piece = pieceOf(theta);
  if (load<f64>(piece, PIECE_RATE) === 0) return theta;
  const height = logOf(theta / load<f64>(piece, PIECE_FROM));
  const needed = (height / load<f64>(piece, PIECE_RATE)) * expOverItself(-load<f64>(piece, PIECE_POWER) * height);
  if (exposure < needed) return cooledWithin(piece, theta, exposure);
  let left = exposure - needed;
  let below = piece - PIECE_BYTES;
  for (; load<f64>(below, PIECE_CROSSING) <= left; below -= PIECE_BYTES) left -= load<f64>(below, PIECE_CROSSING);
  return cooledWithin(below, load<f64>(below, PIECE_BYTES + PIECE_FROM), left);
}

function cooledWithin(piece: usize, theta: f64, exposure: f64): f64 {
  const drop = dropIn(piece, rateIn(piece, theta) * exposure);
  return max(load<f64>(piece, PIECE_FROM), theta * expOf(-drop));
}

/** By how much ln θ falls for a given z, if the piece had no end. */
function dropIn(piece: usize, z: f64): f64 {
  const y = load<f64>(piece, PIECE_POWER) * z;
  if (!(y > -1)) return Infinity;
  return z * (abs(y) < 1e-3 ? 1 - y * (0.5 - y / 3) : logOf(1 + y) / y);
}

/** Whether a short series in z is accurate, and θ stays within its piece. @inline */
function isGentle(piece: usize, theta: f64, z: f64): bool {
  const staysWithin = z < 1e-6 || theta * (1 - 2 * z) > load<f64>(piece, PIECE_FROM);
  return z * (1 + abs(load<f64>(piece, PIECE_POWER))) < GENTLE && staysWithin;
}

/** The mean of θ over an exposure. */
export function meanWhileCooling(start: f64, exposure: f64): f64 {
  let theta = start;
  let left = exposure;
  let integral: f64 = 0;
  for (let piece = pieceOf(theta); load<f64>(piece, PIECE_RATE) > 0; piece -= PIECE_BYTES) {
    const power = load<f64>(piece, PIECE_POWER);
    const rate = rateIn(piece, theta);
    const z = rate * left;
    if (isGentle(piece, theta, z))
      return (integral + theta * left * (1 - z * (0.5 - ((1 + power) * z) / 6))) / exposure;
    const height = logOf(theta / load<f64>(piece, PIECE_FROM));
    const drop = min(height, dropIn(piece, z));
    integral += (theta * drop * expOverItself((power - 1) * drop)) / rate;
    if (drop < height) return integral / exposure;
    left = max(0, left - exposureToFall(piece, height, rate));
    theta = load<f64>(piece, PIECE_FROM);
  }
  return (integral + theta * left) / exposure;
}

/** The share of an exposure that takes θ to its mean over all of it: a half, unless the cooling is stiff. */
export function shareToMean(start: f64, exposure: f64): f64 {
  let piece = pieceOf(start);
  const z = rateIn(piece, start) * exposure;
  if (isGentle(piece, start, z)) return 0.5 - ((1 + load<f64>(piece, PIECE_POWER)) * z) / 24;
  const mean = meanWhileCooling(start, exposure);
  let needed: f64 = 0;
  for (let theta = start; theta > mean && load<f64>(piece, PIECE_RATE) > 0; piece -= PIECE_BYTES) {
    const next = max(mean, load<f64>(piece, PIECE_FROM));
    const drop = logOf(theta / next);
    needed += exposureToFall(piece, drop, rateIn(piece, theta));
    theta = next;
  }
  return min(0.999, needed / exposure);
}

/** The exposure over which ln θ falls by `drop` within a piece, from where its rate is `rate`. */
function exposureToFall(piece: usize, drop: f64, rate: f64): f64 {
  return (drop * expOverItself(load<f64>(piece, PIECE_POWER) * drop)) / rate;
}

/** (e^y − 1) / y. */
function expOverItself(y: f64): f64 {
  return abs(y) < 1e-3 ? 1 + y * (0.5 + y / 6) : (expOf(y) - 1) / y;
}

function logOf(x: f64): f64 {
  return firstOf(logarithm(splat(x)));
}

function expOf(x: f64): f64 {
  return firstOf(exponential(splat(x)));
}
