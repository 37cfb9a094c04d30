// From what is known of the effective channels to precoders. Every scheme and both architectures end up here.
import { blockOf, type Matrix, normSquared, scale, stackBlocks, stackRows, zeros } from '../../numeric/linalg/index.js';
import { matchedFilter } from '../../radio/precoding/index.js';
import type { Precoding } from '../protocol/messages.js';
import type { Setup } from './setup.js';

/** The effective channels from one BS to one UE. */
export interface KnownLink {
  ue: number;
  /** The round of the report behind them. */
  round: number;
  /** (F·S) × M, in the beam domain, with the S streams that this UE takes. */
  channels: Matrix;
  /** One for each row. */
  weights?: readonly number[];
}

function weightsOn({ weights }: KnownLink, subband: number, subbands: number): readonly number[] | undefined {
  if (!weights || subbands === 1) return weights;
  const streams = weights.length / subbands;
  return weights.slice(subband * streams, (subband + 1) * streams);
}

/** `served` has a link to each UE whose streams the precoders carry. */
function describe(
  bs: number,
  links: readonly KnownLink[],
  served: readonly KnownLink[],
  precoders: Matrix,
  setup: Setup,
): Precoding {
  const streams: number[] = [];
  for (const { ue, channels } of served) {
    for (let s = 0; s < channels.rows / setup.subbands; s++) streams.push(ue * setup.streams + s);
  }
  let ownCellRound: number | undefined;
  let otherCellRound: number | undefined;
  for (const { ue, round } of links) {
    if (setup.serving[ue] === bs) ownCellRound = Math.min(ownCellRound ?? round, round);
    else otherCellRound = Math.min(otherCellRound ?? round, round);
  }
  return { streams, precoders, ownCellRound, otherCellRound };
}

/** The matched filter at full power for a BS's own UEs. `links` ascend by UE, here and below. */
export function matchedPrecoding(bs: number, links: readonly KnownLink[], setup: Setup): Precoding {
  const { subbands, serving, bsAntennas, bsPowerW } = setup;
  const own = links.filter(({ ue }) => serving[ue] === bs);
  const precoders = stackBlocks(subbands, (f) => {
    const wanted = own.map(({ channels }) => blockOf(channels, f, subbands));
    return matchedFilter(stackRows(wanted, bsAntennas), bsPowerW);
  });
  return describe(bs, own, own, precoders, setup);
}

/** The precoders for a BS's own UEs, which spare all the other UEs that it knows of. */
export function cellPrecoding(bs: number, links: readonly KnownLink[], setup: Setup): Precoding {
  const { subbands, serving, bsAntennas, bsPowerW, options } = setup;
  const own = links.filter(({ ue }) => serving[ue] === bs);
  if (own.length === 0) return describe(bs, links, own, zeros(0, bsAntennas), setup);
  const design = setup.precoder();
  const precoders = stackBlocks(subbands, (f) => {
    const known = links.map((link) => ({
      channels: blockOf(link.channels, f, subbands),
      weights: weightsOn(link, f, subbands),
      own: serving[link.ue] === bs,
    }));
    const designed = design.cell(known, bsAntennas, bsPowerW, options);
    return setup.fullPower ? matchedFilter(designed, bsPowerW) : designed;
  });
  return describe(bs, links, own, precoders, setup);
}

/** One factor for all BSs, since their signals must still cancel. The strongest reaches its limit. */
function jointlyAtFullPower(precoders: Matrix[], powerW: number): Matrix[] {
  const highestW = Math.max(...precoders.map(normSquared));
  return highestW > 0 ? precoders.map((ofBs) => scale(ofBs, Math.sqrt(powerW / highestW))) : precoders;
}

/**
 * Every BS sends every stream. `links` has an entry for each BS, and a link that is not known counts as zero.
 * `matched` gives the matched filter at each BS's full power in place of the design's precoders.
 */
export function jointPrecoding(links: readonly (readonly KnownLink[])[], setup: Setup, matched = false): Precoding[] {
  const { subbands, bsAntennas, bsPowerW } = setup;
  const { joint } = setup.precoder();
  if (!joint) throw new RangeError(`The precoder ${setup.design} has no form for joint transmission.`);
  const all = links.flat();
  const newest = new Map(all.toSorted((a, b) => a.round - b.round).map((link) => [link.ue, link]));
  const served = [...newest.values()].sort((a, b) => a.ue - b.ue);
  const channels = links.map((ofBs) => {
    const byUe = new Map(ofBs.map((link) => [link.ue, link.channels]));
    return served.map(({ ue, channels: { rows } }) => {
      const held = byUe.get(ue);
      return held?.rows === rows ? held : zeros(rows, bsAntennas);
    });
  });
  const bySubband = Array.from({ length: subbands }, (_, f) => {
    const stacks = channels.map((ofBs) =>
      stackRows(
        ofBs.map((link) => blockOf(link, f, subbands)),
        bsAntennas,
      ),
    );
    if (matched) return stacks.map((stack) => matchedFilter(stack, bsPowerW));
    const weights = served.flatMap(
      (link) => weightsOn(link, f, subbands) ?? new Array<number>(link.channels.rows / subbands).fill(1),
    );
    const designed = joint(stacks, weights, bsPowerW);
    return setup.fullPower ? jointlyAtFullPower(designed, bsPowerW) : designed;
  });
  return links.map((_, bs) => {
    const precoders = stackBlocks(subbands, (f) => bySubband[f][bs]);
    return describe(bs, all, served, precoders, setup);
  });
}
