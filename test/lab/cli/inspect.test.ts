import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { type FilterOptions, messageFilter } from '../../../lab/cli/inspect/filter.js';
import { type FullMessage, findMessage, messageAsJson } from '../../../lab/cli/inspect/message.js';
import { messageAsText } from '../../../lab/cli/inspect/message-text.js';
import type { Row } from '../../../lab/cli/inspect/row.js';
import { InputError } from '../../../shared/errors.js';
import { type CapturedMessage, CaptureReader } from '../../../shared/files/capture/reader.js';
import { nodeName } from '../../../shared/network/protocol/messages.js';
import { captureRun, EVENTFUL, LARGE, readCapture } from '../../shared/files/capture/support.js';
import { LOSSY, smallScenario } from '../../shared/network/protocol/runs.js';
import { runCli } from '../../support/cli.js';

function messagesOf(path: string): CapturedMessage[] {
  return readCapture(path).items.filter((item) => item.kind === 'message');
}

function inFull(path: string, frame: number, values = false): FullMessage {
  const capture = new CaptureReader(path);
  return messageAsJson(findMessage(capture, frame), capture, values);
}

function ecsiReport(path: string, round: number): CapturedMessage {
  return messagesOf(path).filter((item) => item.round === round && item.link === 'uplink' && !item.dropped)[0];
}

test("the list has every message, and its totals are the run's", async () => {
  const { path, records, result } = captureRun(EVENTFUL);
  const [json, text] = await Promise.all([runCli(['inspect', path, '--json']), runCli(['inspect', path])]);
  const listed = JSON.parse(json.stdout);
  expect(listed).toMatchObject({
    formatVersion: 1,
    complete: true,
    totals: result.overhead,
    scenario: result.scenario,
  });
  expect(listed.rounds).toEqual(result.rounds.map(({ round, sumRate }) => ({ round, sumRate })));
  expect(listed.messages.map((row: Row) => [row.from, row.type, row.arrivalMs, row.dropped])).toEqual(
    records.map(({ message, arrivalNs, dropped }) => [
      nodeName(message.from),
      message.body.type,
      arrivalNs / 1e6,
      dropped,
    ]),
  );

  expect([text.status, text.stderr]).toEqual([0, '']);
  expect(text.stdout.match(/ dropped /g)).toHaveLength(records.filter(({ dropped }) => dropped).length);
  const { messages, dropped, payloadBits, wireBytes } = result.overhead.backhaul;
  expect(text.stdout.replaceAll(',', '')).toMatch(
    new RegExp(`^backhaul +${messages} +${dropped} +${payloadBits} +${wireBytes}$`, 'm'),
  );
});

test('filters and a limit work together', async () => {
  const { path } = captureRun(smallScenario());
  const { stdout } = await runCli([
    'inspect',
    path,
    ...'--node ue1,UE3 --type report --round -1 --round 2- --limit 5 --json'.split(' '),
  ]);
  const { messages, matched, totals } = JSON.parse(stdout);
  expect(messages.map((row: Row) => `${row.from} ${row.round}`)).toEqual([
    'ue1 -1',
    'ue3 -1',
    'ue1 2',
    'ue3 2',
    'ue1 3',
  ]);
  expect([matched, totals.uplink.messages, totals.backhaul.messages]).toEqual([6, 6, 0]);
});

test('each filter picks its messages, and refuses a value that none could have', () => {
  const { path, settings } = captureRun({ ...EVENTFUL, architecture: 'centralized' });
  const all = messagesOf(path);
  const cases: [FilterOptions, (item: CapturedMessage) => boolean][] = [
    [{ from: ['medium'], to: ['bs'] }, ({ message }) => !message.from && message.to?.role === 'bs'],
    [{ node: ['central-unit'] }, ({ message }) => [message.from, message.to].map(nodeName).includes('central-unit')],
    [
      { type: ['precoder_update', 'Resync'] },
      ({ message }) => ['precoderUpdate', 'resync'].includes(message.body.type),
    ],
    [{ link: ['backhaul'], dropped: true }, ({ link, dropped }) => link === 'backhaul' && dropped],
    [{ round: ['acquisition,3-4'] }, ({ round }) => [-1, 3, 4].includes(round)],
  ];
  for (const [options, expected] of cases) {
    const frames = all.filter(messageFilter(options, settings) ?? Boolean).map(({ frame }) => frame);
    expect(frames).toEqual(all.filter(expected).map(({ frame }) => frame));
    expect(frames.length).toBeGreaterThan(0);
  }
  for (const options of [
    { node: ['ue4'] },
    { to: ['gnb'] },
    { type: ['repor'] },
    { link: [''] },
    { round: ['5-2'] },
    { round: ['1.5'] },
  ]) {
    expect(() => messageFilter(options, settings)).toThrow(InputError);
  }
});

