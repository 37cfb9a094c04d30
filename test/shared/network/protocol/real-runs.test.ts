import { describe, expect, test } from 'vitest';
import { decodeEnvelope, encodeEnvelope, wireSize } from '../../../../shared/network/protocol/codec.js';
import { describeMessage } from '../../../../shared/network/protocol/describe.js';
import { ecsi } from '../../../../shared/network/protocol/generated/ecsi.js';
import { CENTRAL_UNIT, type NodeId } from '../../../../shared/network/protocol/messages.js';
import { toWire } from '../../../../shared/network/protocol/to-wire.js';
import { validateMessage } from '../../../../shared/network/protocol/validate/index.js';
import { LOSSY, type RecordedRun, recordRun, scenarioWith, smallScenario } from './runs.js';

const NETWORKS = [
  ...['csi-sc', 'csi-ic', 'ecsi-sc', 'ecsi-ic'].flatMap((scheme) => [
    `scheme=${scheme}`,
    `scheme=${scheme} architecture=centralized`,
  ]),
  'scheme=csi-jt',
  'scheme=ecsi-jt',
];

const OPTIONS = [
  '',
  'feedback.lossless=true pilots.ideal=true',
  'feedback.interferers=1 ue.speedKmh=30 pilots.csiRs=ports precoding.start=identity',
  'precoding.acquisition=srs ue.serving=[0,0,2,0]',
  `${LOSSY} ue.speedKmh=3`,
];

const ECSI_OPTIONS = [
  `${LOSSY} feedback.differential=true precoding.weighted=true feedback.interferers=1 ue.speedKmh=30`,
  'feedback.differential=true feedback.lossless=true feedback.reacquirePeriod=2 precoding.acquisition=srs',
];

/** Arrays of either kind compare as plain lists, and a field that is undefined as one that is left out. */
function plain(value: unknown): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, key) {
    const field = this[key];
    if (field instanceof Uint8Array || field instanceof Float64Array) return Array.from(field);
    if (typeof field !== 'object' || field === null || Array.isArray(field)) return field;
    return Object.fromEntries(Object.entries(field).sort(([a], [b]) => a.localeCompare(b)));
  });
}

function checkValid({ records, settings }: RecordedRun): void {
  for (const { message, round } of records) if (message.from) validateMessage(message.from, message, settings, round);
}

function checkEveryMessage(run: RecordedRun): void {
  checkValid(run);
  for (const { message, link, wireBytes } of run.records) {
    const bytes = encodeEnvelope(message);
    expect(plain(decodeEnvelope(bytes))).toBe(plain(message));
    expect(Buffer.compare(bytes, ecsi.v1.Envelope.encode(toWire(message)).finish())).toBe(0);
    const { body } = message;
    const size =
      body.type === 'report' ? encodeEnvelope({ ...message, body: { ...body, sgcs: undefined } }).length : bytes.length;
    expect([wireSize(message), wireBytes]).toEqual([size, link === 'control' ? 0 : size]);
    expect(describeMessage(message, run.settings).type).toBe(message.body.type);
  }
}

describe('what the nodes send is valid, and survives the wire', () => {
  const seen = new Set<string>();
  const check = (run: RecordedRun): void => {
    checkEveryMessage(run);
    for (const { message } of run.records) seen.add(message.body.type);
  };

  test.for(NETWORKS)('%s', (network) => {
    for (const options of network.includes('ecsi') ? [...OPTIONS, ...ECSI_OPTIONS] : OPTIONS) {
      check(recordRun(smallScenario(`${network} ${options}`)));
    }
  });

  test.for([
    'ue.streams=auto feedback.whiten=true feedback.interferers=1 precoding.fullPower=true',
    'ue.streams=auto precoding.weighted=true feedback.differential=true architecture=centralized',
    'band.subbands=3 precoding.weighted=true feedback.differential=true precoding.design=zero-forcing',
    'band.subbands=3 precoding.acquisition=srs scheme=ecsi-jt',
    'scheme=tracked-ic ue.speedKmh=3',
    'scheme=tracked-ic ue.speedKmh=3 feedback.interferers=1 architecture=centralized band.subbands=2 tracking.steps=2',
    'scheme=tracked-jt ue.speedKmh=3 ue.streams=auto',
  ])('%s', (options) => check(recordRun(smallScenario(`${LOSSY} pilots.dmrsLength=13 ${options}`))));

  test.for<[string, NodeId]>([
    ['distributed', { role: 'bs', id: 1 }],
    ['distributed', { role: 'ue', id: 3 }],
    ['centralized', { role: 'bs', id: 0 }],
    ['centralized', CENTRAL_UNIT],
  ])('%s, while %j is lost and regained', ([architecture, node]) => {
    const scenario = smallScenario(
      `architecture=${architecture} feedback.differential=true backhaul.latencyMs=1 rounds=10`,
    );
    const run = recordRun(scenario, {}, ({ engine }) => {
      if (engine.round === 2) engine.nodeLost(node, 'killed');
      if (engine.round === 5) engine.nodeRegained(node);
    });
    expect(run.result.events.map(({ type }) => type)).toEqual(expect.arrayContaining(['node-lost', 'node-regained']));
    check(run);
  });

  test('these runs have used every body that a run can hold', () => {
    const bodies =
      'forward iteration iterationPending iterationQuery precoderUpdate prediction presence ready reception report reportRequest resync runStart schedule sounding soundingReception transmission';
    expect([...seen].sort()).toEqual(bodies.split(' '));
  });
});

test.for([
  '',
  'scheme=ecsi-jt',
  'scheme=csi-jt',
  'precoding.weighted=true feedback.differential=true',
  'bs.powerDbm=-20',
  'bs.powerDbm=70',
  'scheme=csi-ic rounds=1 precoding.csiIterations=200',
])("rounding never takes a node of the paper's network past a limit: %s", (overrides) => {
  expect(() => checkValid(recordRun(scenarioWith(`rounds=3 drop=1 ${overrides}`)))).not.toThrow();
});
