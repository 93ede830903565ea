import { createHash } from "node:crypto";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { RecordBatch, Schema } from "apache-arrow";
import type { FileBlock } from "apache-arrow/ipc/metadata/file";
import { InputError } from "../errors.js";
import { type Arrow, arrowForFiles } from "./arrow.js";
import { causeOf } from "./files.js";

// Arrow's IPC file format, one batch at a time in both directions:
//   "ARROW1\0\0", schema, batches, end of stream, [seal], footer, the footer's length, "ARROW1"
// The seal is the SHA-256 of all the other bytes. Other readers never look between the stream and the footer.

const MAGIC = Buffer.from("ARROW1");
const HEAD = Buffer.from("ARROW1\0\0");
const END_OF_STREAM = Buffer.from([255, 255, 255, 255, 0, 0, 0, 0]);
const TAIL_BYTES = 4 + MAGIC.length;
const SEAL_BYTES = 32;
const READ_BYTES = 1 << 22;

/** The messages of a stream: the schema's, then the batch's if there is one. */
function messages(schema: Schema, batch?: RecordBatch): Buffer {
  const writer = new (arrowForFiles().RecordBatchStreamWriter)().reset(undefined, schema);
  if (batch) writer.write(batch);
  const stream = writer.finish().toUint8Array(true);
  return Buffer.from(stream.buffer, stream.byteOffset, stream.length - END_OF_STREAM.length);
}

/** The bytes of an Arrow file, in pieces. A batch is encoded before the next is asked for. */
export function* encodeArrowFile(
  schema: Schema,
  batches: Iterable<RecordBatch>,
  { sealed = false } = {},
): Generator<Uint8Array> {
  const { FileBlock, Footer, MetadataVersion } = arrowForFiles();
  const hash = sealed ? createHash("sha256") : undefined;
  const schemaMessage = messages(schema);
  const head = Buffer.concat([HEAD, schemaMessage]);
  hash?.update(head);
  yield head;

  const blocks: FileBlock[] = [];
  let position = head.length;
  for (const batch of batches) {
    const message = messages(schema, batch).subarray(schemaMessage.length);
    const headerBytes = 8 + message.readInt32LE(4);
    blocks.push(new FileBlock(headerBytes, message.length - headerBytes, position));
    position += message.length;
    hash?.update(message);
    yield message;
  }

  const footer = Footer.encode(new Footer(schema, MetadataVersion.V5, blocks, []));
  const tail = Buffer.concat([footer, Buffer.alloc(4), MAGIC]);
  tail.writeInt32LE(footer.length, footer.length);
  const seal = hash ? [hash.update(END_OF_STREAM).update(tail).digest()] : [];
  yield Buffer.concat([END_OF_STREAM, ...seal, tail]);
}

/** An open Arrow file. Whatever is wrong with it is an `InputError` that names it. */
export class ArrowFile {
  readonly path: string;
  readonly bytes: number;
  readonly schema: Schema;
  /** True if the file carries a checksum, which it has then matched. */
  readonly sealed: boolean;
  private readonly descriptor: number;
  private readonly blocks: FileBlock[];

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
      this.sealed = !this.read(footerStart - END_OF_STREAM.length, END_OF_STREAM.length).equals(END_OF_STREAM);
      if (this.sealed) this.checkSeal(footerStart);
      const footer = arrowForFiles().Footer.decode(this.read(footerStart, this.bytes - TAIL_BYTES - footerStart));
      this.schema = footer.schema;
      this.blocks = [...footer.recordBatches()];
    } catch (error) {
      this.close();
      throw this.explain(error);
    }
  }

  *batches(arrow: Arrow = arrowForFiles()): Generator<RecordBatch> {
    const schemaMessage = messages(this.schema);
    for (const { offset, metaDataLength, bodyLength } of this.blocks) {
      try {
        const message = this.read(offset, metaDataLength + bodyLength);
        yield* arrow.RecordBatchReader.from([schemaMessage, message]).readAll();
      } catch (error) {
        throw this.explain(error);
      }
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
    if (!this.read(0, Math.min(this.bytes, MAGIC.length)).equals(MAGIC)) {
      throw new InputError(`${this.path} is not an Arrow file, or its first bytes are damaged.`);
    }
    const tail = this.bytes > HEAD.length + TAIL_BYTES ? this.read(this.bytes - TAIL_BYTES, TAIL_BYTES) : undefined;
    if (!tail?.subarray(4).equals(MAGIC)) throw this.damaged("its end is missing");
    return this.bytes - TAIL_BYTES - tail.readInt32LE(0);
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
