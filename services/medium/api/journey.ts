// The way of a report from its UE to the precoders of one BS, worked out from the messages that the medium carried.
import { z } from 'zod';
import type { Precoding, Report } from '../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../shared/network/protocol/settings.js';
import type { MessageHead } from './shapes.js';

const LEG = z.object({
  kind: z
    .enum(['uplink', 'backhaul', 'wait', 'precoders'])
    .describe('`precoders` is the way back from the central unit.'),
  from: z.string(),
  to: z.string().describe('For a wait, the same as `from`.'),
  startMs: z.number(),
  endMs: z.number(),
  dropped: z.boolean(),
  message: z.object({ round: z.int(), index: z.int() }).optional(),
});
export type Leg = z.infer<typeof LEG>;

export const JOURNEY = z.object({
  ue: z.int(),
  bs: z.int(),
  round: z.int().describe('Of the report.'),
  kind: z.string(),
  legs: z.array(LEG),
  outcome: z
    .enum(['used', 'dropped', 'overtaken', 'refused', 'unused', 'open'])
    .describe(
      '`overtaken`: newer knowledge came before the next precoders. `refused`: it did not fit the state held. `unused`: the BS sent no data, or other precoders. `open`: the messages at hand end first.',
    ),
  use: z.object({ round: z.int(), index: z.int() }).optional().describe('The first transmission that rests on it.'),
});
export type Journey = z.infer<typeof JOURNEY>;

/** What a journey needs of one message. */
export interface Hop extends Omit<MessageHead, 'summary'> {
  /** The report in it of the UE that is followed. */
  report?: Report;
  /** With precoders: the rounds of the oldest reports behind them. */
  oldest?: Pick<Precoding, 'ownCellRound' | 'otherCellRound'>;
  /** With a request to that UE to resynchronize. */
  refusal?: { bs: number; rejected: number };
}

/** At one instant a round starts after all arrivals, but its own reports follow its transmissions. */
function follows(later: Hop, earlier: Hop): boolean {
  return later.sentMs >= earlier.arrivalMs && (later.round - earlier.round || later.index - earlier.index) > 0;
}

/** The messages between the nodes that one BS's precoders depend on, in the order of sending. */
class Trail {
  readonly legs: Leg[] = [];
  use: Journey['use'];
  private readonly station: string;
  private readonly own: boolean;

  constructor(
    private readonly between: (from: string, to: string) => readonly Hop[],
    private readonly report: Report,
    private readonly bs: number,
    private readonly settings: RunSettings,
  ) {
    this.station = `bs${bs}`;
    this.own = settings.serving[report.ue] === bs;
  }

  follow(): Journey['outcome'] {
    const { report, settings } = this;
    const designer = settings.centralized ? 'central-unit' : this.station;
    const route = [...new Set([`ue${report.ue}`, `bs${settings.serving[report.ue]}`, designer])];
    let arrival: Hop | undefined;
    let newer: Hop | undefined;
    for (let stop = 1; stop < route.length; stop++) {
      const carriers = this.between(route[stop - 1], route[stop]).filter((hop) => hop.report?.kind === report.kind);
      const tries = carriers.filter((hop) => hop.report?.round === report.round);
      newer = carriers.find((hop) => !hop.dropped && (hop.report as Report).round > report.round);
      arrival = tries.find(({ dropped }) => !dropped);
      for (const hop of tries.slice(0, arrival && tries.indexOf(arrival) + 1)) this.travel(hop);
      if (!arrival) return tries.length > 0 ? 'dropped' : newer ? 'overtaken' : 'open';
    }
    if (this.isRefused(designer, route.at(-2) as string)) return 'refused';
    return settings.centralized ? this.viaCentralUnit(arrival as Hop, newer) : this.atStation(arrival as Hop, newer);
  }

  private isRefused(designer: string, sender: string): boolean {
    const { state } = this.report.links.find(({ bs }) => bs === this.bs) ?? {};
    return this.between(designer, sender).some(({ refusal }) => refusal?.bs === this.bs && refusal.rejected === state);
  }

  private oldestBehind({ oldest }: Hop): number | undefined {
    return this.own ? oldest?.ownCellRound : oldest?.otherCellRound;
  }

  /** The BS's transmissions in the rounds that start after a message has arrived, each with its schedule. */
  private *roundsAfter(arrival: Hop): Generator<{ start: Hop; sent: Hop }> {
    for (const start of this.between('medium', this.station)) {
      const sent = follows(start, arrival) && this.between(this.station, 'medium').find((hop) => follows(hop, start));
      if (sent) yield { start, sent };
    }
  }

