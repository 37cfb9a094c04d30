import { messageOf, ProtocolError } from '../../errors.js';
import type { Matrix } from '../../numeric/linalg/matrix.js';
import { bodyFromWire, ENTRY_BYTES, nodeFromWire } from './from-wire.js';
import { ecsi } from './generated/ecsi.js';
import { type BodyType, type Envelope, type Message, PROTOCOL_VERSION } from './messages.js';
import { toWire } from './to-wire.js';
import { encodedBytes, encodedSize, smallEncodedBytes } from './writers.js';

const Wire = ecsi.v1.Envelope;

/**
 * The generated decoder, with the argument by which it fills an object of the caller's. Its own class has a setter that
 * deletes all other bodies in turn, which is slow, and needless where only the body named in `body` is read.
 */
const decodeInto = Wire.decode as (
  bytes: Uint8Array,
  length: undefined,
  end: undefined,
  depth: 0,
  target: ecsi.v1.Envelope.$Properties,
) => ecsi.v1.Envelope.$Properties;

const WITH_MATRICES = new Set<BodyType>([
  'transmission',
  'reception',
  'sounding',
  'soundingReception',
  'precoderUpdate',
  'prediction',
]);

/** The frame is protobuf, but holds no body of this version of the protocol. */
export class UnknownBodyError extends ProtocolError {
  constructor() {
    super(`The envelope has no body that protocol version ${PROTOCOL_VERSION} knows.`);
  }
}

/** Canonical proto3: fields in order of their numbers, and defaults left out. */
export function encodeEnvelope(envelope: Envelope): Uint8Array {
  const wire = toWire(envelope);
  wire.run = envelope.run;
  wire.timeNs = envelope.timeNs;
  wire.sequence = envelope.sequence;
  wire.endOfStep = envelope.endOfStep;
  const encode = WITH_MATRICES.has(envelope.body.type) ? encodedBytes : smallEncodedBytes;
  return encode((writer) => Wire.encode(wire, writer));
}

/** Measuring reads only the length of the bytes, so a pilot's entries need not be computed for it. */
function withLengthOnly({ rows, cols }: Matrix): ecsi.v1.Matrix.$Properties {
  return { rows, cols, data: { length: ENTRY_BYTES * rows * cols } as Uint8Array };
}

/** The size of the envelope with `from`, `to` and the body only. A report's `sgcs` is the emulator's own. */
export function wireSize(message: Message): number {
  const wire = toWire(message, withLengthOnly);
  if (wire.report) wire.report.sgcs = undefined;
  return encodedSize((writer) => Wire.encode(wire, writer));
}

/**
 * The result shares no memory with `bytes`. `run`, `timeNs`, `sequence` and `endOfStep` are absent where they are 0 or
 * false, as on the wire.
 */
export function decodeEnvelope(bytes: Uint8Array): Envelope {
  let wire: ecsi.v1.Envelope.$Properties;
  try {
    wire = decodeInto(bytes, undefined, undefined, 0, {});
  } catch (error) {
    throw new ProtocolError(`The ${bytes.length} bytes are not a protobuf ecsi.v1.Envelope: ${messageOf(error)}.`);
  }
  return envelopeFromWire(wire);
}

export function envelopeFromWire(wire: ecsi.v1.Envelope.$Properties): Envelope {
  const type = wire.body;
  if (!type) throw new UnknownBodyError();
  const envelope: Envelope = { body: bodyFromWire(type, wire) };
  if (wire.from) envelope.from = nodeFromWire(wire.from);
  if (wire.to) envelope.to = nodeFromWire(wire.to);
  if (wire.run) envelope.run = wire.run;
  if (wire.timeNs) envelope.timeNs = wire.timeNs;
  if (wire.sequence) envelope.sequence = wire.sequence;
  if (wire.endOfStep) envelope.endOfStep = true;
  return envelope;
}