test("a report's fields spell its payload, bit for bit", async () => {
  const { path, result } = captureRun(smallScenario('feedback.differential=true precoding.weighted=true'));
  const { frame, message, payloadBits } = ecsiReport(path, 2);
  const full: FullMessage = JSON.parse((await runCli(['inspect', path, '--message', `${frame}`, '--json'])).stdout);
  const [{ links, weights = [] }] = full.reports;
  if (message.body.type !== 'report') throw new Error('The uplink carries reports');
  const payloads = [...message.body.links.map(({ payload }) => payload), message.body.weights ?? []];
  const spelt = [...links.map(({ fields }) => fields), weights].map((fields) =>
    fields.reduce(
      (bits, field) => bits.padEnd(field.bitOffset, '?') + field.code.toString(2).padStart(field.bits, '0'),
      '',
    ),
  );
  const sent = payloads.map((bytes) => Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0')).join(''));
  expect(spelt.map((bits, i) => bits.padEnd(sent[i].length, '0'))).toEqual(sent);
  expect(spelt.join('')).toHaveLength(payloadBits);
  expect(links[0].differential).toEqual({ base: 2, state: 3 });
  expect(full.rates).toMatchObject({
    before: { sumRate: result.rounds[2].sumRate },
    after: { sumRate: result.rounds[3].sumRate },
  });

  const text = [...messageAsText(full)].join('\n');
  const phase = links[0].fields[6];
  expect(text).toContain('Link from bs0: 92 bits, a difference that takes state 2 to state 3');
  expect(text).toMatch(new RegExp(`phase +0 +${phase.beam} +24 +[01]{4} +${phase.code} +${22.5 * phase.code}°`));
  expect(text).toMatch(new RegExp(`weight +1 +4 +[01]{4} +${weights[1].code} +${2 ** weights[1].code}`));
});

test('the rate after a delayed message is that of the first round that could use it', () => {
  const { path } = captureRun(smallScenario('backhaul.latencyMs=5'));
  const [forward] = messagesOf(path).filter(({ message }) => message.body.type === 'forward');
  expect(inFull(path, forward.frame).rates).toMatchObject({ before: { round: 0 }, after: { round: 3 } });
});

test('a lossless report shows its float64 values', () => {
  const { path } = captureRun(smallScenario('feedback.lossless=true'));
  const full = inFull(path, ecsiReport(path, 0).frame);
  const [{ hex, fields }] = full.reports[0].links;
  expect(fields[1]).toMatchObject({ name: 'imaginary', bitOffset: 64, value: Buffer.from(hex, 'hex').readDoubleBE(8) });
  expect([...messageAsText(full)].join('\n')).toContain(hex.slice(16, 32));
});

test('a message of several packets is shown whole, under its first frame', () => {
  const { path } = captureRun(LARGE);
  const [{ frame }] = messagesOf(path).filter(({ message }) => message.body.type === 'transmission');
  const { csiRs } = inFull(path, frame, true).fields as { csiRs: { energy: number; real: number[][] } };
  expect([csiRs.real.length, csiRs.real[15].length]).toEqual([16, 2048]);
  expect(csiRs.energy / 2048).toBeCloseTo(1, 9);
  expect(() => inFull(path, frame + 1)).toThrow(`The last message before it is frame ${frame}`);
  expect(() => inFull(path, 9999)).toThrow('no message in frame 9999');
});

test('--scenario prints a file that repeats the capture, byte for byte, over sockets too', async () => {
  const { path } = captureRun(smallScenario(`${LOSSY} rounds=3 bs.count=2 ue.count=2 ue.serving=[0,1]`));
  writeFileSync(`${path}.json`, (await runCli(['inspect', path, '--scenario'])).stdout);
  const { status, stderr } = await runCli(['run', `${path}.json`, '--capture', `${path}.again`, '--json']);
  expect(status, stderr).toBe(0);
  expect(readFileSync(`${path}.again`).equals(readFileSync(path))).toBe(true);
});

test('a capture that is cut off gives a warning, and a wrong file an error', async () => {
  const { path } = captureRun(smallScenario());
  truncateSync(path, readFileSync(path).indexOf('report ECSI'));
  const [cut, wrong] = await Promise.all([
    runCli(['inspect', path, '--totals', '--json']),
    runCli(['inspect', import.meta.filename]),
  ]);
  expect([cut.status, cut.stderr]).toEqual([0, expect.stringMatching(/^warning: .* cut off after frame \d+/)]);
  expect(JSON.parse(cut.stdout)).toMatchObject({ complete: false, totals: { uplink: { messages: 4 } } });
  expect([wrong.status, wrong.stdout, wrong.stderr]).toEqual([2, '', expect.stringContaining('is not a pcapng file')]);
});
