import { ProtocolError } from '../../errors.js';

// Fields are packed most significant bit first, and are at most 24 bits wide.

export class BitWriter {
  private readonly bytes: Uint8Array;
  private written = 0;
  private pending = 0;
  private pendingBits = 0;

  constructor(totalBits: number) {
    this.bytes = new Uint8Array(Math.ceil(totalBits / 8));
  }

  write(code: number, bits: number): void {
    this.pending = (this.pending << bits) | code;
    this.pendingBits += bits;
    while (this.pendingBits >= 8) {
      this.pendingBits -= 8;
      this.bytes[this.written++] = this.pending >> this.pendingBits;
    }
  }

  /** Pads the last byte with zeros. */
  finish(): Uint8Array {
    if (this.pendingBits > 0) this.write(0, 8 - this.pendingBits);
    return this.bytes;
  }
}

export class BitReader {
  private consumed = 0;
  private pending = 0;
  private pendingBits = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get bitOffset(): number {
    return 8 * this.consumed - this.pendingBits;
  }

  read(bits: number): number {
    while (this.pendingBits < bits) {
      this.pending = (this.pending << 8) | this.bytes[this.consumed++];
      this.pendingBits += 8;
    }
    this.pendingBits -= bits;
    return (this.pending >> this.pendingBits) & ((1 << bits) - 1);
  }
}

export function checkPayloadLength(name: string, payload: Uint8Array, bits: number): void {
  const bytes = Math.ceil(bits / 8);
  if (payload.length !== bytes) {
    throw new ProtocolError(`A ${name} of ${bits} bits takes ${bytes} bytes, but this one has ${payload.length}.`);
  }
}
