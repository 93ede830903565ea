// Two cells per vector. `a` and `b` are the addresses that belong to the two lanes; they may be equal.

export type Lane = v128;
export type Mask = v128;
export const LANES: i32 = 2;
/** Bytes of a Lane. */
export const LANE: i32 = 16;

export function splat(x: f64): Lane {
  return f64x2.splat(x);
}
export function pair(a: f64, b: f64): Lane {
  return f64x2.replace_lane(f64x2.splat(a), 1, b);
}
export function firstOf(x: Lane): f64 {
  return f64x2.extract_lane(x, 0);
}
export function lastOf(x: Lane): f64 {
  return f64x2.extract_lane(x, 1);
}
export function add(x: Lane, y: Lane): Lane {
  return f64x2.add(x, y);
}
export function sub(x: Lane, y: Lane): Lane {
  return f64x2.sub(x, y);
}
export function mul(x: Lane, y: Lane): Lane {
  return f64x2.mul(x, y);
}
export function div(x: Lane, y: Lane): Lane {
  return f64x2.div(x, y);
}
/** x y + z. */
export function mulAdd(x: Lane, y: Lane, z: Lane): Lane {
  return f64x2.add(f64x2.mul(x, y), z);
}
export function half(x: Lane): Lane {
  return mul(splat(0.5), x);
}
export function magnitude(x: Lane): Lane {
  return f64x2.abs(x);
}
export function root(x: Lane): Lane {
  return f64x2.sqrt(x);
}
/** x, unless y is less: a NaN in y is dropped. */
export function least(x: Lane, y: Lane): Lane {
  return f64x2.pmin(x, y);
}
/** x, unless y is greater: a NaN in y is dropped. */
export function greatest(x: Lane, y: Lane): Lane {
  return f64x2.pmax(x, y);
}
export function less(x: Lane, y: Lane): Mask {
  return f64x2.lt(x, y);
}
export function equal(x: Lane, y: Lane): Mask {
  return f64x2.eq(x, y);
}
export function everywhere(value: bool): Mask {
  return i32x4.splat(value ? -1 : 0);
}
export function both(x: Mask, y: Mask): Mask {
  return v128.and(x, y);
}
export function either(x: Mask, y: Mask): Mask {
  return v128.or(x, y);
}
export function choose(mask: Mask, yes: Lane, no: Lane): Lane {
  return v128.bitselect(yes, no, mask);
}
/** A bit for each lane that holds. */
export function laneBits(mask: Mask): i32 {
  return i64x2.bitmask(mask);
}

export function addBits(x: Lane, bits: i64): Lane {
  return i64x2.add(x, i64x2.splat(bits));
}
export function keepBits(x: Lane, bits: i64): Lane {
  return v128.and(x, i64x2.splat(bits));
}
export function shiftBitsUp(x: Lane, places: i32): Lane {
  return i64x2.shl(x, places);
}
export function shiftBitsDown(x: Lane, places: i32): Lane {
  return i64x2.shr_u(x, places);
}

export function gather(a: usize, b: usize): Lane {
  return v128.load64_lane(b, v128.load64_zero(a), 1);
}
export function scatter(a: usize, b: usize, x: Lane): void {
  store<f64>(a, f64x2.extract_lane(x, 0));
  v128.store64_lane(b, x, 1);
}

/** Interleaves `count` numbers from each of `a` and `b`. @inline */
export function gatherBlock(packed: usize, a: usize, b: usize, count: i32): void {
  const paired = (count & ~1) * 8;
  for (let at = 0; at < paired; at += 16) {
    const x = v128.load(a + at);
    const y = v128.load(b + at);
    v128.store(packed + 2 * at, v128.shuffle<f64>(x, y, 0, 2));
    v128.store(packed + 2 * at, v128.shuffle<f64>(x, y, 1, 3), 16);
  }
  if (count & 1) v128.store(packed + 2 * paired, gather(a + paired, b + paired));
}

/** The inverse of `gatherBlock`. @inline */
export function scatterBlock(packed: usize, a: usize, b: usize, count: i32): void {
  const paired = (count & ~1) * 8;
  for (let at = 0; at < paired; at += 16) {
    const x = v128.load(packed + 2 * at);
    const y = v128.load(packed + 2 * at, 16);
    v128.store(a + at, v128.shuffle<f64>(x, y, 0, 2));
    v128.store(b + at, v128.shuffle<f64>(x, y, 1, 3));
  }
  if (count & 1) scatter(a + paired, b + paired, v128.load(packed + 2 * paired));
}
