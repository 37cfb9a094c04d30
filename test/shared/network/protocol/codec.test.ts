import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ProtocolError } from '../../../../shared/errors.js';
import { decodeEnvelope, encodeEnvelope } from '../../../../shared/network/protocol/codec.js';
import { BODY_TYPES } from '../../../../shared/network/protocol/from-wire.js';
import { ecsi } from '../../../../shared/network/protocol/generated/ecsi.js';
import type { Body, Envelope } from '../../../../shared/network/protocol/messages.js';
import { encodeReport } from '../../../../shared/radio/codebook/index.js';

const REFERENCE = readFileSync(new URL('../../../../docs/protocol.md', import.meta.url), 'utf8');

function foreign(wire: ecsi.v1.Envelope.$Properties): Uint8Array {
  return ecsi.v1.Envelope.encode(wire).finish();
}

test.for<Body>([
  { type: 'hello', protocolVersion: 1, role: 'ue', pid: 7, host: 'räksmörgås', session: '' },
  { type: 'hello', protocolVersion: 1, role: 'bs', id: 0, pid: 7, host: 'a', session: 's' },
  { type: 'welcome', id: 0, session: 's', heartbeatMs: 1000 },
  { type: 'reject', reason: 'ρ'.repeat(200), retry: true },
  { type: 'stepDone', sent: 0 },
  { type: 'stepDone', sent: 3, wakeAtNs: 0 },
  { type: 'wake' },
  { type: 'runEnd' },
])('%j comes back unchanged', (body) => {
  const envelope: Envelope = { body, run: 2, timeNs: 2 ** 52 + 1, sequence: 300, endOfStep: true };
  expect(decodeEnvelope(encodeEnvelope(envelope))).toEqual(envelope);
});

test('the bytes are those of the protobuf encoding rules', () => {
  const bytes = encodeEnvelope({ to: { role: 'ue', id: 3 }, body: { type: 'reportRequest', round: -1 } });
  // Field 2 {role 2, id 3}, then field 18 {round: zigzag 1}.
  expect(Buffer.from(bytes).toString('hex')).toBe('120408021003' + '9201020801');
});

test('a matrix is read at any alignment, and does not change with the frame', () => {
  const srs = { rows: 1, cols: 2, data: Float64Array.of(1, -2, 1e-300, Math.PI) };
  const bytes = encodeEnvelope({ body: { type: 'sounding', round: 0, srs } });
  for (let offset = 0; offset < 8; offset++) {
    const frame = Buffer.concat([Buffer.alloc(offset), bytes]).subarray(offset);
    const { body } = decodeEnvelope(frame);
    frame.fill(0);
    expect(body).toEqual({ type: 'sounding', round: 0, srs });
  }
});

test('a field of a later version is passed over', () => {
  const later = Buffer.concat([encodeEnvelope({ body: { type: 'ready' } }), Buffer.from('c03e01', 'hex')]);
  expect(decodeEnvelope(later)).toEqual({ body: { type: 'ready' } });
});

test.for<[string, Uint8Array]>([
  ['not a protobuf ecsi.v1.Envelope', Buffer.from('{"hello": 1}')],
  ['no body that protocol version 1 knows', new Uint8Array(0)],
  [
    'Sounding.srs has 8 bytes of data, but a 2 x 3 matrix needs 96',
    foreign({ sounding: { srs: { rows: 2, cols: 3, data: new Uint8Array(8) } } }),
  ],
  ['Sounding.srs is missing', foreign({ sounding: {} })],
  ['The report kind is 0', foreign({ report: { ue: 1 } })],
  ['The role is 0', foreign({ to: { id: 1 }, ready: {} })],
])('refuses a frame: %s', ([reason, bytes]) => {
  expect(() => decodeEnvelope(bytes)).toThrow(ProtocolError);
  expect(() => decodeEnvelope(bytes)).toThrow(reason);
});

test('random bytes are decoded or refused', () => {
  const property = fc.property(fc.uint8Array({ maxLength: 40 }), (bytes) => {
    try {
      return typeof decodeEnvelope(bytes).body.type === 'string';
    } catch (error) {
      return error instanceof ProtocolError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("the protocol reference's example of a payload is right", () => {
  const format = {
    antennas: 8,
    beams: 2,
    rows: 1,
    amplitudeBits: 4,
    phaseBits: 4,
    normBits: 8,
    unit: 1,
    lossless: false,
  };
  const payload = encodeReport(
    { beams: [1, 6], rows: { rows: 1, cols: 2, data: Float64Array.of(1, 0, 0, 0.5) } },
    format,
  );
  const hex = Array.from(payload, (byte) => byte.toString(16).padStart(2, '0'));
  expect(REFERENCE).toContain(`= ${hex.join(' ')}\n`);
});

test('the protocol reference names every body', () => {
  expect(BODY_TYPES.filter((type) => !REFERENCE.includes(`\`${type[0].toUpperCase()}${type.slice(1)}\``))).toEqual([]);
});
