// One BS's part of Algorithm 1. The BSs run it between them, or the central unit runs it for them all.

import { addInPlace, clone, type Matrix, rowBlock, zeros } from '../../numeric/linalg/index.js';
import { randomStream } from '../../numeric/random/index.js';
import { effectiveChannels } from '../../radio/codebook/index.js';
import { unpack } from '../../radio/feedback/index.js';
import { arrivals, covariance, mmseCombiners } from '../../radio/precoding/index.js';
import type { Precoding, Report, Share } from '../protocol/messages.js';
import { type RunSettings, reportFormat } from '../protocol/settings.js';
import { cellPrecoding, type KnownLink, matchedPrecoding } from './design.js';

/** The reported channel H̄ (R × M) from one BS to one UE. */
export interface ReportedLink {
  ue: number;
  round: number;
  channel: Matrix;
  coveredBs: readonly number[];
}

/** Precoders, and the effective channels that they were made for. */
export interface CsiSolution {
  precoding: Precoding;
  links: readonly KnownLink[];
}

/** Virtual combiners (S × R) by UE. */
export type Combiners = (link: ReportedLink) => Matrix | undefined;

/** The links from `bs` in these CSI reports, ascending by UE. */
export function reportedLinks(bs: number, reports: readonly Report[], settings: RunSettings): ReportedLink[] {
  const format = reportFormat(settings, 'csi');
  const byUe = new Map<number, ReportedLink>();
  for (const { ue, round, links, coveredBs } of reports) {
    const coded = links.find((link) => link.bs === bs);
    if (coded) byUe.set(ue, { ue, round, coveredBs, channel: unpack(coded.payload, format) });
  }
  return [...byUe.values()].sort((a, b) => a.ue - b.ue);
}

/** The start: drawn from CN(0, 1), the same at every node, or the first S columns of the identity. */
export function firstCombiners({ streams, identityStart, startKey }: RunSettings): Combiners {
  return ({ ue, round, channel: { rows } }) => {
    if (!identityStart) return randomStream(startKey, 0, 'start', ue, round).complexNormal(streams, rows);
    const combiners = zeros(streams, rows);
    for (let s = 0; s < streams; s++) combiners.data[2 * s * (rows + 1)] = 1;
    return combiners;
  };
}

/** f = H̄ᴴc for each link whose UE has combiners. */
export function combine(reported: readonly ReportedLink[], combinersOf: Combiners): KnownLink[] {
  const links: KnownLink[] = [];
  for (const link of reported) {
    const combiners = combinersOf(link);
    if (combiners) links.push({ ue: link.ue, round: link.round, channels: effectiveChannels(link.channel, combiners) });
  }
  return links;
}

/**
 * The MMSE virtual combiners from the shares of all BSs, each computed when it is first asked for. Callers list the
 * shares in the order of the BSs, so that every node adds them alike and gets the same bits.
 */
export function combinersFrom(shares: readonly (readonly Share[])[], noiseW: number): Combiners {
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
    const sum = clone(byUe[ue][0].covariance);
    for (let i = 1; i < byUe[ue].length; i++) addInPlace(sum, byUe[ue][i].covariance);
    solved[ue] = mmseCombiners(sum, signal, noiseW);
    return solved[ue];
  };
}

/** One BS's precoders as Algorithm 1 improves them. They start as the matched filter at full power. */
export class CsiCell implements CsiSolution {
  readonly reported: readonly ReportedLink[];
  links: readonly KnownLink[];
  precoding: Precoding;

  constructor(
    private readonly bs: number,
    reports: readonly Report[],
    private readonly settings: RunSettings,
  ) {
    this.reported = reportedLinks(bs, reports, settings);
    this.links = combine(this.reported, firstCombiners(settings));
    this.precoding = matchedPrecoding(bs, this.links, settings);
  }

  /** What the present precoders cause at each UE of `reported`, in that order. A silent BS causes nothing. */
  shares(): Share[] {
    const { streams, precoders } = this.precoding;
    if (streams.length === 0) return [];
    return this.reported.map(({ ue, channel }) => {
      const arrived = arrivals(channel, precoders);
      const first = streams.indexOf(ue * this.settings.streams);
      const signal = first < 0 ? undefined : rowBlock(arrived, first, this.settings.streams);
      return { ue, covariance: covariance(arrived), signal };
    });
  }

  improve(combinersOf: Combiners): void {
    if (this.precoding.streams.length === 0) return;
    this.links = combine(this.reported, combinersOf);
    this.precoding = cellPrecoding(this.bs, this.links, this.settings);
  }
}
