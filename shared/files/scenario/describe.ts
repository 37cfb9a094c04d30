import path from 'node:path';
import { type Matrix, rowBlock } from '../../numeric/linalg/matrix.js';
import type { ChannelFile, ChannelSample } from '../../radio/channel/types.js';
import { subbandMhzOf } from './schema/derived.js';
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

const ODD_SUBBAND_DB = 20;
const IDLE_DELAYS = 'channel.delays has no effect on one subband. Set band.subbands.';
const ONE_RING_KEYS = ['halfWidthDeg', 'paths', 'carrierGhz', 'lossAt1mDb', 'lossExponent'] as const;

function meanPower({ data, rows, cols }: Matrix): number {
  return data.reduce((sum, part) => sum + part * part, 0) / (rows * cols);
}

/** ρ·mean|h|²/σ² of each UE's serving link in round 0, in dB: the SNR at one antenna without beamforming. */
function servingSnrsDb({ bs, ue }: Scenario, sample: ChannelSample): number[] {
  const rows = sample[0].rows / ue.count;
  return Array.from({ length: ue.count }, (_, id) => {
    const powers = sample.map((matrix) => meanPower(rowBlock(matrix, id * rows, rows)));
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

/** Any array of four axes fits the default, so only its sizes, name and values can show that it was meant otherwise. */
function axesWarnings({ channel, bs, ue }: Scenario, { doubt }: ChannelFile): string[] {
  const oddity =
    (ue.antennas > bs.antennas && 'a UE has more antennas than a BS') ||
    (bs.count > ue.count && channel.ues === undefined && 'there are more BSs than UEs');
  if (channel.axes || !(oddity || doubt)) return [];
  const start = oddity
    ? `With the default axes [bs, ue, ueAntenna, bsAntenna], ${oddity}.`
    : 'The default axes [bs, ue, ueAntenna, bsAntenna] are probably not those of the file.';
  return [`${start} ${doubt ? `${doubt}. ` : ''}Set channel.axes; \`ecsi channel info\` lists the readings.`];
}

/** A measured guard band holds noise and not zeros, so it can become a subband. */
function subbandWarnings({ ueCount, ueAntennas, subbands, frequencies }: ChannelFile, sample: ChannelSample): string[] {
  if (!frequencies) return [];
  const powers = frequencies.taken.map(() => 0);
  for (const matrix of sample) {
    for (let block = 0; block < ueCount * subbands; block++) {
      powers[block % subbands] += meanPower(rowBlock(matrix, block * ueAntennas, ueAntennas));
    }
  }
  const usual = powers.toSorted((a, b) => a - b)[subbands >> 1];
  const odd = frequencies.taken.filter((_, at) => Math.abs(10 * Math.log10(powers[at] / usual)) > ODD_SUBBAND_DB);
  if (odd.length === 0) return [];
  return [
    `A subband's power is more than ${ODD_SUBBAND_DB} dB from the median, as that of an empty subcarrier would be. ` +
      `See ${odd.length > 1 ? 'entries' : 'entry'} ${listed(odd.map(String), 'and')} of the frequency axis, and name ` +
      'the entries to take in channel.frequencies.',
  ];
}

function bandPhrase(scenario: Scenario, { subbands, frequencies, paths }: ChannelFile): string | undefined {
  const band = counted(subbands, 'subband');
  if (paths)
    return `${subbands > 1 ? `${band} of ${subbandMhzOf(scenario)} MHz` : 'the carrier'} from ${counted(paths, 'path')}`;
  if (!frequencies) return undefined;
  const { stored, used, taken } = frequencies;
  if (subbands === stored) return band;
  const entries = taken.length > 3 ? [taken[0], taken[1], '…', taken.at(-1)] : taken;
  return `${band} (${entries.join(', ')} of ${stored} frequencies${used < stored ? `, of which ${stored - used} are zero` : ''})`;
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
    bandPhrase(scenario, file),
    file.drops !== undefined && counted(file.drops, 'drop'),
    file.times === undefined ? 'static' : counted(file.times, 'time sample'),
    snrsDb.length > 0 && `serving-link SNR ${spanText(snrsDb)} dB before beamforming${when && ` (${when})`}`,
  ];
  const name = clipped(path.basename(scenario.channel.file ?? 'channel'));
  return {
    summary: `${name}: ${parts.filter(Boolean).join(', ')}`,
    warnings: [
      ...axesWarnings(scenario, file),
      ...subbandWarnings(file, sample),
      ...(file.paths && scenario.band?.subbands === undefined ? [IDLE_DELAYS] : []),
      ...realWarnings(sample),
      ...(gain.length > 0 ? gain : clippingWarnings(scenario, Math.max(...snrsDb))),
      ...(silent > 0 ? [`The serving link is zero for ${counted(silent, 'UE')} of ${file.ueCount}.`] : []),
      ...unusedKeyWarnings(scenario),
    ],
  };
}
