import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../../shared/errors.js';
import { type CaptureItem, CaptureReader } from '../../../../shared/files/capture/reader.js';
import { openCapture } from '../../../../shared/files/capture/writer.js';
import type { MessageRecord } from '../../../../shared/files/result/observer.js';
import { encodeEnvelope } from '../../../../shared/network/protocol/codec.js';
import { scratchFolder } from '../../../support/cli.js';
import { recordRun, smallScenario } from '../../network/protocol/runs.js';
import { captureRun, EVENTFUL, LARGE, readCapture } from './support.js';

function fingerprint({
  message,
  link,
  round,
  sentNs,
  arrivalNs,
  dropped,
  payloadBits,
  wireBytes,
}: MessageRecord): string {
  return [crc32(encodeEnvelope(message)), link, round, sentNs, arrivalNs, dropped, payloadBits, wireBytes].join();
}

function itemFingerprint(item: CaptureItem): string {
  return item.kind === 'message' ? fingerprint(item) : [item.round, item.sumRate, ...item.ueRates].join();
}

test.for([
  ['with delay and loss', EVENTFUL],
  ['with messages larger than a packet', LARGE],
] as const)('a capture holds the whole run: %s', ([, scenario]) => {
  const { path, records, result } = captureRun(scenario);
  const read = readCapture(path);
  expect(read.warnings).toEqual([]);
  expect(read.scenario).toEqual(result.scenario);
  expect(read.items.filter((item) => item.kind === 'message').map(fingerprint)).toEqual(records.map(fingerprint));
  expect(read.items.filter((item) => item.kind === 'score').map(({ sumRate }) => sumRate)).toEqual(
    result.rounds.map(({ sumRate }) => sumRate),
  );
  expect(records.some(({ dropped, wireBytes }) => dropped || wireBytes > 2 * 262_144)).toBe(true);
});

test('one seed gives the same bytes, and another seed others', () => {
  const [first, again, other] = [1, 1, 2].map((seed) => readFileSync(captureRun({ ...EVENTFUL, seed }).path));
  expect([first.equals(again), first.equals(other)]).toEqual([true, false]);
});

test('a change in the middle of a run ends up in the scenario, which repeats the run', () => {
  const path = join(scratchFolder(), 'new folder', 'run.pcapng');
  const scenario = smallScenario();
  const capture = openCapture(path, { scenario });
  const { result } = recordRun(scenario, capture, ({ engine }) => {
    if (engine.round === 1 && !engine.scenario.backhaul.changes)
      engine.change({ key: 'backhaul.changes', values: { latencyMs: 5 } });
  });
  capture.close(result.scenario);
  const recorded = readCapture(path).scenario;
  expect(recorded.backhaul.changes).toEqual([{ round: 2, latencyMs: 5 }]);
  expect(recordRun(recorded).result.rounds).toEqual(result.rounds);
});

test('a scenario longer than a pcapng comment, and not in ASCII, comes back whole', () => {
  const path = join(scratchFolder(), 'run.pcapng');
  const scenario = { ...EVENTFUL, channel: { ...EVENTFUL.channel, variable: 'Hö𝕏"'.repeat(20_000) } };
  openCapture(path, { scenario, settings: recordRun(smallScenario()).settings }).close();
  expect(readCapture(path)).toEqual({ items: [], warnings: [], scenario });
});

test('it goes to disk as the run goes on, and can be read meanwhile', () => {
  const path = join(scratchFolder(), 'run.pcapng');
  const capture = openCapture(path, { scenario: LARGE });
  const { records } = recordRun(LARGE, capture, () =>
    expect(capture.bytes - statSync(path).size).toBeLessThanOrEqual(2 ** 20),
  );
  expect(capture.flush()).toBe(statSync(path).size);
  capture.cut();
  const { items, warnings } = readCapture(path);
  expect(items.filter(({ kind }) => kind === 'message')).toHaveLength(records.length);
  expect(warnings).toEqual([expect.stringContaining('no closing block')]);
});

test('a path that cannot be written is refused before the run', () => {
  expect(() => openCapture(scratchFolder(), { scenario: EVENTFUL })).toThrow(InputError);
});

test.runIf(existsSync('/dev/full'))('a full disk costs the capture, but not the run', () => {
  const capture = openCapture('/dev/full', { scenario: LARGE });
  expect(recordRun(LARGE, capture).result.rounds).toHaveLength(2);
  expect(() => capture.close()).toThrow(/cut off after 0 bytes: ENOSPC/);
});

