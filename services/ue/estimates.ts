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
  /** The mean energy of an entry, summed over the other links. */
  leftOutEnergy: number;
}

export function estimateLink(csiRs: readonly Matrix[], bs: number, setup: Setup): Estimate {
  const { bsAntennas, bsPowerW, csiRsPorts, panel } = setup;
  return { bs, channel: estimateBeamChannel(csiRs[bs], bsAntennas, bsPowerW, csiRsPorts ? 'ports' : 'beams', panel) };
}

/** `conventional` says that a CSI report will follow. Only that needs the links that are left out. */
export function estimateLinks(
  csiRs: readonly Matrix[],
  serving: number,
  conventional: boolean,
  setup: Setup,
): Estimates {
  const { bsPowerW, noiseW, interferers, subbands, whiten, tracking } = setup;
  const own = estimateLink(csiRs, serving, setup);
  const needsOthers = interferers > 0 || (conventional && (whiten || tracking));
  const others = (needsOthers ? [...csiRs.keys()].filter((bs) => bs !== serving) : [])
    .map((bs) => estimateLink(csiRs, bs, setup))
    .map((link) => ({ link, energy: normSquared(link.channel) }))
    .sort((a, b) => b.energy - a.energy);
  const leftOut = others.slice(interferers);
  return {
    links: [own, ...others.slice(0, interferers).map(({ link }) => link)].sort((a, b) => a.bs - b.bs),
    whitened: whitener(
      conventional && whiten ? leftOut.map(({ link }) => link.channel) : [],
      subbands,
      bsPowerW / noiseW,
    ),
    leftOutEnergy: leftOut.reduce((sum, { energy }) => sum + energy, 0) / (own.channel.rows * own.channel.cols),
  };
}
