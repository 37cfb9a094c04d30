import { expect, test } from 'vitest';
import { runInProcess } from '../../lab/run/in-process.js';
import { faults, startNetwork, until } from '../services/medium/network/network.js';
import { LOSSY, scenarioWith, smallScenario } from '../shared/network/protocol/runs.js';
import { install, largestRateDifference } from './python-nodes.js';

const away = (node: string): string =>
  `rounds=6 nodeChanges=[{"round":2,"node":"${node}","onAir":false},{"round":4,"node":"${node}","onAir":true}]`;

const VARIANTS = [
  'scheme=csi-sc pilots.csiRs=ports',
  'scheme=csi-ic ue.speedKmh=30',
  'feedback.differential=true precoding.weighted=true feedback.amplitudeBits=3 feedback.phaseBits=5',
  'feedback.interferers=1 ue.speedKmh=100 rounds=10',
  'feedback.lossless=true feedback.reacquirePeriod=2',
  'backhaul.latencyMs=3 feedback.reacquirePeriod=8 rounds=20',
  'scheme=csi-ic ue.speedKmh=30 backhaul.latencyMs=1.5 rounds=10',
  'precoding.acquisition=srs',
  'scheme=ecsi-jt precoding.acquisition=srs',
  'architecture=centralized backhaul.latencyMs=3 feedback.reacquirePeriod=5 rounds=14',
  `scheme=csi-ic ${away('ue1')}`,
  `feedback.differential=true ${away('bs1')}`,
  `architecture=centralized ${away('bs0')}`,
];

test("the Python BS takes one BS's place, with the same bits and every rate within 1e-4", async (context) => {
  const example = install(context, 'bs', 1);
  const paper = scenarioWith('precoding.start=identity');
  const network = await startNetwork();
  network.hostAll({ scenario: { ...paper, architecture: 'centralized' } }, 'bs1');
  const { child, output } = example.start(network.url);
  await until(() => expect(output.stderr).toContain('Attached as bs1'));

  for (const variant of ['', ...VARIANTS]) {
    const scenario = variant ? smallScenario(`precoding.start=identity ${variant}`) : paper;
    const [result, expected] = [await network.run({ scenario }), runInProcess({ scenario })];
    expect(result.nodes).toContainEqual(expect.objectContaining({ role: 'bs', id: 1, pid: child.pid }));
    expect(faults(result), output.stderr).toEqual(faults(expected));
    expect(largestRateDifference(result, expected), variant).toBeLessThan(1e-4);
    const [bits, expectedBits] = [result, expected].map(({ rounds }) =>
      rounds.map((round) => [round.feedbackBits, round.backhaulBits, round.ownCellAgeMs, round.otherCellAgeMs].join()),
    );
    expect(bits, variant).toEqual(expectedBits);
  }

  // Its waits are its own, so other messages are lost. Acquisition must still end in the same precoders.
  for (const variant of ['feedback.differential=true', 'architecture=centralized']) {
    const scenario = smallScenario(`precoding.start=identity ${LOSSY} ${variant}`);
    const [result, expected] = [await network.run({ scenario }), runInProcess({ scenario })];
    expect(faults(result), output.stderr).toEqual([]);
    expect(result.overhead.backhaul.dropped).toBeGreaterThan(0);
    expect(result.rounds[0].sumRate, variant).toBeCloseTo(expected.rounds[0].sumRate, 4);
    expect(result.rounds).toHaveLength(13);
  }
});
