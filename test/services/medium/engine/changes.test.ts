import { expect, test } from 'vitest';
import { runInProcess } from '../../../../lab/run/in-process.js';
import { resolveScenario } from '../../../../shared/files/scenario/index.js';
import { nodeName } from '../../../../shared/network/protocol/messages.js';
import { allRates, prepare, run, runWith, SMALL, sumRates, trace } from './support.js';

const node = (name, onAir) => (engine) => engine.change({ key: 'nodeChanges', values: { node: name, onAir } });

test('a cut link drops its own messages in both directions, and no others', () => {
  const changes = '[{round: 2, between: [bs1, bs0], cut: true}, {round: 5, between: [0, 1], cut: false}]';
  const { records } = trace(...SMALL, 'rounds=8', `backhaul.changes=${changes}`);
  const backhaul = records.filter(({ link }) => link === 'backhaul');
  const onLink = ({ message: { from, to } }) => [from, to].map(nodeName).sort().join() === 'bs0,bs1';
  expect(backhaul.some(({ dropped }) => dropped)).toBe(true);
  for (const record of backhaul) expect(record.dropped).toBe(onLink(record) && record.round >= 2 && record.round < 5);
});

test('the uplink changes from its round on', () => {
  const { ofType } = trace(...SMALL, 'rounds=6', 'uplink.changes=[{round: 2, latencyMs: 0.25}, {round: 4, loss: 1}]');
  for (const { link, round, sentNs, arrivalNs, dropped } of ofType('report')) {
    if (link === 'uplink') expect([arrivalNs - sentNs, dropped]).toEqual([round >= 2 ? 250_000 : 0, round >= 4]);
  }
});

test.each([['scheme=ecsi-ic'], ['scheme=csi-ic'], ['architecture=centralized']])(
  'under %s, the scenario of a changed run repeats it',
  (setting) => {
    const changed = runWith([...SMALL, setting, 'rounds=14'], {
      2: node('ue1', false),
      4: node('bs1', false),
      5: (engine) => engine.change({ key: 'uplink.changes', values: { loss: 0.1 } }),
      7: node('bs1', true),
      9: node('ue1', true),
      12: (engine) => engine.change({ key: 'backhaul.changes', values: { between: [0, 2], latencyMs: 7, loss: 0.2 } }),
    });
    const served = (round) => changed.rounds[round].streamRates[1].some((rate) => rate > 0);
    expect([1, 2, 8, 14].map(served)).toEqual([true, false, false, true]);
    const scenario = resolveScenario(JSON.parse(JSON.stringify(changed.scenario)));
    expect(runInProcess({ scenario }, { countWireBytes: false })).toEqual(changed);
  },
);

test('with every BS off the air the rate is 0, and it recovers', () => {
  const all = (round, onAir) => [0, 1, 2].map((id) => `{round: ${round}, node: bs${id}, onAir: ${onAir}}`);
  const rates = sumRates(run(...SMALL, 'rounds=8', `nodeChanges=[${[...all(2, false), ...all(4, true)]}]`));
  expect(rates.slice(2, 4)).toEqual([0, 0]);
  expect(rates[8]).toBeGreaterThan(rates[0] / 2);
});

test('a node that is restarted while it is off the air stays off', () => {
  const settings = [...SMALL, 'rounds=8', 'nodeChanges=[{round: 1, node: bs1, onAir: false}]'];
  const bs = { role: 'bs', id: 1 };
  const restarted = runWith(settings, {
    3: (engine) => engine.nodeLost(bs, 'killed'),
    5: (engine) => engine.nodeRegained(bs),
  });
  expect(allRates(restarted)).toEqual(allRates(run(...settings)));
});

test('a change names a node that exists', () => {
  expect(() => prepare([...SMALL, 'nodeChanges=[{round: 1, node: ue5, onAir: false}]'])).toThrow(/ue.count is 5/);
});
