import type { Matrix } from '../../../numeric/linalg/index.js';
import { fromColumns } from '../../../radio/feedback/tracked/columns.js';
import type { Setup } from '../../coordination/setup.js';
import type { ReportedLink } from '../../coordination/virtual.js';
import type { Precoding, Report } from '../../protocol/messages.js';
import type { CellView, Decision } from '../scheme.js';

/** A link as it is predicted for the round in which the precoders will be used. */
export interface PredictedLink extends ReportedLink {
  /** The mean energy of an entry of the last report that was applied. */
  error: number;
  /** How many rounds the prediction goes past the filter's own. */
  lag: number;
  /** The UE's newest report. It is later than `round` while the two ends are out of step. */
  newest: Report;
  /** The code of the links that the UE leaves out. */
  outside: number;
}

/** Ascending by UE. */
export function predictLinks({ store, round: target }: CellView, setup: Setup): PredictedLink[] {
  const links: PredictedLink[] = [];
  for (const { decoder, newest, outside = 0 } of store.decoded()) {
    const forecast = decoder.forecast?.(target);
    if (!forecast) continue;
    const { ue, streams = setup.streams } = newest;
    const { rows, error, lag } = forecast;
    const round = (decoder.held ?? 0) - 1;
    links.push({ ue, round, streams, channel: fromColumns(rows, setup.subbands), error, lag, newest, outside });
  }
  return links;
}

export function decide({ bs, round }: CellView, precoding: Precoding, links: readonly ReportedLink[]): Decision {
  const { streams, precoders, ownCellRound, otherCellRound } = precoding;
  const channels: Matrix[] = links.map(({ channel }) => channel);
  return {
    precoding: { streams, precoders, ownCellRound, otherCellRound, targetRound: round },
    prediction: { bs, round, ues: links.map(({ ue }) => ue), channels },
  };
}

/**
 * The weight 1/MSE = 2^rate of each of a UE's streams on each subband aims at the sum rate. Divided by the UE's total
 * rate, it aims at proportional fairness.
 */
export function aimedWeights(weights: number[], { tracking, subbands }: Setup): number[] {
  if (!tracking?.fair) return weights;
  const total = weights.reduce((sum, weight) => sum + Math.log2(weight), 0) / subbands;
  return weights.map((weight) => weight / Math.max(total, 1));
}
