import { createHash } from "node:crypto";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { RecordBatch, Schema } from "apache-arrow";
import { InputError } from "../errors.js";
import { refuseOtherFormat } from "../problem/text.js";
import { type Arrow, arrowForFiles, withCodecs } from "./arrow.js";
import { type Block, Footer } from "./arrow-footer.js";
import { causeOf } from "./files.js";

// Reads and writes Arrow's IPC file format, one batch at a time. A file holds, in order:
//   "ARROW1\0\0", schema, batches, end of stream, [seal], footer, the footer's length, "ARROW1"
// The seal is our addition: a checksum, the SHA-256 of all the other bytes. Other readers pass over it, because they
// never look between the stream and the footer.

const MAGIC = Buffer.from("ARROW1");
const HEAD = Buffer.from("ARROW1\0\0");
const END_OF_STREAM = Buffer.from([255, 255, 255, 255, 0, 0, 0, 0]);
const TAIL_BYTES = 4 + MAGIC.length;
const SEAL_BYTES = 32;
const READ_BYTES = 1 << 22;
/** A file that claims more rows than this for each byte is damaged: no table of distinct positions compresses so well. */
const MOST_ROWS_A_BYTE = 1000;

/** Column types that Arrow's JavaScript library cannot read, by their number in the format. */
const UNREADABLE_TYPES: Record<string, string> = { 22: "run-end-encoded", 25: "list-view", 26: "large list-view" };

/** The schema as the message that starts a stream. */
function messageOf(schema: Schema): Uint8Array {
  const writer = new (arrowForFiles().RecordBatchStreamWriter)().reset(undefined, schema);
  return writer.finish().toUint8Array(true).subarray(0, -END_OF_STREAM.length);
}

/** The bytes of an Arrow file, in pieces. A batch is encoded before the next is asked for. */
export function* encodeArrowFile(
  schema: Schema,
  batches: Iterable<RecordBatch>,
  { sealed = false } = {},
): Generator<Uint8Array> {
  const { AsyncByteQueue, RecordBatchFileWriter } = arrowForFiles();
  const pieces: Uint8Array[] = [];
  const sink = Object.assign(new AsyncByteQueue(), { write: (piece: Uint8Array) => pieces.push(piece) });
  const written = () => Buffer.concat(pieces.splice(0));
  const writer = new RecordBatchFileWriter().reset(sink, schema);
  const hash = sealed ? createHash("sha256") : undefined;

  // Arrow's writer leaves out the schema's message, which readers of streams need.
  const head = Buffer.concat([HEAD, messageOf(schema)]);
  const shift = head.length - written().length;
  hash?.update(head);
  yield head;

  for (const batch of batches) {
    writer.write(batch);
    const message = written();
    hash?.update(message);
    yield message;
  }

  writer.finish();
  const tail = written().subarray(END_OF_STREAM.length);
  new Footer(tail).moveBlocks(shift);
  const seal = hash ? [hash.update(END_OF_STREAM).update(tail).digest()] : [];
  yield Buffer.concat([END_OF_STREAM, ...seal, tail]);
}

/** An open Arrow file. Any fault in it is thrown as an `InputError` that names the file. */
export class ArrowFile {
  readonly path: string;
  readonly bytes: number;
  readonly schema: Schema;
  /** True if the file carries a checksum. The constructor has verified it. */
  readonly sealed: boolean;
  private readonly descriptor: number;
  private readonly dictionaries: Block[];
  private readonly blocks: Block[];

  constructor(path: string) {
    this.path = path;
    try {
      this.descriptor = openSync(path, "r");
    } catch (error) {
      throw new InputError(`cannot read ${path}: ${causeOf(error)}.`);
    }
    try {
      this.bytes = fstatSync(this.descriptor).size;
      const footerStart = this.findFooter();
      this.sealed = this.hasSeal(footerStart);
      if (this.sealed) this.checkSeal(footerStart);
      const tail = this.read(footerStart, this.bytes - footerStart);
      const footer = new Footer(tail);
      this.dictionaries = footer.blocks("dictionaries");
      this.blocks = footer.blocks("batches");
      // A footer that lists no blocks is a valid file by itself, from which Arrow reads the schema.
      footer.dropBlocks();
      this.schema = arrowForFiles()
        .RecordBatchReader.from(Buffer.concat([HEAD, tail]))
        .open().schema;
    } catch (error) {
      this.close();
      throw this.explain(error);
    }
  }

