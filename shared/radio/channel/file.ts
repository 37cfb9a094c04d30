import { normSquared, rowBlock } from '../../numeric/linalg/index.js';
import { rememberLast } from './sampling.js';
import type { ChannelFile, Draw, NetworkSettings } from './types.js';

/** A round takes the time sample of its number, and the BS with the most energy in the first one serves. */
export function drawFromFile({ drop, bs, ue }: NetworkSettings, file?: ChannelFile): Draw {
  if (!file) throw new TypeError('The channel file has not been loaded.');
  const sample = rememberLast((time) => file.sample(drop, time));
  const acquisition = file.acquisitionSample?.(drop);
  return {
    merit: (b, k) => {
      const links = sample(0)[b];
      const rows = links.rows / file.ueCount;
      return normSquared(rowBlock(links, k * rows, rows));
    },
    ...(bs.positionsM && ue.positionsM && { layout: { bs: bs.positionsM, ue: ue.positionsM } }),
    at: (_timeNs, round) =>
      round < 0 && acquisition ? acquisition : sample(file.times === undefined ? 0 : Math.max(round, 0)),
  };
}