test('what is no capture is refused by name', () => {
  const { path } = captureRun(smallScenario());
  const good = readFileSync(path);
  const edited = (from: string, to: string): Buffer => Buffer.from(good.toString('latin1').replace(from, to), 'latin1');
  const cases: [Uint8Array | string, string][] = [
    ['', 'is empty'],
    ['rounds: 15\n', 'is not a pcapng file'],
    [gzipSync(good), 'is compressed'],
    [good.subarray(0, 100), 'is cut off in its header'],
    [edited('ecsi capture', 'some comment'), 'not a capture made by ecsi'],
    [edited('format 1', 'format 2'), 'has format 2, but this version of ecsi reads format 1'],
    [edited('"seed":1', '"seed":2'), 'its scenario fails its checksum'],
  ];
  for (const [contents, reason] of cases) {
    writeFileSync(path, contents);
    expect(() => new CaptureReader(path)).toThrow(reason);
  }
  expect(() => new CaptureReader(`${path}.missing`)).toThrow('does not exist');
  expect(() => new CaptureReader(dirname(path))).toThrow('is a folder');
  writeFileSync(path, Buffer.concat([good, good]));
  expect(readCapture(path).warnings).toEqual([expect.stringContaining('Another capture follows')]);
});

/** What is read must be what was written, in order, and anything missing must draw a warning. */
function damageChecker(scenario: typeof EVENTFUL): { good: Buffer; check: (bytes: Uint8Array) => number } {
  const { path } = captureRun(scenario);
  const good = readFileSync(path);
  const whole = readCapture(path);
  const all = whole.items.map(itemFingerprint);
  const check = (bytes: Uint8Array): number => {
    writeFileSync(path, bytes);
    let read: typeof whole;
    try {
      read = readCapture(path);
    } catch (error) {
      if (error instanceof InputError) return 0;
      throw error;
    }
    let at = -1;
    for (const item of read.items) {
      at = all.indexOf(itemFingerprint(item), at + 1);
      if (at < 0) throw new Error(`Frame ${item.frame} was never written`);
    }
    expect(read.scenario).toEqual(whole.scenario);
    if (read.items.length < all.length || bytes.length < good.length) expect(read.warnings).not.toEqual([]);
    return read.items.length;
  };
  return { good, check };
}

const DAMAGED = [
  ['small messages', smallScenario('rounds=1 pilots.csiRsLength=7 ue.antennas=3'), 150],
  ['fragments', smallScenario('rounds=0 bs.count=1 ue.count=1 ue.serving=[0] pilots.csiRsLength=2500'), 40],
] as const;

test.for(DAMAGED)('a capture that is cut off is read as far as it goes: %s', ([, scenario, numRuns]) => {
  const { good, check } = damageChecker(scenario);
  const lengths = fc.sample(fc.noBias(fc.nat(good.length - 1)), { seed: 5, numRuns }).sort((a, b) => a - b);
  const counts = [...lengths, good.length - 1].map((length) => check(good.subarray(0, length)));
  expect(counts).toEqual(counts.toSorted((a, b) => a - b));
  expect(counts.at(-1)).toBe(check(good));
});

test.for(DAMAGED)('a corrupted capture never gives a wrong message: %s', ([, scenario, numRuns]) => {
  const { good, check } = damageChecker(scenario);
  const starts = [0];
  for (let at = 0; at < good.length; at += good.readUInt32LE(at + 4)) starts.push(at);
  const nearStart = fc
    .tuple(fc.constantFrom(...starts), fc.integer({ min: -24, max: 120 }))
    .map(([at, by]) => Math.abs(at + by));
  const edit = fc.tuple(
    fc.oneof(nearStart, fc.noBias(fc.nat(good.length - 1))),
    fc.constantFrom(0, 1, 4, 127, 128, 255),
  );
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
    const bytes = Buffer.from(good);
    for (const [at, value] of edits) bytes[at] = value;
    check(bytes);
  });
  fc.assert(property, { seed: 6, numRuns });
});

test('reading goes on behind a packet that fails its checksum', () => {
  const { path } = captureRun(smallScenario());
  const { length } = readCapture(path).items;
  const bytes = readFileSync(path);
  bytes[bytes.indexOf('report ECSI')] ^= 1;
  writeFileSync(path, bytes);
  const { items, warnings } = readCapture(path);
  expect([items.length, warnings]).toEqual([
    length - 1,
    [expect.stringMatching(/^Left out frame \d+: It fails its checksum/)],
  ]);
});
