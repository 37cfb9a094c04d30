// From what is known of the effective channels to precoders. Both algorithms and both architectures end up here.
import { type Matrix, stackRows, zeros } from '../../numeric/linalg/index.js';
import { jointPrecoders, matchedFilter, mmsePrecoders } from '../../radio/precoding/index.js';
import type { Precoding } from '../protocol/messages.js';
import type { RunSettings } from '../protocol/settings.js';

/** The effective channels from one BS to one UE. */
export interface KnownLink {
  ue: number;
  /** The round of the report behind them. */
  round: number;
  /** S × M, in the beam domain. */
  channels: Matrix;
  weights?: readonly number[];
}

function describe(
  bs: number,
  links: readonly KnownLink[],
  ues: number[],
  precoders: Matrix,
  settings: RunSettings,
): Precoding {
  const streams: number[] = [];
  for (const ue of ues) for (let s = 0; s < settings.streams; s++) streams.push(ue * settings.streams + s);
  let ownCellRound: number | undefined;
  let otherCellRound: number | undefined;
  for (const { ue, round } of links) {
    if (settings.serving[ue] === bs) ownCellRound = Math.min(ownCellRound ?? round, round);
    else otherCellRound = Math.min(otherCellRound ?? round, round);
  }
  return { streams, precoders, ownCellRound, otherCellRound };
}

const ueOf = ({ ue }: KnownLink): number => ue;

/** The matched filter at full power for a BS's own UEs. `links` ascend by UE, here and below. */
export function matchedPrecoding(bs: number, links: readonly KnownLink[], settings: RunSettings): Precoding {
  const own = links.filter(({ ue }) => settings.serving[ue] === bs);
  const wanted = stackRows(
    own.map(({ channels }) => channels),
    settings.bsAntennas,
  );
  return describe(bs, own, own.map(ueOf), matchedFilter(wanted, settings.bsPowerW), settings);
}

/** The MMSE precoders for a BS's own UEs, which spare all the other UEs that it knows of. */
export function cellPrecoding(bs: number, links: readonly KnownLink[], settings: RunSettings): Precoding {
  const known = links.map(({ ue, channels, weights }) => ({ channels, weights, own: settings.serving[ue] === bs }));
  const own = links.map(ueOf).filter((ue) => settings.serving[ue] === bs);
  return describe(bs, links, own, mmsePrecoders(known, settings.bsAntennas, settings.bsPowerW), settings);
}

/**
 * Every BS sends every stream. `links` has an entry for each BS, and a link that is not known counts as zero.
 * `matched` gives the matched filter at each BS's full power in place of the MMSE precoders.
 */
export function jointPrecoding(
  links: readonly (readonly KnownLink[])[],
  settings: RunSettings,
  matched = false,
): Precoding[] {
  const { streams, bsAntennas, bsPowerW } = settings;
  const all = links.flat();
  const newest = new Map(all.toSorted((a, b) => a.round - b.round).map((link) => [link.ue, link]));
  const ues = [...newest.keys()].sort((a, b) => a - b);
  const unknown = zeros(streams, bsAntennas);
  const stacks = links.map((ofBs) => {
    const byUe = new Map(ofBs.map(({ ue, channels }) => [ue, channels]));
    return stackRows(
      ues.map((ue) => byUe.get(ue) ?? unknown),
      bsAntennas,
    );
  });
  const weights = ues.flatMap((ue) => newest.get(ue)?.weights ?? new Array<number>(streams).fill(1));
  const precoders = matched
    ? stacks.map((stack) => matchedFilter(stack, bsPowerW))
    : jointPrecoders(stacks, weights, bsPowerW);
  return precoders.map((ofBs, bs) => describe(bs, all, ues, ofBs, settings));
}
