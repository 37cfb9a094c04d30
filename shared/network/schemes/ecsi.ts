// The paper's Algorithm 2: a UE reports its channels as its combiners see them.
import { zipBlocks } from '../../numeric/linalg/index.js';
import { effectiveChannels, encodeWeights } from '../../radio/codebook/index.js';
import { cellPrecoding, jointPrecoding } from '../coordination/design.js';
import type { Scheme } from './scheme.js';

export const ecsi: Scheme = {
  report(view, { subbands, weighted }) {
    const { combiners, mse } = view.combiners();
    return {
      rows: view.channels.map((channel) => zipBlocks(subbands, channel, combiners, effectiveChannels)),
      weights: weighted ? encodeWeights(mse) : undefined,
    };
  },

  cell: (bs, store, _round, setup) => (store.changed ? cellPrecoding(bs, store.read(), setup) : undefined),

  central({ stores }, setup) {
    if (!setup.joint) {
      return stores.map((store, bs) => (setup.serving.includes(bs) ? ecsi.cell(bs, store, 0, setup) : undefined));
    }
    if (!stores.some(({ changed }) => changed)) return [];
    return jointPrecoding(
      stores.map((store) => store.read()),
      setup,
    );
  },
};
