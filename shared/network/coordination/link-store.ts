import { decodeWeights } from '../../radio/codebook/index.js';
import type { LinkDecoder, LinkFormat } from '../../radio/feedback/index.js';
import { linkFormat, weightCount } from '../protocol/formats.js';
import type { BodyOf, Report } from '../protocol/messages.js';
import type { KnownLink } from './design.js';
import type { Membership } from './membership.js';
import type { Setup } from './setup.js';

interface Entry {
  /** The round of the newest word on this link, be it that the link is no longer reported. */
  round: number;
  link?: KnownLink;
  decoder?: LinkDecoder;
  /** The decoder's. It changes with the number of streams that the UE takes. */
  format?: LinkFormat;
  /** The newest report, whether or not the decoder could use it. */
  newest?: Report;
  /** From the newest report that had it. */
  outside?: number;
}

export type DecodedLink = Required<Pick<Entry, 'decoder' | 'newest'>> & Pick<Entry, 'outside'>;

/** What the reports so far say of the links from one BS to the UEs. */
export class LinkStore {
  /** Reports have changed the links since they were last read. */
  changed = false;

  private readonly entries: (Entry | undefined)[];

  constructor(
    private readonly bs: number,
    private readonly setup: Setup,
    private readonly members: Membership,
  ) {
    this.entries = new Array(setup.ueCount).fill(undefined);
  }

  /** Takes any but a conventional report. One without this BS's link voids what is held. Returns a request if it does not fit. */
  absorb(report: Report): BodyOf<'resync'> | undefined {
    const { ue, round, links, weights } = report;
    if (!this.members.isServed(ue)) return undefined;
    const { bs, setup } = this;
    const entry = this.entries[ue];
    const coded = links.find((link) => link.bs === bs);
    if (!coded) {
      this.changed ||= entry?.link !== undefined;
      this.entries[ue] = { round };
      return undefined;
    }
    const format = linkFormat(setup, report);
    const decoder = (entry?.format === format && entry.decoder) || setup.coding().decoder(format);
    const channels = decoder.decode(coded);
    if (!channels) {
      if (entry?.format === format) entry.newest = report;
      return { type: 'resync', ue, bs, held: decoder.held ?? 0, rejected: coded.state };
    }
    const decodedWeights = weights?.length ? decodeWeights(weights, weightCount(setup, report)) : undefined;
    this.entries[ue] = {
      round,
      decoder,
      format,
      newest: report,
      outside: report.outside ?? entry?.outside,
      link: { ue, round, channels, weights: decodedWeights },
    };
    this.changed = true;
    return undefined;
  }

  /** Algorithm 1's effective channels stand in until ECSI arrives, but for links that have been withdrawn since. */
  seed(links: readonly KnownLink[]): void {
    for (const link of links) {
      const entry = this.entries[link.ue];
      const withdrawn = entry && !entry.link && entry.round > link.round;
      if (withdrawn || !this.members.isServed(link.ue)) continue;
      this.entries[link.ue] = { ...entry, round: link.round, link };
    }
    this.changed = false;
  }

  /** Drops the links to UEs that are no longer served. */
  prune(): void {
    for (const [ue, entry] of this.entries.entries()) {
      if (!entry || this.members.isServed(ue)) continue;
      this.entries[ue] = undefined;
      this.changed = true;
    }
  }

  /** The links that have had a report, ascending by UE. */
  decoded(): DecodedLink[] {
    return this.entries.filter((entry): entry is Entry & DecodedLink => entry?.newest !== undefined);
  }

  /** Ascending by UE. */
  read(): KnownLink[] {
    this.changed = false;
    const links: KnownLink[] = [];
    for (const entry of this.entries) if (entry?.link) links.push(entry.link);
    return links;
  }
}
