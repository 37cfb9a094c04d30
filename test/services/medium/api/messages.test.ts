import { expect, test } from 'vitest';
import { runInProcess } from '../../../../lab/run/in-process.js';
import { MessageLog } from '../../../../services/medium/api/messages/log.js';
import {
  type DecodedMessage,
  MESSAGE,
  MESSAGE_LIST,
  type MessageList,
} from '../../../../services/medium/api/shapes.js';
import type { RunResult } from '../../../../shared/files/result/types.js';
import { resolveScenario, type ScenarioInput } from '../../../../shared/files/scenario/index.js';
import { scratchFolder } from '../../../support/cli.js';
import { small } from '../network/network.js';
import { startApi } from './api.js';

function logged(changes: ScenarioInput, limits?: ConstructorParameters<typeof MessageLog>[1]): [MessageLog, RunResult] {
  let log: MessageLog | undefined;
  const result = runInProcess(changes.layout ? { scenario: resolveScenario(changes) } : small(changes), {
    onMessage(record) {
      const { body } = record.message;
      if (body.type === 'runStart') log ??= new MessageLog(body.settings, limits);
      log?.add(record);
    },
  });
  return [log as MessageLog, result];
}

function first(log: MessageLog, round: number, wanted: string): DecodedMessage {
  const index = log.list(round).sent.findIndex(({ type }) => type === wanted);
  return log.decode(round, index) as DecodedMessage;
}

const IDEAL = { pilots: { ideal: true } };
const SITE = {
  ...IDEAL,
  bs: { array: { polarizations: 2, columns: 4, rows: 1 } },
  ue: { array: { polarizations: 2, columns: 1, rows: 1 }, streams: 1, speedKmh: 1 },
  channel: { model: 'umi' },
  layout: { sites: 1, uesPerSector: 1 },
  precoding: { csiIterations: 2 },
} satisfies ScenarioInput;

test("the error of a PMI leaves out its rows' phases, and so agrees with its SGCS", () => {
  const [log, { rounds }] = logged({ ...SITE, rounds: 4, feedback: { codebook: 'type1', rank: 1 } });
  const reports = log.list(3).sent.filter(({ type }) => type === 'report');
  const cosines = reports.map(({ index, to }) => {
    const own = log.decode(3, index)?.comparisons.find(({ bs }) => `bs${bs}` === to);
    return 1 - 10 ** ((own?.errorDb as number) / 10);
  });
  // The gain's quantization adds a little.
  expect(cosines.reduce((sum, cosine) => sum + cosine) / 3).toBeCloseTo(rounds[4].sgcs as number, 2);
});

test('a lossless report from ideal pilots is the true channel', () => {
  const [log] = logged({ ...IDEAL, feedback: { lossless: true, rank: 2 } });
  const { comparisons } = first(log, 3, 'report');
  expect(comparisons.map(({ bs }) => bs)).toEqual([0, 1]);
  for (const { errorDb = Number.NEGATIVE_INFINITY } of comparisons) expect(errorDb).toBeLessThan(-100);

  const csi = first(log, -1, 'report');
  const power = (rows: number[][] = [], beam: number): number => rows.reduce((sum, row) => sum + row[beam] ** 2, 0);
  const { magnitudes } = csi.decoded.reports[0].links[0];
  for (const beam of magnitudes[0].keys())
    expect(power(magnitudes, beam) / power(csi.comparisons[0].truth, beam)).toBeCloseTo(1, 6);
  expect(csi.comparisons[0].errorDb).toBeUndefined();
});

test('the sum of differential reports closes in on the true channel, despite losses', () => {
  const errorDb = (differential: boolean): number => {
    const [log] = logged({ ...IDEAL, rounds: 40, feedback: { beams: 2, differential }, uplink: { loss: 0.1 } });
    return first(log, 39, 'report').comparisons[0].errorDb as number;
  };
  expect(errorDb(true)).toBeLessThan(errorDb(false) - 10);
});

test("a tracked link's predictions add up to the round's error, and its reports close in despite losses", () => {
  const [log, { rounds }] = logged({
    ...SITE,
    ...{ scheme: 'tracked-ic', architecture: 'centralized', rounds: 50 },
    band: { subbands: 3 },
    uplink: { loss: 0.05 },
    backhaul: { latencyMs: 2 },
  });
  const reports = log.list(49).sent.filter(({ type }) => type === 'report');
  const links = reports.flatMap(({ index }) => log.decode(49, index)?.comparisons ?? []);
  const energy = (rows: number[][] = []): number => Math.hypot(...rows.flat()) ** 2;
  const total = (share: (link: (typeof links)[number]) => number): number =>
    links.reduce((sum, link) => sum + share(link) * energy(link.truth), 0);
  const missed = total(({ predictionErrorDb = Number.NaN }) => 10 ** (predictionErrorDb / 10));
  expect(10 * Math.log10(missed / total(() => 1))).toBeCloseTo(rounds[49].predictionErrorDb as number, 9);
  for (const { errorDb, truth, sum, difference } of links) {
    expect(errorDb).toBeLessThan(-10);
    expect([sum?.length, difference?.length]).toEqual([truth?.length, truth?.length]);
  }
});

