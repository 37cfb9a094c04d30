// protobufjs moves a nested message once for each level above it, to make room for its length. With matrices of
// hundreds of kilobytes it is cheaper to measure first, and then to write every byte straight to its place.
import protobuf from 'protobufjs/minimal.js';

/** Runs a generated `encode` on a writer. */
export type Encode = (writer: protobuf.Writer) => void;

/** The writer asks for room for the longest form of a number before it writes the shortest. */
const SLACK_BYTES = 16;

/** Counts the contents of `bytes` fields without copying them, and notes the length of each nested message. */
class Measurer extends protobuf.Writer {
  readonly lengths: number[] = [];
  private readonly open: number[] = [];
  private skipped = 0;

  measure(encode: Encode): number {
    this.pos = this.skipped = this.lengths.length = this.open.length = 0;
    encode(this);
    return this.pos + this.skipped;
  }

  override bytes(value: Uint8Array | string): protobuf.Writer {
    this.skipped += value.length;
    return this.uint32(value.length);
  }

  override fork(): protobuf.Writer {
    this.open.push(this.lengths.push(this.pos + this.skipped) - 1);
    return this;
  }

  override ldelim(): protobuf.Writer {
    const index = this.open.pop() ?? 0;
    this.lengths[index] = this.pos + this.skipped - this.lengths[index];
    return this.uint32(this.lengths[index]);
  }
}

/** Writes each nested message behind its measured length. */
class Placer extends protobuf.Writer {
  private lengths: readonly number[] = [];
  private next = 0;

  place(encode: Encode, size: number, lengths: readonly number[]): Uint8Array {
    this.buf = Buffer.allocUnsafe(size + SLACK_BYTES);
    this.view = null;
    this.pos = this.next = 0;
    this.lengths = lengths;
    encode(this);
    return this.buf.subarray(0, this.pos);
  }

  override fork(): protobuf.Writer {
    return this.uint32(this.lengths[this.next++]);
  }

  override ldelim(): protobuf.Writer {
    return this;
  }
}

const measurer = new Measurer();
const placer = new Placer();
const scratch = new protobuf.Writer();

export function encodedSize(encode: Encode): number {
  return measurer.measure(encode);
}

/** In one pass, for a message that is small enough to be moved about. */
export function smallEncodedBytes(encode: Encode): Uint8Array {
  scratch.pos = 0;
  scratch.states = null;
  encode(scratch);
  return scratch.finish();
}

export function encodedBytes(encode: Encode): Uint8Array {
  return placer.place(encode, measurer.measure(encode), measurer.lengths);
}
