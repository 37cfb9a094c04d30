import path from 'node:path';
import { type Matrix, rowBlock } from '../../numeric/linalg/matrix.js';
import type { ChannelSample } from '../../radio/channel/types.js';
import type { PreparedScenario, Scenario } from './schema/types.js';
import { clipped, counted, listed } from './schema/wording.js';
import { MAX_PLAUSIBLE_SNR_DB, MIN_PLAUSIBLE_SNR_DB, SUGGESTED_SNR_DB } from './snr.js';
import { findKey } from './values/settings.js';
import { clippingWarnings } from './warnings.js';

export interface ChannelFileDescription {
  /** One line: the sizes and the range of the SNR. */
  summary: string;
  warnings: string[];
}

const ONE_RING_KEYS = ['halfWidthDeg', 'paths', 'carrierGhz', 'lossAt1mDb', 'lossExponent'] as const;

function meanPower({ data, rows, cols }: Matrix): number {
  return data.reduce((sum, part) => sum + part * part, 0) / (rows * cols);
}

/** ρ·mean|h|²/σ² of each UE's serving link in round 0, in dB: the SNR at one antenna without beamforming. */
function servingSnrsDb({ bs, ue }: Scenario, sample: ChannelSample): number[] {
  return Array.from({ length: ue.count }, (_, id) => {
    const powers = sample.map((matrix) => meanPower(rowBlock(matrix, id * ue.antennas, ue.antennas)));
    const power = ue.serving ? powers[ue.serving[id]] : Math.max(...powers);
    return 10 * Math.log10(power) + bs.powerDbm - ue.noiseDbm;
  });
}

function spanText(values: number[]): string {
  const [lowest, highest] = [Math.min(...values).toFixed(1), Math.max(...values).toFixed(1)];
  return lowest === highest ? lowest : `${lowest} to ${highest}`;
}

function gainWarnings(snrsDb: number[], gainDb = 0): string[] {
  const best = Math.max(...snrsDb);
  if (snrsDb.length === 0 || (best >= MIN_PLAUSIBLE_SNR_DB && best <= MAX_PLAUSIBLE_SNR_DB)) return [];
  const median = snrsDb.toSorted((a, b) => a - b)[snrsDb.length >> 1];
  const cause =
    best > MAX_PLAUSIBLE_SNR_DB
      ? `An SNR of ${best.toFixed(0)} dB suggests that the file is stored without path loss.`
      : `An SNR of ${best.toFixed(0)} dB at best suggests that the path loss is applied twice.`;
  const suggestion = Math.round(gainDb + SUGGESTED_SNR_DB - median);
  return [`${cause} Check channel.gainDb: ${suggestion} would put the median UE at ${SUGGESTED_SNR_DB} dB.`];
}

/** Any array of four axes fits the default, so only its sizes can show that they were meant otherwise. */
function axesWarnings({ channel, bs, ue }: Scenario): string[] {
  const oddity =
    (ue.antennas > bs.antennas && 'a UE has more antennas than a BS') ||
    (bs.count > ue.count && channel.ues === undefined && 'there are more BSs than UEs');
  if (channel.axes || !oddity) return [];
  return [
    `With the default axes [bs, ue, ueAntenna, bsAntenna], ${oddity}. ` +
      'Check their order and set channel.axes; `ecsi channel info` suggests one.',
  ];
}

function realWarnings(sample: ChannelSample): string[] {
  const hasPart = (part: 0 | 1): boolean => sample.some(({ data }) => data.some((x, at) => at % 2 === part && x !== 0));
  if (hasPart(1) || !hasPart(0)) return [];
  return [
    'Every entry is real. If the imaginary part is stored apart, give channel.variable both names, as in [H_r, H_i], ' +
      'or name the complex axis in channel.axes.',
  ];
}

function unusedKeyWarnings({ channel, bs }: Scenario): string[] {
  const values = [
    ...ONE_RING_KEYS.map((name) => [`channel.${name}`, channel[name]] as const),
    ['bs.spacingM', bs.spacingM] as const,
  ];
  const changed = values.filter(([key, value]) => value !== findKey(key)?.default).map(([key]) => key);
  return changed.length > 0
    ? [`The channel file replaces the one-ring model, so it ignores ${listed(changed, 'and')}.`]
    : [];
}

/** How the channel file was understood, or undefined if the scenario has none. */
export function describeChannelFile({
  scenario,
  channelFile: file,
}: PreparedScenario): ChannelFileDescription | undefined {
  if (!file) return undefined;
  const sample = file.sample(file.drops === undefined ? 0 : scenario.drop, 0);
  const snrsDb = servingSnrsDb(scenario, sample).filter(Number.isFinite);
  const gain = gainWarnings(snrsDb, scenario.channel.gainDb);
  const silent = file.ueCount - snrsDb.length;
  const when = [file.drops && `drop ${scenario.drop}`, file.times && 'round 0'].filter(Boolean).join(', ');
  const parts = [
    `${counted(file.bsCount, 'BS')} × ${counted(file.bsAntennas, 'antenna')}`,
    `${counted(file.ueCount, 'UE')} × ${counted(file.ueAntennas, 'antenna')}`,
    file.drops !== undefined && counted(file.drops, 'drop'),
    file.times === undefined ? 'static' : counted(file.times, 'time sample'),
    snrsDb.length > 0 && `serving-link SNR ${spanText(snrsDb)} dB before beamforming${when && ` (${when})`}`,
  ];
  const name = clipped(path.basename(scenario.channel.file ?? 'channel'));
  return {
    summary: `${name}: ${parts.filter(Boolean).join(', ')}`,
    warnings: [
      ...axesWarnings(scenario),
      ...realWarnings(sample),
      ...(gain.length > 0 ? gain : clippingWarnings(scenario, Math.max(...snrsDb))),
      ...(silent > 0 ? [`The serving link is zero for ${counted(silent, 'UE')} of ${file.ueCount}.`] : []),
      ...unusedKeyWarnings(scenario),
    ],
  };
}
