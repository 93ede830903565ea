// One cell at a time, with the operations of simd.ts and the same bits. The second lane's arguments go unused.

export type Lane = f64;
export type Mask = bool;
export const LANES: i32 = 1;
export const LANE: i32 = 8;

export function splat(x: f64): Lane {
  return x;
}
export function pair(a: f64, _b: f64): Lane {
  return a;
}
export function firstOf(x: Lane): f64 {
  return x;
}
export function lastOf(x: Lane): f64 {
  return x;
}
export function add(x: Lane, y: Lane): Lane {
  return x + y;
}
export function sub(x: Lane, y: Lane): Lane {
  return x - y;
}
export function mul(x: Lane, y: Lane): Lane {
  return x * y;
}
export function div(x: Lane, y: Lane): Lane {
  return x / y;
}
export function mulAdd(x: Lane, y: Lane, z: Lane): Lane {
  return x * y + z;
}
export function half(x: Lane): Lane {
  return mul(splat(0.5), x);
}
export function magnitude(x: Lane): Lane {
  return abs(x);
}
export function root(x: Lane): Lane {
  return sqrt(x);
}
export function least(x: Lane, y: Lane): Lane {
  return y < x ? y : x;
}
export function greatest(x: Lane, y: Lane): Lane {
  return x < y ? y : x;
}
export function less(x: Lane, y: Lane): Mask {
  return x < y;
}
export function equal(x: Lane, y: Lane): Mask {
  return x === y;
}
export function everywhere(value: bool): Mask {
  return value;
}
export function both(x: Mask, y: Mask): Mask {
  return x && y;
}
export function either(x: Mask, y: Mask): Mask {
  return x || y;
}
export function choose(mask: Mask, yes: Lane, no: Lane): Lane {
  return mask ? yes : no;
}
export function laneBits(mask: Mask): i32 {
  return i32(mask);
}

export function addBits(x: Lane, bits: i64): Lane {
  return reinterpret<f64>(reinterpret<i64>(x) + bits);
}
export function keepBits(x: Lane, bits: i64): Lane {
  return reinterpret<f64>(reinterpret<i64>(x) & bits);
}
export function shiftBitsUp(x: Lane, places: i32): Lane {
  return reinterpret<f64>(reinterpret<i64>(x) << places);
}
export function shiftBitsDown(x: Lane, places: i32): Lane {
  return reinterpret<f64>(reinterpret<i64>(x) >>> places);
}

export function gather(a: usize, _b: usize): Lane {
  return load<f64>(a);
}
export function scatter(a: usize, _b: usize, x: Lane): void {
  store<f64>(a, x);
}

/** @inline */
export function gatherBlock(packed: usize, a: usize, _b: usize, count: i32): void {
  for (let at = 0; at < count * 8; at += 8) store<f64>(packed + at, load<f64>(a + at));
}

/** @inline */
export function scatterBlock(packed: usize, a: usize, b: usize, count: i32): void {
  gatherBlock(a, packed, b, count);
}
