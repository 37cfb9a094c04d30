import { decodeWeights, type ReportFormat } from '../../radio/codebook/index.js';
import { type FeedbackScheme, feedbackScheme, type LinkDecoder } from '../../radio/feedback/index.js';
import type { BodyOf, Report } from '../protocol/messages.js';
import { type RunSettings, reportFormat } from '../protocol/settings.js';
import type { KnownLink } from './design.js';
import type { Membership } from './membership.js';

interface Entry {
  /** The round of the newest word on this link, be it that the link is no longer reported. */
  round: number;
  link?: KnownLink;
  decoder?: LinkDecoder;
}

/** The newest effective channels from one BS to the UEs. */
export class EffectiveStore {
  /** Reports have changed the links since they were last read. */
  changed = false;

  private readonly entries: (Entry | undefined)[];
  private readonly scheme: FeedbackScheme;
  private readonly format: ReportFormat;

  constructor(
    private readonly bs: number,
    private readonly settings: RunSettings,
    private readonly members: Membership,
  ) {
    this.entries = new Array(settings.ueCount).fill(undefined);
    this.scheme = feedbackScheme(settings.feedbackScheme);
    this.format = reportFormat(settings, 'ecsi');
  }

  /** Takes an ECSI report. One without this BS's link voids what is held. Returns a request if it does not fit. */
  absorb({ ue, round, links, weights }: Report): BodyOf<'resync'> | undefined {
    if (!this.members.isServed(ue)) return undefined;
    const { bs } = this;
    const entry = this.entries[ue];
    const coded = links.find((link) => link.bs === bs);
    if (!coded) {
      this.changed ||= entry?.link !== undefined;
      this.entries[ue] = { round };
      return undefined;
    }
    const decoder = entry?.decoder ?? this.scheme.decoder(this.format);
    const channels = decoder.decode(coded);
    if (!channels) return { type: 'resync', ue, bs, held: decoder.held ?? 0, rejected: coded.state };
    const decodedWeights = weights?.length ? decodeWeights(weights, this.settings.streams) : undefined;
    this.entries[ue] = { round, decoder, link: { ue, round, channels, weights: decodedWeights } };
    this.changed = true;
    return undefined;
  }

  /** Algorithm 1's effective channels stand in until ECSI arrives, but for links that have been withdrawn since. */
  seed(links: readonly KnownLink[]): void {
    for (const link of links) {
      const entry = this.entries[link.ue];
      const withdrawn = entry && !entry.link && entry.round > link.round;
      if (withdrawn || !this.members.isServed(link.ue)) continue;
      this.entries[link.ue] = { round: link.round, decoder: entry?.decoder, link };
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

  /** Ascending by UE. */
  read(): KnownLink[] {
    this.changed = false;
    const links: KnownLink[] = [];
    for (const entry of this.entries) if (entry?.link) links.push(entry.link);
    return links;
  }
}
