// Tracked CSI: a UE reports its channels themselves, against a prediction, and the receiver predicts them on to the round
// in which its precoders will be used.
import { normSquared } from '../../../numeric/linalg/index.js';
import { decodeWeights, effectiveChannels, encodeWeights } from '../../../radio/codebook/index.js';
import { normCode } from '../../../radio/codebook/quantizer.js';
import { toColumns } from '../../../radio/feedback/tracked/columns.js';
import { cellPrecoding, type KnownLink } from '../../coordination/design.js';
import type { Setup } from '../../coordination/setup.js';
import { combinerCodebook } from '../../protocol/formats.js';
import type { Scheme } from '../scheme.js';
import { improvePrecoders } from './central.js';
import { aimedWeights, decide, type PredictedLink, predictLinks } from './forecasts.js';

/** 1 while the two ends are in step. Otherwise the share of the prediction's energy that its extra error leaves. */
function trustIn({ channel, error, lag, round, newest }: PredictedLink): number {
  const missed = Math.min(newest.round - round, lag);
  if (missed === 0) return 1;
  const energy = normSquared(channel) / (channel.rows * channel.cols);
  return energy > 0 ? energy / (energy + error * ((1 + lag) ** 2 - (1 + lag - missed) ** 2)) : 1;
}

/** f = Gᴴc, from the prediction and the UE's newest combiners. */
function effectiveLink(link: PredictedLink, setup: Setup): KnownLink | undefined {
  const { ue, round, streams, channel, newest } = link;
  if (!newest.combiners || !newest.weights) return undefined;
  const combiners = combinerCodebook(setup).unpack({ payload: newest.combiners }, streams);
  const trust = trustIn(link);
  const weights = aimedWeights(decodeWeights(newest.weights, streams), setup).map((weight) => trust * weight);
  return { ue, round, channels: effectiveChannels(channel, combiners), weights };
}

export const tracked: Scheme = {
  kind: 'tracked',
  keepsLinks: true,

  report(view, setup) {
    const { subbands, centralized, bsPowerW, noiseW, normBits, interferers, bsCount } = setup;
    const rows = view.channels.map((channel) => toColumns(channel, subbands));
    if (centralized) {
      const leavesOut = interferers < bsCount - 1;
      return {
        rows,
        outside: leavesOut ? normCode(Math.sqrt((view.leftOutEnergy * bsPowerW) / noiseW), normBits) : undefined,
      };
    }
    const { combiners, mse } = view.combiners();
    return { rows, combiners: combinerCodebook(setup).pack(combiners).payload, weights: encodeWeights(mse) };
  },

  cell(view, setup) {
    // The reports of a centralized run have no combiners, so a BS on its own does what the central unit would.
    if (setup.centralized) return improvePrecoders([view], false, setup)[0];
    const predicted = predictLinks(view, setup);
    const byUe = new Map(predicted.map((link) => [link.ue, effectiveLink(link, setup)]));
    // Until a link's first report comes, what Algorithm 1 knew of it stands in.
    const links = view.store.read().map((link) => byUe.get(link.ue) ?? link);
    return predicted.length > 0 ? decide(view, cellPrecoding(view.bs, links, setup), predicted) : undefined;
  },

  central: (views, setup) => improvePrecoders(views, setup.joint, setup),
};
