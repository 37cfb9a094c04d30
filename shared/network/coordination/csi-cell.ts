// One BS's part of Algorithm 1. The BSs run it between them, or the central unit runs it for them all.
import { stackBlocks, zeros } from '../../numeric/linalg/index.js';
import { randomStream } from '../../numeric/random/index.js';
import { linkFormat } from '../protocol/formats.js';
import type { Precoding, Report, Share } from '../protocol/messages.js';
import { cellPrecoding, type KnownLink, matchedPrecoding } from './design.js';
import type { Setup } from './setup.js';
import { type Combiners, cellShares, combine, type ReportedLink } from './virtual.js';

type CsiLink = ReportedLink & Pick<Report, 'coveredBs'>;

/** Precoders, and the effective channels that they were made for. */
export interface CsiSolution {
  precoding: Precoding;
  links: readonly KnownLink[];
}

/** The links from `bs` in these CSI reports, ascending by UE. */
export function reportedLinks(bs: number, reports: readonly Report[], setup: Setup): CsiLink[] {
  const byUe = new Map<number, CsiLink>();
  for (const report of reports) {
    const { ue, round, links, coveredBs, streams = setup.streams } = report;
    const coded = links.find((link) => link.bs === bs);
    if (!coded) continue;
    const { codebook, rows } = linkFormat(setup, report);
    byUe.set(ue, { ue, round, coveredBs, streams, channel: codebook.unpack(coded, rows) });
  }
  return [...byUe.values()].sort((a, b) => a.ue - b.ue);
}

/** The start, the same at every node and on every subband: drawn from CN(0, 1), or the first S columns of the identity. */
export function firstCombiners({ subbands, identityStart, startKey }: Setup): Combiners {
  return ({ ue, round, streams, channel }) => {
    const rows = channel.rows / subbands;
    const start = identityStart
      ? zeros(streams, rows)
      : randomStream(startKey, 0, 'start', ue, round).complexNormal(streams, rows);
    if (identityStart) for (let s = 0; s < streams; s++) start.data[2 * s * (rows + 1)] = 1;
    return stackBlocks(subbands, () => start);
  };
}

/** One BS's precoders as Algorithm 1 improves them. They start as the matched filter at full power. */
export class CsiCell implements CsiSolution {
  readonly reported: readonly CsiLink[];
  links: readonly KnownLink[];
  precoding: Precoding;

  constructor(
    private readonly bs: number,
    reports: readonly Report[],
    private readonly setup: Setup,
  ) {
    this.reported = reportedLinks(bs, reports, setup);
    this.links = combine(this.reported, firstCombiners(setup), setup);
    this.precoding = matchedPrecoding(bs, this.links, setup);
  }

  shares(): Share[] {
    return cellShares(this.reported, this.precoding, this.setup);
  }

  improve(combinersOf: Combiners): void {
    if (this.precoding.streams.length === 0) return;
    this.links = combine(this.reported, combinersOf, this.setup);
    this.precoding = cellPrecoding(this.bs, this.links, this.setup);
  }
}
