// The fields of a report whose length follows from its own contents.
import { ProtocolError } from '../../../errors.js';
import { BitReader, BitWriter, checkPayloadLength } from '../bits.js';
import type { PayloadField } from '../codebook.js';

/** The bits of a field that takes `count` values. */
export function width(count: number): number {
  return 32 - Math.clz32(count - 1);
}

export function invalid(cause: string): ProtocolError {
  return new ProtocolError(`Invalid NR report: ${cause}.`);
}

/** The order in which subbands are sent. */
export function evenThenOdd(subbands: number): number[] {
  const order: number[] = [];
  for (const first of [0, 1]) for (let t = first; t < subbands; t += 2) order.push(t);
  return order;
}

export class FieldReader {
  private readonly reader: BitReader;

  constructor(
    bytes: Uint8Array,
    private readonly bitCount: number,
  ) {
    if (!Number.isInteger(bitCount) || bitCount < 0) throw invalid(`its length is given as ${bitCount} bits`);
    checkPayloadLength('report', bytes, bitCount);
    this.reader = new BitReader(bytes);
  }

  get bitOffset(): number {
    return this.reader.bitOffset;
  }

  /** A field that takes `count` values, in `bits` bits. */
  read(name: string, count: number, bits = width(count)): number {
    const at = this.reader.bitOffset;
    if (at + bits > this.bitCount) throw invalid(`it ends after ${this.bitCount} bits, before the end of ${name}`);
    const code = this.reader.read(bits);
    if (code >= count) throw invalid(`${name} at bit ${at} has the code ${code}, but the largest is ${count - 1}`);
    return code;
  }

  finish(): void {
    if (this.bitOffset < this.bitCount) {
      throw invalid(`it has ${this.bitCount} bits, but its fields end after ${this.bitOffset}`);
    }
  }
}

/** `value` is the code itself unless it is given. */
export type Label = Omit<PayloadField, 'bitOffset' | 'bits' | 'code' | 'value'> & { value?: number; meaning: string };

export class FieldWriter {
  bitCount = 0;
  section = 'part1';
  /** Names the field just written. It is there only while fields are listed, so `label?.(…)` costs a UE nothing. */
  readonly label?: (label: Label) => void;
  private readonly codes: number[] = [];
  private readonly widths: number[] = [];

  /** `listed` receives the fields that take any bits. */
  constructor(listed?: PayloadField[]) {
    if (!listed) return;
    this.label = ({ name, value, meaning, ...place }) => {
      const code = this.codes[this.codes.length - 1];
      const bits = this.widths[this.widths.length - 1];
      const { section, bitCount } = this;
      if (bits === 0) return;
      listed.push({ name, section, ...place, bitOffset: bitCount - bits, bits, code, value: value ?? code, meaning });
    };
  }

  write(code: number, bits: number): void {
    this.codes.push(code);
    this.widths.push(bits);
    this.bitCount += bits;
  }

  finish(): Uint8Array {
    const writer = new BitWriter(this.bitCount);
    for (let i = 0; i < this.codes.length; i++) writer.write(this.codes[i], this.widths[i]);
    return writer.finish();
  }
}

export function amplitudeLabel(what: string, value: number): Pick<Label, 'value' | 'meaning'> {
  return { value, meaning: `${what} ${Number(value.toPrecision(4))}` };
}

export function phaseLabel(what: string, code: number, steps: number): Pick<Label, 'value' | 'meaning'> {
  const value = (360 * code) / steps;
  return { value, meaning: `${what} ${value}°` };
}