test('a forwarded report is compared with the channel of the round that it was made in', () => {
  const [log] = logged({ ue: { speedKmh: 30 }, uplink: { latencyMs: 3 } });
  const [forwarded] = first(log, 4, 'forward').comparisons;
  expect(forwarded.round).toBe(3);
  const original = log.list(3).sent.find(({ type, from }) => type === 'report' && from === `ue${forwarded.ue}`);
  expect(log.decode(3, original?.index ?? -1)?.comparisons).toContainEqual(forwarded);
});

test('the rounds list every message once, and every delayed one again where it arrives', () => {
  const [log, result] = logged({ backhaul: { latencyMs: 3, jitterMs: 2, loss: 0.2 } });
  const lists = Array.from({ length: 10 }, (_, index) => log.list(index - 1));
  const backhaul = lists.flatMap(({ sent }) => sent).filter(({ link }) => link === 'backhaul');
  expect(backhaul).toHaveLength(result.overhead.backhaul.messages);
  expect(backhaul.reduce((sum, { payloadBits }) => sum + payloadBits, 0)).toBe(result.overhead.backhaul.payloadBits);
  const delivered = backhaul.filter(({ dropped, arrivalMs }) => !dropped && arrivalMs <= result.rounds[8].timeMs);
  const arrived = lists.flatMap((list) => list.arrived);
  expect(arrived).toHaveLength(delivered.length);
  expect(arrived).toEqual(expect.arrayContaining(delivered));
});

test('a long run keeps its first and newest rounds within its limits, with the sums of differential reports', () => {
  const limits = { first: 100_000, newest: 100_000, round: 1e6, firstThrough: 0 };
  const [log] = logged({ rounds: 300, feedback: { differential: true } }, limits);
  expect([-1, 0, 150, 299, 300].map((round) => log.has(round))).toEqual([true, true, false, true, true]);
  expect(log.bytes).toBeLessThan(350_000);
  expect(first(log, 299, 'report').comparisons[0].sum).toBeDefined();
  const [large] = logged({ rounds: 12 }, { ...limits, first: 0, newest: 0, firstThrough: 8 });
  expect([8, 9].map((round) => large.has(round))).toEqual([true, false]);
  expect(logged({}, { ...limits, round: 5000 })[0].list(-1).omitted).toBeGreaterThan(0);
});

test('a paused run lists what has arrived by the start of its next round', async () => {
  const { ask, pausedAfter } = await startApi();
  const id = await pausedAfter(small({ backhaul: { latencyMs: 2 } }), 2);
  const { sent, arrived } = await ask<MessageList>(`/api/runs/${id}/messages?round=1`);
  expect(arrived).toHaveLength(2);
  expect(arrived).toEqual(sent.filter(({ link }) => link === 'backhaul'));
});

test('a medium that was started again reads the same messages from the capture, without the true channel', async () => {
  const outDir = scratchFolder();
  const before = await startApi({ outDir });
  const id = await before.play({
    feedback: { differential: true },
    precoding: { weighted: true },
    backhaul: { latencyMs: 3 },
  });
  const after = await startApi({ outDir });
  for (const query of ['?round=2', '', '?round=-1', '?round=50']) {
    const path = `/api/runs/${id}/messages${query}`;
    expect(MESSAGE_LIST.parse(await after.ask(path))).toEqual(await before.ask(path));
  }
  const { round, sent } = await before.ask<MessageList>(`/api/runs/${id}/messages`);
  expect(round).toBe(7);
  const path = `/api/runs/${id}/messages/${round}/${sent.findIndex(({ type }) => type === 'report')}`;
  const [live, stored] = [MESSAGE.parse(await before.ask(path)), MESSAGE.parse(await after.ask(path))];
  expect(live.decoded.reports[0].weights).toHaveLength(1);
  expect(stored).toEqual({ ...live, comparisons: live.comparisons.map(({ truth, errorDb, ...rest }) => rest) });
  expect((await after.call(`/api/runs/${id}/messages/${round}/${sent.length}`)).status).toBe(404);
});
