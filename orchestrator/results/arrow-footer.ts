// To read one batch at a time we must know where each lies. The footer lists them, but Arrow's library hides the list.
// The footer is a FlatBuffers table whose third and fourth fields are vectors of { offset: int64, header: int32, body: int64 }.

const FIELDS = { dictionaries: 2, batches: 3 };
const BLOCK_BYTES = 24;

type Kind = keyof typeof FIELDS;

/** Where a message lies in the file. */
export interface Block {
  offset: number;
  /** The bytes of the whole message. */
  length: number;
  /** The bytes of its header. */
  header: number;
}

/** A view of the footer at the start of some bytes. A damaged one throws a `RangeError`. */
export class Footer {
  constructor(private readonly bytes: Buffer) {}

  blocks(kind: Kind): Block[] {
    const long = (at: number) => Number(this.bytes.readBigInt64LE(at));
    return this.places(kind).map((at) => ({
      offset: long(at),
      header: this.bytes.readInt32LE(at + 8),
      length: this.bytes.readInt32LE(at + 8) + long(at + 16),
    }));
  }

  moveBlocks(shift: number): void {
    for (const at of [...this.places("dictionaries"), ...this.places("batches")]) {
      this.bytes.writeBigInt64LE(this.bytes.readBigInt64LE(at) + BigInt(shift), at);
    }
  }

  dropBlocks(): void {
    for (const at of [this.vector("dictionaries"), this.vector("batches")]) if (at) this.bytes.writeUInt32LE(0, at);
  }

  /** The offset of a vector, which starts with its length, or 0 if the footer has no such vector. */
  private vector(kind: Kind): number {
    const { bytes } = this;
    const table = bytes.readUInt32LE(0);
    const directory = table - bytes.readInt32LE(table);
    const entry = 4 + 2 * FIELDS[kind];
    const field = entry < bytes.readUInt16LE(directory) ? bytes.readUInt16LE(directory + entry) : 0;
    return field && table + field + bytes.readUInt32LE(table + field);
  }

  private places(kind: Kind): number[] {
    const at = this.vector(kind);
    const count = at && this.bytes.readUInt32LE(at);
    if (count * BLOCK_BYTES > this.bytes.length) throw new RangeError("its footer lists more batches than it can hold");
    return Array.from({ length: count }, (_, k) => at + 4 + k * BLOCK_BYTES);
  }
}
