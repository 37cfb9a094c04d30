// A packet is Wireshark's "exported PDU": tags that give addresses and name the dissector, then an ecsi.v1.Envelope.
// The envelope's `capture` field comes first, so the bytes after it are exactly those that count as `wireBytes`.
import { crc32 } from 'node:zlib';
import protobuf from 'protobufjs/minimal.js';
import { ProtocolError } from '../../errors.js';
import { ecsi } from '../../network/protocol/generated/ecsi.js';
import type { Message, NodeId, Role } from '../../network/protocol/messages.js';
import { encodedBytes } from '../../network/protocol/writers.js';
import type { MessageRecord } from '../result/observer.js';
import { padded } from './pcapng.js';

export type WireEntry = ecsi.v1.CaptureEntry.$Properties;

export type Ends = Pick<Message, 'from' | 'to'>;

export const LINKTYPE_EXPORTED_PDU = 252;

/** The made-up UDP port by which Wireshark finds the message type. */
export const CAPTURE_PORT = 47_000;

export const LINK_CODES: Record<MessageRecord['link'], number> = { uplink: 1, downlink: 2, backhaul: 3, control: 4 };

/** `Envelope.capture`: field 100, with a length. */
const CAPTURE_FIELD_TAG = (100 << 3) | 2;

const TAG = {
  dissector: 12,
  source: 20,
  destination: 21,
  portType: 24,
  sourcePort: 25,
  destinationPort: 26,
} as const;
const PORT_TYPE_UDP = 3;
const CHECKSUM_BYTES = 4;
const NETWORKS: Record<Role, number> = { bs: 1, ue: 2, 'central-unit': 3 };

/** 10.0.0.1 for the medium. BS n is 10.1.0.n, UE n is 10.2.0.n, and the central unit is 10.3.0.0. */
export function addressOf(node: NodeId | undefined): Buffer {
  return Buffer.from(node ? [10, NETWORKS[node.role], node.id >> 8, node.id & 255] : [10, 0, 0, 1]);
}

function tag(code: number, value: Uint8Array): Buffer {
  const bytes = Buffer.alloc(4 + padded(value.length));
  bytes.writeUInt16BE(code, 0);
  bytes.writeUInt16BE(bytes.length - 4, 2);
  bytes.set(value, 4);
  return bytes;
}

function numberTag(code: number, value: number): Buffer {
  return tag(code, Buffer.from([0, 0, value >> 8, value & 255]));
}

const FIXED_TAGS = Buffer.concat([
  tag(TAG.dissector, Buffer.from('protobuf')),
  numberTag(TAG.portType, PORT_TYPE_UDP),
  numberTag(TAG.sourcePort, CAPTURE_PORT),
  numberTag(TAG.destinationPort, CAPTURE_PORT),
]);
const END_OF_TAGS = Buffer.alloc(4);

/** The head ends with the checksum itself. */
function checksum(head: Buffer, envelope: Uint8Array): number {
  const ofHead = crc32(head.subarray(0, -CHECKSUM_BYTES));
  return envelope.length > 0 ? crc32(envelope, ofHead) : ofHead;
}

/** All of a packet that comes before the message's own bytes, `envelope`. */
export function packetHead(ends: Ends, entry: WireEntry, envelope: Uint8Array): Buffer {
  const checked = { ...entry, crc32: 0 };
  const head = Buffer.concat([
    FIXED_TAGS,
    tag(TAG.source, addressOf(ends.from)),
    tag(TAG.destination, addressOf(ends.to)),
    END_OF_TAGS,
    encodedBytes((writer) => ecsi.v1.CaptureEntry.encode(checked, writer.uint32(CAPTURE_FIELD_TAG).fork()).ldelim()),
  ]);
  head.writeUInt32LE(checksum(head, envelope), head.length - CHECKSUM_BYTES);
  return head;
}

/** Both parts share the memory of `packet`. Throws if it is damaged. */
export function splitPacket(packet: Buffer): { entry: WireEntry; envelope: Buffer } {
  let at = 0;
  while (packet.readUInt16BE(at) !== 0) at += 4 + packet.readUInt16BE(at + 2);
  const reader = protobuf.Reader.create(packet).skip(at + END_OF_TAGS.length);
  if (reader.uint32() !== CAPTURE_FIELD_TAG) throw new ProtocolError('It does not start with a CaptureEntry.');
  const entry = reader.bytes();
  const [head, envelope] = [packet.subarray(0, reader.pos), packet.subarray(reader.pos)];
  if (head.readUInt32LE(head.length - CHECKSUM_BYTES) !== checksum(head, envelope)) {
    throw new ProtocolError('It fails its checksum.');
  }
  return { entry: ecsi.v1.CaptureEntry.decode(entry), envelope };
}
