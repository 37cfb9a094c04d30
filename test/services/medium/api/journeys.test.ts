import { expect, test, vi } from 'vitest';
import type { Journey } from '../../../../services/medium/api/journey.js';
import type { RunResult } from '../../../../shared/files/result/types.js';
import { startApi } from './api.js';

const legs = ({ legs }: Journey): string[] =>
  legs.map((leg) => `${leg.kind} ${leg.to} ${+(leg.endMs - leg.startMs).toFixed(6)}${leg.dropped ? ' dropped' : ''}`);

test('a report is followed to the precoders that use it, and its age is the one in the result', async () => {
  const { ask, call, play, medium } = await startApi();
  const follow = (id: string, query: string): Promise<Journey[]> => ask(`/api/runs/${id}/journeys/${query}`);
  const slow = { uplink: { latencyMs: 0.5 }, backhaul: { latencyMs: 3 } };

  const distributed = await play(slow);
  const [own, other] = await follow(distributed, '0?round=2');
  expect([legs(own), own.use?.round]).toEqual([['uplink bs0 0.5', 'wait bs0 1.5'], 3]);
  expect([legs(other), other.use?.round]).toEqual([['uplink bs0 0.5', 'backhaul bs1 3', 'wait bs1 0.5'], 4]);
  expect(((await medium.result(distributed)) as RunResult).rounds[4]).toMatchObject({
    ownCellAgeMs: 2,
    otherCellAgeMs: 4,
  });
  const outcomes = (await follow(distributed, '0?round=-1&count=9&bs=1')).map((one) => one.use?.round ?? one.outcome);
  expect(outcomes).toEqual([0, 2, 3, 4, 5, 6, 7, 8, 'open']);
  expect((await follow(distributed, '0')).map(({ round }) => round)).toEqual([6, 6]);

  const centralized = await play({ ...slow, architecture: 'centralized' });
  const [, far] = await follow(centralized, '0?round=2');
  expect(legs(far)).toEqual(['uplink bs0 0.5', 'backhaul central-unit 3', 'precoders bs1 3', 'wait bs1 1.5']);
  expect(((await medium.result(centralized)) as RunResult).rounds[far.use?.round ?? 0].otherCellAgeMs).toBe(8);
  expect((await call(`/api/runs/${centralized}/journeys/4`)).status).toBe(404);
});

test.for(['distributed', 'centralized'] as const)(
  'with loss and jitter, the oldest report in use is as old as the result says (%s)',
  async (architecture) => {
    const { ask, play, medium } = await startApi();
    const backhaul = { latencyMs: 1, jitterMs: 5, loss: 0.15 };
    const id = await play({ architecture, rounds: 24, uplink: { loss: 0.15 }, backhaul });
    const { rounds, serving } = (await medium.result(id)) as RunResult;
    const byUe = await Promise.all(
      serving.map((_, ue) => ask<Journey[]>(`/api/runs/${id}/journeys/${ue}?round=-1&count=25`)),
    );
    expect(byUe.flat().map(({ outcome }) => outcome)).toEqual(expect.arrayContaining(['used', 'dropped', 'overtaken']));
    for (const { round, ownCellAgeMs, otherCellAgeMs } of rounds.slice(12)) {
      const ageMs = (ue: number, bs: number): number =>
        2 *
        (round -
          Math.max(
            ...byUe[ue].filter((one) => one.bs === bs && one.use && one.use.round <= round).map((one) => one.round),
          ));
      expect(Math.max(...serving.map((bs, ue) => ageMs(ue, bs)))).toBeCloseTo(ownCellAgeMs as number);
      expect(Math.max(...serving.map((bs, ue) => ageMs(ue, 1 - bs)))).toBeCloseTo(otherCellAgeMs as number);
    }
  },
);

test('a differential report that follows a lost one is refused', async () => {
  const { ask, play } = await startApi();
  const changes = [
    { round: 2, loss: 1 },
    { round: 3, loss: 0 },
  ];
  const id = await play({ feedback: { differential: true }, backhaul: { changes } });
  const journeys = await ask<Journey[]>(`/api/runs/${id}/journeys/0?round=1&count=4&bs=1`);
  expect(journeys.map(({ outcome }) => outcome)).toEqual(['used', 'dropped', 'refused', 'used']);
});

test('following reports past the end of a run in memory does not read its capture', async () => {
  const { ask, play, medium } = await startApi();
  const id = await play({ rounds: 3 });
  const capture = vi.spyOn(medium, 'capture');
  const journeys = await ask<Journey[]>(`/api/runs/${id}/journeys/0?round=0&count=8&bs=1`);
  expect(journeys.map(({ use }) => use?.round)).toEqual([1, 2, 3]);
  expect(capture).not.toHaveBeenCalled();
});
