// The paper's Algorithm 2: a UE reports its channels as its combiners see them.
import { effectiveChannels, encodeWeights } from '../../radio/codebook/index.js';
import { cellPrecoding, jointPrecoding } from '../coordination/design.js';
import type { Scheme } from './scheme.js';

export const ecsi: Scheme = {
  kind: 'ecsi',
  keepsLinks: false,

  report(view, { subbands, weighted }) {
    const { combiners, mse } = view.combiners();
    return {
      rows: view.channels.map((channel) => effectiveChannels(channel, combiners, subbands)),
      weights: weighted ? encodeWeights(mse) : undefined,
    };
  },

  cell: ({ bs, store }, setup) => (store.changed ? { precoding: cellPrecoding(bs, store.read(), setup) } : undefined),

  central(views, setup) {
    if (!setup.joint)
      return views.map((view) => (setup.serving.includes(view.bs) ? ecsi.cell(view, setup) : undefined));
    if (!views.some(({ store }) => store.changed)) return [];
    const links = views.map(({ store }) => store.read());
    return jointPrecoding(links, setup).map((precoding) => ({ precoding }));
  },
};
