import { InputError, messageOf, ProtocolError } from '../../errors.js';
import { decodeEnvelope } from '../../network/protocol/codec.js';
import type { ecsi } from '../../network/protocol/generated/ecsi.js';
import type { RunSettings } from '../../network/protocol/settings.js';
import type { MessageRecord } from '../result/observer.js';
import type { Scenario } from '../scenario/schema/types.js';
import { BlockReader } from './block-reader.js';
import { type CaptureHeader, decodeMetadata } from './metadata.js';
import { LINK_CODES, splitPacket } from './packet.js';
import { BLOCK, BYTE_ORDER_MAGIC, decodeOptions, FIXED_BYTES, OPTION } from './pcapng.js';

export interface CapturedMessage extends Omit<MessageRecord, 'truth'> {
  kind: 'message';
  /** The number of its packet, from 1, as Wireshark shows it. */
  frame: number;
}

/** The rates of one round, in bit/s/Hz. */
export interface CapturedScore {
  kind: 'score';
  frame: number;
  round: number;
  sumRate: number;
  ueRates: number[];
}

export type CaptureItem = CapturedMessage | CapturedScore;

type Transit = ecsi.v1.Transit.$Properties;

const LINKS = new Map(Object.entries(LINK_CODES).map(([name, code]) => [code, name as MessageRecord['link']]));
const GZIP_MAGIC = 0x8b1f;

/**
 * Reads a capture once from start to end, holding one message at a time. What is damaged or missing is left out, and
 * named in `warnings`. The constructor throws an InputError if the file is no capture.
 */
export class CaptureReader implements Iterable<CaptureItem> {
  /** Once the end has been read, it includes the changes made during the run. */
  scenario: Scenario;
  readonly settings: RunSettings;
  /** Filled when the reading ends. Empty means that the capture is whole. */
  readonly warnings: string[] = [];

  private readonly blocks: BlockReader;
  private frame = 0;
  private writtenPackets: number | undefined;
  private skipped = { count: 0, first: '' };
  private large: { frame: number; transit: Transit; pieces: Buffer[] } | undefined;

  constructor(readonly path: string) {
    let blocks: BlockReader | undefined;
    try {
      blocks = new BlockReader(path);
      ({ scenario: this.scenario, settings: this.settings } = readHeader(blocks));
      this.blocks = blocks;
    } catch (error) {
      blocks?.close();
      throw new InputError(`${path} ${whyUnreadable(error)}`);
    }
  }

  *[Symbol.iterator](): Generator<CaptureItem> {
    try {
      for (;;) {
        const block = this.blocks.next();
        if (typeof block === 'string' || block.type === BLOCK.section) {
          this.warn(typeof block === 'string' ? block : 'joined');
          return;
        }
        if (block.type === BLOCK.statistics) this.readStatistics(block.body);
        const item = block.type === BLOCK.packet ? this.readPacket(block.body) : undefined;
        if (item) yield item;
      }
    } finally {
      this.close();
    }
  }

  /** Only needed if the capture is not iterated. */
  close(): void {
    this.blocks.close();
  }

  private readPacket(body: Buffer): CaptureItem | undefined {
    const frame = ++this.frame;
    try {
      const { entry, envelope } = splitPacket(packetOf(body));
      const { transit, fragment, score } = entry;
      if (fragment) return this.addFragment(fragment);
      this.abandonLarge();
      if (score)
        return {
          kind: 'score',
          frame,
          round: score.round ?? 0,
          sumRate: score.sumRate ?? 0,
          ueRates: score.ueRates ?? [],
        };
      // An entry of any other kind is a later version's addition.
      if (!transit) return undefined;
      if (!transit.fragments) return capturedMessage(frame, transit, envelope);
      this.large = { frame, transit, pieces: [] };
    } catch (error) {
      this.skip(frame, error instanceof ProtocolError ? error.message : 'It cannot be decoded.');
    }
    return undefined;
  }

  private addFragment({ index, data }: ecsi.v1.Fragment.$Properties): CapturedMessage | undefined {
    const { large } = this;
    if (!large || large.pieces.length !== (index ?? 0)) {
      this.abandonLarge();
      throw new ProtocolError('It is a fragment of a message whose start is missing.');
    }
    if (large.pieces.push(Buffer.from(data ?? [])) < (large.transit.fragments ?? 0)) return undefined;
    this.large = undefined;
    return capturedMessage(large.frame, large.transit, Buffer.concat(large.pieces));
  }

