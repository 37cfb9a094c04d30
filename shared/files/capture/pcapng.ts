// The blocks of a little-endian pcapng file, as in the IETF draft "PCAP Now Generic (pcapng) Capture File Format".

export const BLOCK = { section: 0x0a0d0d0a, interface: 1, names: 4, statistics: 5, packet: 6 } as const;
export const BYTE_ORDER_MAGIC = 0x1a2b3c4d;

/** Above 1, a code's meaning depends on the block. */
export const OPTION = {
  comment: 1,
  application: 4,
  interfaceName: 2,
  timeResolution: 9,
  packetsSeen: 4,
} as const;

/** A block's type and length before its body, and its length again after it. */
export const BLOCK_FRAME_BYTES = 12;

/** The fixed fields between a block's length and its data or options. */
export const FIXED_BYTES = { section: 16, statistics: 12, packet: 20 } as const;

/** Wireshark refuses a file with a longer packet. */
export const MAX_PACKET_BYTES = 262_144;

export interface BlockOption {
  code: number;
  value: Buffer;
}

export function padded(length: number): number {
  return length + (-length & 3);
}

export function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [i, value] of values.entries()) bytes.writeUInt32LE(value, 4 * i);
  return bytes;
}

/** The high word of a timestamp comes first. */
export function timestampWords(timeNs: number): [high: number, low: number] {
  return [Math.floor(timeNs / 2 ** 32), timeNs % 2 ** 32];
}

/** Options, and the records of a name block, are a code, a length and a padded value. Code 0 ends the list. */
export function encodeOptions(options: readonly BlockOption[]): Buffer {
  const bytes = Buffer.alloc(options.reduce((sum, { value }) => sum + 4 + padded(value.length), 4));
  let at = 0;
  for (const { code, value } of options) {
    bytes.writeUInt16LE(code, at);
    bytes.writeUInt16LE(value.length, at + 2);
    bytes.set(value, at + 4);
    at += 4 + padded(value.length);
  }
  return bytes;
}

/** Stops at the first option that does not fit. */
export function decodeOptions(bytes: Buffer): BlockOption[] {
  const options: BlockOption[] = [];
  for (let at = 0; at + 4 <= bytes.length; ) {
    const code = bytes.readUInt16LE(at);
    const length = bytes.readUInt16LE(at + 2);
    if (code === 0 || at + 4 + length > bytes.length) break;
    options.push({ code, value: bytes.subarray(at + 4, at + 4 + length) });
    at += 4 + padded(length);
  }
  return options;
}

export function totalLength(parts: readonly Uint8Array[]): number {
  return parts.reduce((sum, part) => sum + part.length, 0);
}

/** The pieces of a block, to be written one after the other. The body must be a whole number of words. */
export function block(type: number, body: readonly Uint8Array[]): Uint8Array[] {
  const length = BLOCK_FRAME_BYTES + totalLength(body);
  return [words(type, length), ...body, words(length)];
}