  *batches(arrow: Arrow = arrowForFiles()): Generator<RecordBatch> {
    const bytesOf = ({ offset, length }: Block) => this.read(offset, length);
    try {
      const preamble = [messageOf(this.schema), ...this.dictionaries.map(bytesOf)];
      for (const block of this.blocks)
        yield* withCodecs(arrow)
          .RecordBatchReader.from([...preamble, bytesOf(block)])
          .readAll();
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** Counts the rows without reading any, from the batches' headers. */
  countRows(): number {
    try {
      const counts = this.blocks.map(({ offset, header }) => {
        const message = new (arrowForFiles().MessageReader)(this.read(offset, header)).readMessage();
        return message?.isRecordBatch() ? message.header().length : Number.NaN;
      });
      const rows = counts.reduce((sum, count) => sum + count, 0);
      if (rows >= 0 && rows <= MOST_ROWS_A_BYTE * this.bytes) return rows;
      throw this.damaged("its batches cannot be counted");
    } catch (error) {
      throw this.explain(error);
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }

  damaged(how: string): InputError {
    return new InputError(`${this.path} is damaged: ${how}.`);
  }

  private explain(error: unknown): InputError {
    if (error instanceof InputError) return error;
    if ((error as NodeJS.ErrnoException).syscall) return new InputError(`cannot read ${this.path}: ${causeOf(error)}.`);
    const type = /^Unrecognized type: .*\((\d+)\)$/.exec(causeOf(error))?.[1];
    if (type && type in UNREADABLE_TYPES) {
      return new InputError(
        `${this.path} has a ${UNREADABLE_TYPES[type]} column, which aderdg does not read. ` +
          "Save the table with that column decoded, or without it.",
      );
    }
    return this.damaged(`Arrow cannot decode it (${causeOf(error)})`);
  }

  private read(position: number, length: number, into?: Buffer): Buffer {
    if (position < 0 || length < 0 || position + length > this.bytes) throw this.damaged("it points outside itself");
    const buffer = into?.subarray(0, length) ?? Buffer.allocUnsafeSlow(length);
    for (let done = 0; done < length; ) {
      const count = readSync(this.descriptor, buffer, done, Math.min(length - done, 1 << 30), position + done);
      if (count === 0) throw this.damaged("it is cut short");
      done += count;
    }
    return buffer;
  }

  private findFooter(): number {
    if (this.bytes === 0) throw this.damaged("it is empty");
    const start = this.read(0, Math.min(this.bytes, MAGIC.length));
    if (!start.equals(MAGIC)) {
      refuseOtherFormat(this.path, start);
      throw new InputError(`${this.path} is not an Arrow file, or its first bytes are damaged.`);
    }
    const tail = this.bytes > HEAD.length + TAIL_BYTES ? this.read(this.bytes - TAIL_BYTES, TAIL_BYTES) : undefined;
    if (!tail?.subarray(4).equals(MAGIC)) throw this.damaged("its end is missing");
    return this.bytes - TAIL_BYTES - tail.readInt32LE(0);
  }

  /**
   * Whether the stream ends just a seal's length before the footer. Other writers leave no gap there, but they need not
   * end the stream as we do: legacy framing, which lacks the 0xFFFFFFFF before each message, ends it with four zeros.
   */
  private hasSeal(footerStart: number): boolean {
    const streamEndsAt = (end: number) =>
      end > HEAD.length && this.read(end - END_OF_STREAM.length, END_OF_STREAM.length).equals(END_OF_STREAM);
    const isLegacy = this.read(HEAD.length, 4).readInt32LE() !== -1;
    return !isLegacy && !streamEndsAt(footerStart) && streamEndsAt(footerStart - SEAL_BYTES);
  }

  private checkSeal(footerStart: number): void {
    const hash = createHash("sha256");
    const sealStart = footerStart - SEAL_BYTES;
    const buffer = Buffer.allocUnsafeSlow(Math.min(this.bytes, READ_BYTES));
    for (const [from, to] of [
      [0, sealStart],
      [footerStart, this.bytes],
    ]) {
      for (let at = from; at < to; at += READ_BYTES) hash.update(this.read(at, Math.min(READ_BYTES, to - at), buffer));
    }
    if (!hash.digest().equals(this.read(sealStart, SEAL_BYTES))) throw this.damaged("its checksum does not match");
  }
}
