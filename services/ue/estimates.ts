import type { Setup } from '../../shared/network/coordination/setup.js';
import { type Matrix, normSquared } from '../../shared/numeric/linalg/index.js';
import { whitener } from '../../shared/radio/feedback/estimate.js';
import { estimateBeamChannel } from '../../shared/radio/pilots/index.js';

/** A link that the UE reports, with its channel Ĝ, (F·N) × M, as the last CSI-RS showed it. */
export interface Estimate {
  bs: number;
  channel: Matrix;
}

export interface Estimates {
  /** The serving BS and the strongest interferers, ascending by BS. The lower id wins a tie. */
  links: Estimate[];
  /** What a conventional report makes of a link first. */
  whitened(channel: Matrix): Matrix;
}

/** `conventional` says that a CSI report will follow. Only that needs the links that are left out. */
export function estimateLinks(
  csiRs: readonly Matrix[],
  serving: number,
  conventional: boolean,
  setup: Setup,
): Estimates {
  const { bsAntennas, bsPowerW, noiseW, csiRsPorts, panel, interferers, subbands } = setup;
  const estimate = (bs: number): Estimate => ({
    bs,
    channel: estimateBeamChannel(csiRs[bs], bsAntennas, bsPowerW, csiRsPorts ? 'ports' : 'beams', panel),
  });
  const whitens = conventional && setup.whiten;
  const others = (interferers > 0 || whitens ? [...csiRs.keys()].filter((bs) => bs !== serving) : [])
    .map(estimate)
    .map((link) => ({ link, energy: normSquared(link.channel) }))
    .sort((a, b) => b.energy - a.energy)
    .map(({ link }) => link);
  const leftOut = whitens ? others.slice(interferers).map(({ channel }) => channel) : [];
  return {
    links: [estimate(serving), ...others.slice(0, interferers)].sort((a, b) => a.bs - b.bs),
    whitened: whitener(leftOut, subbands, bsPowerW / noiseW),
  };
}