  private abandonLarge(): void {
    if (this.large) this.skip(this.large.frame, 'Some fragments of its message are missing.');
    this.large = undefined;
  }

  private skip(frame: number, reason: string): void {
    if (this.skipped.count++ === 0) this.skipped.first = `frame ${frame}: ${reason}`;
  }

  private readStatistics(body: Buffer): void {
    const options = decodeOptions(body.subarray(FIXED_BYTES.statistics));
    const count = options.find(({ code, value }) => code === OPTION.packetsSeen && value.length === 8);
    this.writtenPackets = count && Number(count.value.readBigUInt64LE());
    try {
      const closing = decodeMetadata<{ scenario?: Scenario }>(options);
      if (closing) this.scenario = closing.scenario ?? this.scenario;
      else this.writtenPackets = undefined;
    } catch {
      this.warnings.push('Its closing block is damaged, so the scenario may lack changes made during the run.');
    }
  }

  private warn(ending: 'end' | 'cut-off' | 'damaged' | 'joined'): void {
    this.abandonLarge();
    const { warnings, frame, writtenPackets, skipped } = this;
    const place = `after frame ${frame}, at byte ${this.blocks.offset}`;
    if (ending === 'cut-off') warnings.push(`It is cut off ${place}.`);
    else if (ending === 'damaged') warnings.push(`It is damaged ${place}. The rest cannot be read.`);
    else if (ending === 'joined') warnings.push(`Another capture follows frame ${frame}. Only the first is read.`);
    else if (writtenPackets === undefined) {
      warnings.push(`It has no closing block after frame ${frame}: it is cut off, or still being written.`);
    } else if (writtenPackets !== frame) warnings.push(`It holds ${frame} of the run's ${writtenPackets} packets.`);
    if (skipped.count === 1) warnings.push(`Left out ${skipped.first}`);
    if (skipped.count > 1) warnings.push(`Left out ${skipped.count} packets, first ${skipped.first}`);
  }
}

function readHeader(blocks: BlockReader): CaptureHeader {
  const start = blocks.peek(12);
  if (start.length === 0) throw new InputError('is empty.');
  if (start.length >= 2 && start.readUInt16LE(0) === GZIP_MAGIC)
    throw new InputError('is compressed. Unpack it with gunzip first.');
  if (start.length < 4 || start.readUInt32LE(0) !== BLOCK.section) {
    throw new InputError('is not a pcapng file. Make a capture with: ecsi run --capture FILE');
  }
  const foreign = new InputError('is a pcapng file, but holds no scenario, so it is not a capture made by ecsi.');
  if (start.length === 12 && start.readUInt32BE(8) === BYTE_ORDER_MAGIC) throw foreign;
  const section = blocks.next();
  if (typeof section === 'string') {
    throw new InputError(
      `is ${section === 'damaged' ? 'damaged' : 'cut off'} in its header, before the first message.`,
    );
  }
  const header = decodeMetadata<CaptureHeader>(decodeOptions(section.body.subarray(FIXED_BYTES.section)));
  if (!header?.scenario || !header.settings) throw foreign;
  return header;
}

function whyUnreadable(error: unknown): string {
  if (error instanceof InputError) return error.message;
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'ENOENT') return 'does not exist.';
  return code === 'EISDIR' ? 'is a folder, not a capture.' : `cannot be read: ${messageOf(error)}`;
}

function packetOf(body: Buffer): Buffer {
  const length = body.readUInt32LE(12);
  if (length !== body.readUInt32LE(16) || FIXED_BYTES.packet + length > body.length) {
    throw new ProtocolError('Its length is wrong.');
  }
  return body.subarray(FIXED_BYTES.packet, FIXED_BYTES.packet + length);
}

function capturedMessage(frame: number, transit: Transit, envelope: Uint8Array): CapturedMessage {
  const link = LINKS.get(transit.link ?? 0);
  if (!link) throw new ProtocolError('It names no link.');
  return {
    kind: 'message',
    frame,
    message: decodeEnvelope(envelope),
    link,
    round: transit.round ?? 0,
    sentNs: transit.sentNs ?? 0,
    arrivalNs: transit.arrivalNs ?? 0,
    dropped: transit.dropped ?? false,
    payloadBits: Number(transit.payloadBits ?? 0),
    wireBytes: Number(transit.wireBytes ?? 0),
  };
}
