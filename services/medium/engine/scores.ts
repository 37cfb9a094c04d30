// From what the air has scored to the figures of a result.
import type { Precoding } from '../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../shared/network/protocol/settings.js';
import { normSquared } from '../../../shared/numeric/linalg/index.js';
import { percentile } from '../../../shared/numeric/percentile.js';
import type { StreamScores } from '../../../shared/radio/precoding/index.js';

type Sent = readonly (Precoding | undefined)[];

/** Stands for an SINR of 0, which JSON cannot hold in dB. */
const LOWEST_SINR_DB = -100;

/** A UE that is not `listening` gets nothing. One that chooses its streams has rates for those that it is sent. */
export function streamRates(
  { rates }: StreamScores,
  sent: Sent,
  listening: (ue: number) => boolean,
  { streams, chooseStreams }: RunSettings,
): number[][] {
  const heard = rates.map((ofUe, ue) => (listening(ue) ? ofUe : ofUe.map(() => 0)));
  if (!chooseStreams) return heard;
  const counts = rates.map(() => 1);
  for (const stream of sent.flatMap((precoding) => precoding?.streams ?? [])) {
    const ue = Math.floor(stream / streams);
    counts[ue] = Math.max(counts[ue], (stream % streams) + 1);
  }
  return heard.map((ofUe, ue) => ofUe.slice(0, counts[ue]));
}

/** The whole band's, as the mean over subbands. */
export function bsPowersW(sent: Sent, { subbands = 1 }: RunSettings): number[] {
  return sent.map((precoding) => (precoding ? normSquared(precoding.precoders) / subbands : 0));
}

/** See `RunResult.sinrDb`. */
export function sinrPercentilesDb({ sinrs }: StreamScores, sent: Sent, settings: RunSettings): number[] | undefined {
  const { streams, subbands = 1 } = settings;
  const values: number[] = [];
  for (const stream of new Set(sent.flatMap((precoding) => precoding?.streams ?? []))) {
    const first = Math.floor(stream / streams) * subbands * streams + (stream % streams);
    for (let f = 0; f < subbands; f++)
      values.push(Math.max(10 * Math.log10(sinrs[first + f * streams]), LOWEST_SINR_DB));
  }
  if (values.length === 0) return undefined;
  const sorted = Float64Array.from(values).sort();
  return Array.from({ length: 101 }, (_, percent) => percentile(sorted, percent));
}
