// From a run's messages to the bytes of a capture. Nothing here depends on the machine or the date.
import { isDeepStrictEqual } from 'node:util';
import { encodeEnvelope } from '../../network/protocol/codec.js';
import { ecsi } from '../../network/protocol/generated/ecsi.js';
import { CENTRAL_UNIT, type Message, type NodeId, nodeName } from '../../network/protocol/messages.js';
import type { RunSettings } from '../../network/protocol/settings.js';
import { summarizeBody } from '../../network/protocol/summarize.js';
import { toWire, type WireEnvelope } from '../../network/protocol/to-wire.js';
import type { MessageRecord } from '../result/observer.js';
import type { RoundResult } from '../result/types.js';
import type { Scenario } from '../scenario/schema/types.js';
import { encodeMetadata } from './metadata.js';
import { addressOf, type Ends, LINK_CODES, LINKTYPE_EXPORTED_PDU, packetHead, type WireEntry } from './packet.js';
import {
  BLOCK,
  type BlockOption,
  BYTE_ORDER_MAGIC,
  block,
  encodeOptions,
  MAX_PACKET_BYTES,
  OPTION,
  padded,
  timestampWords,
  words,
} from './pcapng.js';

/** The rest of a packet is for its head. */
const MAX_MESSAGE_BYTES = MAX_PACKET_BYTES - 1024;
const MAX_SUMMARY_CHARACTERS = 200;
const PCAPNG_VERSION = 1;
const UNKNOWN_LENGTH = 0xffffffff;
const NANOSECONDS = 9;
const IPV4_NAME = 1;
const NOTHING = new Uint8Array(0);
const DROPPED = encodeOptions([{ code: OPTION.comment, value: Buffer.from('dropped') }]);

export class CaptureEncoder {
  private readonly scenario: Scenario;
  private started = false;
  private packets = 0;
  private nowNs = 0;

  constructor(
    scenario: Scenario,
    private readonly emit: (bytes: Uint8Array) => void,
  ) {
    this.scenario = structuredClone(scenario);
  }

  start(settings: RunSettings): void {
    this.started = true;
    const application = { code: OPTION.application, value: Buffer.from('ecsi-emulator') };
    const sectionOptions = encodeOptions([...encodeMetadata({ scenario: this.scenario, settings }), application]);
    this.addBlock(
      BLOCK.section,
      words(BYTE_ORDER_MAGIC, PCAPNG_VERSION, UNKNOWN_LENGTH, UNKNOWN_LENGTH),
      sectionOptions,
    );
    const interfaceOptions = encodeOptions([
      { code: OPTION.interfaceName, value: Buffer.from('medium') },
      { code: OPTION.timeResolution, value: Buffer.from([NANOSECONDS]) },
    ]);
    this.addBlock(BLOCK.interface, words(LINKTYPE_EXPORTED_PDU, MAX_PACKET_BYTES), interfaceOptions);
    this.addBlock(BLOCK.names, encodeOptions(everyone(settings).map(nameRecord)));
  }

  addMessage({ message, link, round, sentNs, arrivalNs, dropped, payloadBits, wireBytes }: MessageRecord): void {
    const { from, to, body } = message;
    if (!this.started && body.type === 'runStart') this.start(body.settings);
    this.nowNs = sentNs;
    const bytes = encodeEnvelope({ from, to, body });
    const fragments = bytes.length > MAX_MESSAGE_BYTES ? Math.ceil(bytes.length / MAX_MESSAGE_BYTES) : 0;
    const transit = { link: LINK_CODES[link], round, sentNs, arrivalNs, dropped, payloadBits, wireBytes, fragments };
    const summary = `${dropped ? '[dropped] ' : ''}${body.type} ${summarizeBody(body)}`
      .trim()
      .slice(0, MAX_SUMMARY_CHARACTERS);
    this.addPacket(message, { transit, summary }, fragments > 0 ? outline(message) : bytes);
    for (let index = 0; index < fragments; index++) {
      const data = bytes.subarray(index * MAX_MESSAGE_BYTES, (index + 1) * MAX_MESSAGE_BYTES);
      this.addPacket(message, { fragment: { index, data }, summary: `fragment ${index + 1} of ${fragments}` });
    }
  }

  addScore({ round, sumRate, streamRates }: RoundResult): void {
    const ueRates = streamRates.map((rates) => rates.reduce((sum, rate) => sum + rate, 0));
    const summary = `round ${round}: sum rate ${sumRate.toFixed(2)} bit/s/Hz`;
    this.addPacket({}, { score: { round, sumRate, ueRates }, summary });
  }

  /** The closing statistics tell a whole capture from one that is cut off between two blocks. */
  end(scenario: Scenario = this.scenario): void {
    if (!this.started) return;
    const options = encodeOptions([
      ...encodeMetadata(isDeepStrictEqual(scenario, this.scenario) ? {} : { scenario }),
      { code: OPTION.packetsSeen, value: words(...timestampWords(this.packets).reverse()) },
    ]);
    this.addBlock(BLOCK.statistics, words(0, ...timestampWords(this.nowNs)), options);
  }

  private addPacket(ends: Ends, entry: WireEntry, envelope: Uint8Array = NOTHING): void {
    const head = packetHead(ends, entry, envelope);
    const length = head.length + envelope.length;
    const fixed = words(0, ...timestampWords(this.nowNs), length, length);
    const padding = new Uint8Array(padded(length) - length);
    this.addBlock(BLOCK.packet, fixed, head, envelope, padding, entry.transit?.dropped ? DROPPED : NOTHING);
    this.packets++;
  }

  private addBlock(type: number, ...body: Uint8Array[]): void {
    for (const piece of block(type, body)) this.emit(piece);
  }
}

function everyone({ bsCount, ueCount }: RunSettings): (NodeId | undefined)[] {
  const all = (role: 'bs' | 'ue', length: number): NodeId[] => Array.from({ length }, (_, id) => ({ role, id }));
  return [undefined, CENTRAL_UNIT, ...all('bs', bsCount), ...all('ue', ueCount)];
}

function nameRecord(node: NodeId | undefined): BlockOption {
  return { code: IPV4_NAME, value: Buffer.concat([addressOf(node), Buffer.from(`${nodeName(node)}\0`)]) };
}

/** A large message without its `bytes` fields, so that Wireshark can still show all the others. */
function outline(message: Message): Uint8Array {
  const wire = withoutBytes(toWire(message)) as WireEnvelope;
  const bytes = ecsi.v1.Envelope.encode(wire).finish();
  return bytes.length <= MAX_MESSAGE_BYTES ? bytes : ecsi.v1.Envelope.encode({ from: wire.from, to: wire.to }).finish();
}

function withoutBytes(value: unknown): unknown {
  if (value instanceof Uint8Array) return undefined;
  if (Array.isArray(value)) return value.map(withoutBytes);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, withoutBytes(field)]));
}
