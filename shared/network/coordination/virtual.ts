// The virtual combiners that a UE would use, as far as the reported channels tell. Subbands are stacked by rows.
import { addInPlace, clone, type Matrix, rowsOfBlocks } from '../../numeric/linalg/index.js';
import { effectiveChannels } from '../../radio/codebook/index.js';
import { arrivals, covariance, mmseCombiners } from '../../radio/precoding/index.js';
import type { Precoding, Share } from '../protocol/messages.js';
import type { KnownLink } from './design.js';
import type { Setup } from './setup.js';

/** The reported channel H̄, (F·R) × M, from one BS to one UE. */
export interface ReportedLink {
  ue: number;
  round: number;
  channel: Matrix;
  /** How many the UE takes. */
  streams: number;
}

/** Virtual combiners, (F·S) × R, by UE. */
export type Combiners<Link = ReportedLink> = (link: Link) => Matrix | undefined;

/** f = H̄ᴴc for each link whose UE has combiners. */
export function combine(reported: readonly ReportedLink[], combinersOf: Combiners, { subbands }: Setup): KnownLink[] {
  const links: KnownLink[] = [];
  for (const link of reported) {
    const { ue, round, channel } = link;
    const combiners = combinersOf(link);
    if (combiners && subbands * combiners.cols === channel.rows) {
      links.push({ ue, round, channels: effectiveChannels(channel, combiners, subbands) });
    }
  }
  return links;
}

function arrivalsOn(links: readonly ReportedLink[], precoders: Matrix, { subbands }: Setup): Matrix[] {
  const channels = links.map(({ channel }) => channel);
  return arrivals(channels, precoders, subbands);
}

/** The share of the streams `sent`, which arrive as the rows of `arrived`. */
function shareOf({ ue, streams }: ReportedLink, arrived: Matrix, sent: readonly number[], setup: Setup): Share {
  const { subbands } = setup;
  const first = sent.includes(ue * setup.streams + streams - 1) ? sent.indexOf(ue * setup.streams) : -1;
  return {
    ue,
    covariance: covariance(arrived, subbands),
    signal: first < 0 ? undefined : rowsOfBlocks(arrived, subbands, first, streams),
  };
}

/** What one BS's precoders cause at each UE of `reported`, in that order. A silent BS causes nothing. */
export function cellShares(
  reported: readonly ReportedLink[],
  { streams, precoders }: Precoding,
  setup: Setup,
): Share[] {
  if (streams.length === 0) return [];
  return arrivalsOn(reported, precoders, setup).map((arrived, i) => shareOf(reported[i], arrived, streams, setup));
}

/** One share for each UE, when all BSs send the same streams and their signals add coherently. */
export function jointShares(
  reported: readonly (readonly ReportedLink[])[],
  precodings: readonly Precoding[],
  setup: Setup,
): Share[] {
  const sums = new Map<number, { link: ReportedLink; arrived: Matrix }>();
  for (const [bs, links] of reported.entries()) {
    for (const [i, arrived] of arrivalsOn(links, precodings[bs].precoders, setup).entries()) {
      const link = links[i];
      const sum = sums.get(link.ue);
      if (sum) addInPlace(sum.arrived, arrived);
      else sums.set(link.ue, { link, arrived });
    }
  }
  return [...sums.values()].map(({ link, arrived }) => shareOf(link, arrived, precodings[0].streams, setup));
}

/**
 * The MMSE virtual combiners from the shares of all BSs, each computed when it is first asked for. Callers list the
 * shares in the order of the BSs, so that every node adds them alike and gets the same bits.
 */
export function combinersFrom(
  shares: readonly (readonly Share[])[],
  { subbands, noiseW }: Setup,
  noiseOf: (ue: number) => number = () => noiseW,
): Combiners<{ ue: number }> {
  const byUe: Share[][] = [];
  for (const ofBs of shares) {
    for (const share of ofBs) {
      byUe[share.ue] ??= [];
      byUe[share.ue].push(share);
    }
  }
  const solved: Matrix[] = [];
  return ({ ue }) => {
    if (solved[ue]) return solved[ue];
    const signal = byUe[ue]?.find((share) => share.signal)?.signal;
    if (!signal) return undefined;
    let sum: Matrix | undefined;
    for (const share of byUe[ue]) {
      if (share.covariance.cols !== signal.cols) continue;
      if (sum) addInPlace(sum, share.covariance);
      else sum = clone(share.covariance);
    }
    if (sum) solved[ue] = mmseCombiners(sum, signal, noiseOf(ue), subbands);
    return solved[ue];
  };
}
