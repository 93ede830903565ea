// The shared memory and its allocator. An address is a signed 32-bit integer, as WebAssembly passes it:
// above 2 GiB it is negative, so index the views with >>>.

import { RunError } from "../errors.js";
import { heapCapacity, IS_GUARDED, IS_LIMITED, noAddressSpace } from "./address-space.js";

const PAGE = 65536;
const FIRST_PAGES = 16;
const CACHE_LINE = 64;
const SLAB = 32_768;
/**
 * A finished run's memory is reused by the next run if it is no larger than this, because the garbage collector is slow
 * to free shared memory. Under `ulimit -v` it is always reused, since there may be no room for a second.
 */
const MOST_IDLE_BYTES = IS_LIMITED ? Number.POSITIVE_INFINITY : 64 << 20;

let idle: WebAssembly.Memory | undefined;

/** A shared memory that can grow to `bytes`. */
function newMemory(bytes: number): WebAssembly.Memory {
  const maximum = Math.max(FIRST_PAGES, Math.floor(bytes / PAGE));
  try {
    return new WebAssembly.Memory({ initial: FIRST_PAGES, maximum, shared: true });
  } catch (error) {
    throw noAddressSpace(error);
  }
}

/** A memory to borrow for a moment, at the least cost in address space. A guarded one costs the same at any size. */
export function anyMemory(): WebAssembly.Memory {
  if (IS_GUARDED) idle ??= newMemory(heapCapacity());
  return idle ?? newMemory(0);
}

/** Blocks of one size. */
export class Pool {
  private readonly free: number[] = [];
  private freeCount = 0;

  constructor(
    private readonly heap: Heap,
    readonly bytes: number,
  ) {}

  /** The address of a block, whose contents are arbitrary. The heap may grow, which replaces its `i32` and `f64`. */
  take(): number {
    if (this.freeCount === 0) this.addSlab();
    this.heap.used += this.bytes;
    return this.free[--this.freeCount];
  }

  /** Blocks of one kind lie together, and are taken in the order of their addresses. */
  private addSlab(): void {
    const count = Math.ceil(SLAB / this.bytes);
    const slab = this.heap.extend(count * this.bytes);
    for (let k = count - 1; k >= 0; k--) this.free[this.freeCount++] = (slab + k * this.bytes) | 0;
  }

  give(address: number): void {
    this.heap.used -= this.bytes;
    this.free[this.freeCount++] = address;
  }
}

export class Heap {
  readonly memory: WebAssembly.Memory;
  i32: Int32Array;
  f64: Float64Array;
  /** Bytes in blocks that are taken. */
  used = 0;
  private top = 0;
  private readonly pools = new Map<number, Pool>();

  constructor() {
    this.memory = idle ?? newMemory(heapCapacity());
    idle = undefined;
    this.i32 = new Int32Array(this.memory.buffer);
    this.f64 = new Float64Array(this.memory.buffer);
  }

  pool(bytes: number): Pool {
    const rounded = Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    const pool = this.pools.get(rounded) ?? new Pool(this, rounded);
    this.pools.set(rounded, pool);
    return pool;
  }

  /** Fresh bytes from the end of what is in use. */
  extend(bytes: number): number {
    const address = this.top;
    if (address + bytes > this.f64.byteLength) this.grow(address + bytes);
    this.top += bytes;
    return address | 0;
  }

  private grow(bytes: number): void {
    const pages = this.f64.byteLength / PAGE;
    const needed = Math.ceil(bytes / PAGE);
    const most = Math.floor(heapCapacity() / PAGE) - 1;
    try {
      // The last page is never used, so that no end address wraps to 0. Growing by a quarter wastes nothing, since
      // pages take no physical memory until they are touched.
      if (needed > most) throw new RangeError("the memory is at its greatest size");
      this.memory.grow(Math.min(most, Math.max(needed, Math.ceil(1.25 * pages))) - pages);
    } catch (cause) {
      const advice = "Lower mesh.levels, mesh.cells or scheme.degree.";
      throw new RunError(`out of memory at ${Math.round(bytes / 2 ** 20)} MiB. ${advice}`, { cause });
    }
    this.i32 = new Int32Array(this.memory.buffer);
    this.f64 = new Float64Array(this.memory.buffer);
  }

  /** Call it once no thread uses the memory. */
  release(): void {
    if (this.f64.byteLength <= MOST_IDLE_BYTES) idle = this.memory;
  }
}

/** A growing list of 32-bit words that kernels can read. */
export class List {
  address: number;
  length = 0;
  private pool: Pool;

  constructor(private readonly heap: Heap) {
    this.pool = heap.pool(CACHE_LINE);
    this.address = this.pool.take();
  }

  at(index: number): number {
    return this.heap.i32[(this.address >>> 2) + index];
  }

  push(word: number): void {
    this.reserve(this.length + 1);
    this.heap.i32[(this.address >>> 2) + this.length++] = word;
  }

  reserve(words: number): void {
    if (4 * words <= this.pool.bytes) return;
    const pool = this.heap.pool(4 * 2 ** Math.ceil(Math.log2(words)));
    const address = pool.take();
    this.heap.i32.copyWithin(address >>> 2, this.address >>> 2, (this.address >>> 2) + this.length);
    this.pool.give(this.address);
    this.pool = pool;
    this.address = address;
  }
}

/** A list that kernels append to. They find it through a header that holds its count and address, which queues may share. */
export class Queue {
  readonly list: List;

  constructor(
    private readonly heap: Heap,
    private readonly header: number,
  ) {
    this.list = new List(heap);
  }

  /** Empties the queue, makes room for `capacity` slots, and points the header at it. */
  reset(capacity: number): void {
    this.list.length = 0;
    this.list.reserve(capacity);
    this.heap.i32[this.header >> 2] = 0;
    this.heap.i32[(this.header >> 2) + 1] = this.list.address;
  }

  /** Brings the list's length up to date with the kernels' count. */
  collect(): List {
    this.list.length = this.heap.i32[this.header >> 2];
    return this.list;
  }
}
