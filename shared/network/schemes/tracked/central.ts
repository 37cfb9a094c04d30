// Weighted MMSE on predicted channels, from the last precoders on. What the predictions may miss counts as noise.
import type { Matrix } from '../../../numeric/linalg/index.js';
import { normLevels } from '../../../radio/codebook/quantizer.js';
import { SMALLEST_MSE } from '../../../radio/codebook/weights.js';
import { firstCombiners } from '../../coordination/csi-cell.js';
import { cellPrecoding, jointPrecoding, matchedPrecoding } from '../../coordination/design.js';
import type { Setup } from '../../coordination/setup.js';
import { cellShares, combine, combinersFrom, jointShares } from '../../coordination/virtual.js';
import type { Precoding } from '../../protocol/messages.js';
import type { CellView, Decision } from '../scheme.js';
import { aimedWeights, decide, type PredictedLink, predictLinks } from './forecasts.js';

const DEFAULT_STEPS = 3;

/** By UE: σ² + ρ·Σ (1 + lag)²·e over its links, and ρ times the energy of those that it leaves out. */
function noisesW(links: readonly PredictedLink[], { noiseW, bsPowerW, normBits }: Setup): number[] {
  const noises: number[] = [];
  for (const { ue, error, lag, outside } of links) {
    noises[ue] ??= noiseW * (1 + normLevels(normBits)[outside] ** 2);
    noises[ue] += bsPowerW * (1 + lag) ** 2 * error;
  }
  return noises;
}

/** 1/MSE for each row, with MSE = 1 − cᴴa. */
function inverseErrors({ rows, cols, data: c }: Matrix, { data: a }: Matrix): number[] {
  return Array.from({ length: rows }, (_, row) => {
    let gain = 0;
    for (let i = 2 * cols * row; i < 2 * cols * (row + 1); i++) gain += c[i] * a[i];
    return 1 / Math.min(Math.max(1 - gain, SMALLEST_MSE), 1);
  });
}

/** The last precoders, unless they lack a stream that is now wanted: no step would bring that one back. */
function startOf({ bs, previous }: CellView, links: readonly PredictedLink[], setup: Setup): Precoding {
  const isSent = ({ ue, streams }: PredictedLink): boolean | undefined =>
    setup.serving[ue] !== bs || previous?.streams.includes(ue * setup.streams + streams - 1);
  if (previous && links.every(isSent)) return previous;
  return matchedPrecoding(bs, combine(links, firstCombiners(setup), setup), setup);
}

/** With `joint`, `views` are those of all BSs. */
export function improvePrecoders(views: readonly CellView[], joint: boolean, setup: Setup): (Decision | undefined)[] {
  const predicted = views.map((view) => predictLinks(view, setup));
  const noises = noisesW(predicted.flat(), setup);
  let precodings = views.map((view, i) => startOf(view, predicted[i], setup));
  // Joint precoders have the same streams at every BS. Where some do not, each BS starts from its own UEs.
  let coherent = joint && precodings.every(({ streams }) => String(streams) === String(precodings[0].streams));
  if (joint && !coherent) {
    const isOwn = (bs: number, { streams }: Precoding): boolean =>
      streams.every((stream) => setup.serving[Math.floor(stream / setup.streams)] === bs);
    precodings = precodings.map((start, bs) =>
      isOwn(bs, start) ? start : startOf({ ...views[bs], previous: undefined }, predicted[bs], setup),
    );
  }
  for (let step = 0; step < (setup.tracking?.steps ?? DEFAULT_STEPS); step++) {
    const shares = coherent
      ? [jointShares(predicted, precodings, setup)]
      : predicted.map((links, i) => cellShares(links, precodings[i], setup));
    const combinersOf = combinersFrom(shares, setup, (ue) => noises[ue]);
    const weights: number[][] = [];
    for (const { ue, signal } of shares.flat()) {
      const combiners = signal && combinersOf({ ue });
      if (combiners) weights[ue] = aimedWeights(inverseErrors(combiners, signal), setup);
    }
    const known = predicted.map((links) =>
      combine(links, combinersOf, setup).map(({ ue, round, channels }) => ({
        ue,
        round,
        channels,
        weights: weights[ue],
      })),
    );
    precodings = joint
      ? jointPrecoding(known, setup)
      : known.map((links, i) => cellPrecoding(views[i].bs, links, setup));
    coherent = joint;
  }
  // A BS that nothing is known of yet keeps its precoders.
  return precodings.map((precoding, i) =>
    precoding.streams.length > 0 ? decide(views[i], precoding, predicted[i]) : undefined,
  );
}