  /** ECSI is in the very next precoders. CSI goes through Algorithm 1, and its precoders name their reports' round. */
  private atStation(arrival: Hop, newer: Hop | undefined): Journey['outcome'] {
    const { kind, round } = this.report;
    for (const { start, sent } of this.roundsAfter(arrival)) {
      const oldest = this.oldestBehind(sent);
      if (!sent.oldest) {
        if (kind !== 'csi' || !this.settings.serving.includes(this.bs)) return 'unused';
      } else if (kind === 'csi') {
        if (oldest === round) return this.used(start, sent);
        if (oldest !== undefined && newer && oldest >= (newer.report as Report).round) return 'overtaken';
      } else if (oldest === undefined) return 'unused';
      else return oldest > round || (newer && follows(start, newer)) ? 'overtaken' : this.used(start, sent);
    }
    return 'open';
  }

  private viaCentralUnit(arrival: Hop, newer: Hop | undefined): Journey['outcome'] {
    const { kind, round } = this.report;
    const updates = this.between('central-unit', this.station).filter((hop) => hop.oldest && follows(hop, arrival));
    const isNewer = (hop: Hop): boolean =>
      kind === 'csi'
        ? !!newer && (this.oldestBehind(hop) ?? round) >= (newer.report as Report).round
        : (this.oldestBehind(hop) ?? round) > round || (!!newer && follows(hop, newer));
    const answers = updates.filter((hop) => (kind === 'csi' ? this.oldestBehind(hop) === round : !isNewer(hop)));
    if (!this.settings.joint && !this.settings.serving.includes(this.bs)) return 'unused';
    for (const answer of answers.filter(({ dropped }) => !dropped)) {
      const [next] = this.roundsAfter(answer);
      if (next && updates.some((hop) => !hop.dropped && hop.sentMs > answer.sentMs && follows(next.start, hop)))
        continue;
      this.travel(answer);
      if (!next) return 'open';
      // A BS that has given up on the central unit sends precoders of its own.
      const same = next.sent.oldest && this.oldestBehind(next.sent) === this.oldestBehind(answer);
      return same ? this.used(next.start, next.sent) : 'unused';
    }
    const last = answers.at(-1);
    if (last) this.travel(last);
    return last?.dropped ? 'dropped' : updates.some(isNewer) ? 'overtaken' : 'open';
  }

  private waitUntil(node: string, endMs: number): void {
    const last = this.legs.at(-1);
    const startMs = last?.endMs ?? endMs;
    if (endMs > startMs) this.legs.push({ kind: 'wait', from: node, to: node, startMs, endMs, dropped: false });
  }

  private travel({ from, to, link, type, sentMs, arrivalMs, dropped, round, index }: Hop): void {
    this.waitUntil(from, sentMs);
    const kind = type === 'precoderUpdate' ? 'precoders' : link === 'uplink' ? 'uplink' : 'backhaul';
    this.legs.push({ kind, from, to, startMs: sentMs, endMs: arrivalMs, dropped, message: { round, index } });
  }

  private used(start: Hop, { round, index }: Hop): 'used' {
    this.waitUntil(this.station, start.sentMs);
    this.use = { round, index };
    return 'used';
  }
}

/** A journey for each link of the reports of `rounds`, or for the link from `onlyBs`. `hops` are those of one UE. */
export function journeysOf(
  hops: readonly Hop[],
  settings: RunSettings,
  [first, last]: readonly [number, number],
  onlyBs?: number,
): Journey[] {
  const byEnds = new Map<string, Hop[]>();
  const reports = new Map<number, Report>();
  for (const hop of hops) {
    const ends = `${hop.from} ${hop.to}`;
    if (!byEnds.get(ends)?.push(hop)) byEnds.set(ends, [hop]);
    const { report } = hop;
    if (report && hop.type === 'report' && report.round >= first && report.round <= last)
      reports.set(report.round, report);
  }
  const between = (from: string, to: string): Hop[] => byEnds.get(`${from} ${to}`) ?? [];
  return [...reports.values()].flatMap((report) =>
    report.links
      .filter(({ bs }) => bs === (onlyBs ?? bs))
      .map(({ bs }) => {
        const trail = new Trail(between, report, bs, settings);
        const outcome = trail.follow();
        return { ue: report.ue, bs, round: report.round, kind: report.kind, legs: trail.legs, outcome, use: trail.use };
      }),
  );
}
