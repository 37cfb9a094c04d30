import { expect, test } from 'vitest';
import { findMessage, messageAsJson } from '../../../lab/cli/inspect/message.js';
import { messageAsText } from '../../../lab/cli/inspect/message-text.js';
import { CaptureReader } from '../../../shared/files/capture/reader.js';
import { captureRun, readCapture } from '../../shared/files/capture/support.js';
import { scenarioWith } from '../../shared/network/protocol/runs.js';

function lastReport(keys) {
  const small = 'scheme=tracked-ic rounds=2 bs.count=3 ue.count=2 feedback.interferers=1 precoding.csiIterations=2';
  const { path } = captureRun(scenarioWith(`${small} ${keys}`));
  const { frame } = readCapture(path).items.findLast(({ message }) => message?.body.type === 'report');
  const capture = new CaptureReader(path);
  try {
    const message = messageAsJson(findMessage(capture, frame), capture, false);
    const text = [...messageAsText(message)].join('\n');
    const spelled = [...text.matchAll(/ ([01]+) +\d+ +[\d.e+-]+°?$/gm)].map(([, bits]) => bits).join('');
    return { ...message, text, spelled };
  } finally {
    capture.close();
  }
}

test('inspect spells out every bit of a tracked report, with its weights and combiners', () => {
  const { text, spelled, payloadBits } = lastReport('architecture=distributed');
  expect(text).toContain('Tracked CSI report of ue1, round 1');
  expect(text).toContain("the prediction's miss, which takes state 1 to state 2");
  expect(text).toMatch(/Combiners: 192 bits\n.*\n +Field +Stream +Antenna/);
  expect(spelled).toHaveLength(payloadBits);
});

test("on subbands a tracked report's columns are beams at delay taps", () => {
  const { text, spelled, payloadBits, reports } = lastReport('band.subbands=4 bs.antennas=8 rounds=1');
  expect(text).toMatch(/The links left out: 6 bits, code \d+, a norm of/);
  expect(spelled).toHaveLength(payloadBits - 6);
  const [{ fields, beams }] = reports[0].links;
  const columns = fields.filter(({ name }) => name === 'column');
  expect(columns.map(({ beam, tap }) => [tap, beam])).toEqual(beams.map((column) => [column >> 3, column & 7]));
});
