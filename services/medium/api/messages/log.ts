import type { MessageRecord } from '../../../../shared/files/result/observer.js';
import { describeMessage, type MessageDescription } from '../../../../shared/network/protocol/describe.js';
import { ACQUISITION, type Message, type Report } from '../../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../../shared/network/protocol/settings.js';
import { summarizeBody } from '../../../../shared/network/protocol/summarize.js';
import { msToNs, nsToMs } from '../../../../shared/units.js';
import { type Digest, digestOf } from '../../execution/digest.js';
import { compareLinks, MATRIX_BYTES, type Original, originalOf } from '../comparison.js';
import type { Hop } from '../journey.js';
import type { DecodedMessage, MessageHead, MessageList } from '../shapes.js';
import { type MessageFilter, passes } from './filter.js';

const MIB = 2 ** 20;

/**
 * Estimated bytes of memory: for a run's first rounds, for its newest, and for any one round. Those up to
 * `firstThrough` stay in any case, since a large network's capture takes minutes to read.
 */
export const LOG_LIMITS = { first: 16 * MIB, newest: 16 * MIB, round: 48 * MIB, firstThrough: 8 };

/** What the objects of a message take, beyond its contents. */
const ENTRY_BYTES = 1100;

interface Entry {
  head: Omit<MessageHead, 'summary'>;
  content: Message | MessageDescription;
}

interface LoggedRound {
  round: number;
  entries: Entry[];
  /** The reports that UEs made in this round, by UE. */
  originals: Map<number, Original>;
  bytes: number;
  omitted: number;
}

function headOf({ head, content }: Entry): MessageHead {
  return { ...head, summary: 'body' in content ? summarizeBody(content.body) : content.summary };
}

/** Undefined for a message that has no part in the way of this UE's reports. */
function hopOf({ head, content }: Entry, ue: number): Hop | undefined {
  if (!('body' in content)) {
    if (head.type !== 'transmission' && head.type !== 'precoderUpdate') return undefined;
    return { ...head, oldest: content.fields.precoding as Hop['oldest'] };
  }
  const { body } = content;
  if (body.type === 'schedule') return head;
  if (body.type === 'resync') return body.ue === ue ? { ...head, refusal: body } : undefined;
  const report = reportsIn(body).find((one) => one.ue === ue);
  return report && { ...head, report };
}

function reportsIn(body: Message['body']): readonly Report[] {
  return body.type === 'report' ? [body] : 'reports' in body ? body.reports : [];
}

/** The messages of one run's first and newest rounds, in bounded memory. The capture has the rounds between. */
export class MessageLog {
  /** The newest round in which a UE reported. */
  reportRound: number = ACQUISITION;
  private readonly rounds = new Map<number, LoggedRound>();
  /** The rounds that are not among the first, oldest first. */
  private readonly passing: LoggedRound[] = [];
  private current: LoggedRound | undefined;
  private firstBytes = 0;
  private passingBytes = 0;

  private nowMs = 0;

  constructor(
    readonly settings: RunSettings,
    private readonly limits = LOG_LIMITS,
  ) {}

  get bytes(): number {
    let bytes = 0;
    for (const round of this.rounds.values()) bytes += round.bytes;
    return bytes;
  }

  add(record: MessageRecord): void {
    this.addDigest(digestOf(record, () => this.settings));
  }

  addDigest({ content, truth, predicted, sentNs, arrivalNs, ...head }: Digest): void {
    const logged = this.current?.round === head.round ? this.current : this.startRound(head.round);
    this.nowMs = nsToMs(sentNs);
    if (!content || logged.bytes > this.limits.round) {
      logged.omitted++;
      return;
    }
    const times = { sentMs: this.nowMs, arrivalMs: nsToMs(arrivalNs) };
    logged.entries.push({ head: { index: logged.entries.length, ...head, ...times }, content });
    logged.bytes += ENTRY_BYTES;
    if (!('body' in content)) return;
    const { body } = content;
    logged.bytes += 2 * head.wireBytes + ('shares' in body ? MATRIX_BYTES * body.shares.length : 0);
    if (body.type === 'report') this.addOriginal(logged, body, { truth, predicted });
  }

  endsBefore(round: number): boolean {
    return (this.current?.round ?? ACQUISITION) < round;
  }

  has(round: number): boolean {
    return this.rounds.has(round);
  }

  hasAny(round: number, filter: MessageFilter): boolean {
    return this.rounds.get(round)?.entries.some(({ head }) => passes(head, filter)) ?? false;
  }

  /** A run that is `paused` has delivered all that is due by the start of its next round. */
  list(round: number, paused = false): MessageList {
    const logged = this.rounds.get(round);
    const sent = logged?.entries.map(headOf) ?? [];
    const arrived: MessageHead[] = [];
    const startMs = sent[0]?.sentMs ?? Number.POSITIVE_INFINITY;
    const next = this.rounds.get(round + 1)?.entries[0].head.sentMs;
    const endMs =
      next ?? (logged === this.current && !paused ? this.nowMs : nsToMs(msToNs(startMs) + this.settings.roundNs));
    for (const earlier of this.rounds.values()) {
      if (earlier.round > round) break;
      for (const entry of earlier.entries) {
        const { sentMs, arrivalMs, dropped } = entry.head;
        if (!dropped && arrivalMs > Math.max(sentMs, startMs) && arrivalMs <= endMs) arrived.push(headOf(entry));
      }
    }
    return { round, sent, arrived, omitted: logged?.omitted ?? 0 };
  }

  /** Undefined if some of the round's messages were not kept, since a journey must not pass over one. */
  hops(round: number, ue: number): Hop[] | undefined {
    const logged = this.rounds.get(round);
    return logged?.omitted === 0 ? logged.entries.flatMap((entry) => hopOf(entry, ue) ?? []) : undefined;
  }

  decode(round: number, index: number): DecodedMessage | undefined {
    const entry = this.rounds.get(round)?.entries[index];
    if (!entry) return undefined;
    const head = headOf(entry);
    const { content } = entry;
    if (!('body' in content)) return { ...head, decoded: content, comparisons: [] };
    const comparisons = reportsIn(content.body).flatMap((report) =>
      compareLinks(report, this.rounds.get(report.round)?.originals.get(report.ue), this.settings),
    );
    return { ...head, decoded: describeMessage(content, this.settings), comparisons };
  }

  /** A report that is late or repeated describes the channel of an earlier round than the one on the air. */
  private addOriginal(logged: LoggedRound, report: Report, known: Pick<Digest, 'truth' | 'predicted'>): void {
    const made = this.rounds.get(report.round);
    if (!made || (made !== logged && made.originals.has(report.ue))) return;
    const original = originalOf(report, this.settings, made === logged ? known : {}, (round) =>
      this.rounds.get(round)?.originals.get(report.ue),
    );
    made.originals.set(report.ue, original);
    logged.bytes += original.bytes;
    this.reportRound = made.round;
  }

  private startRound(round: number): LoggedRound {
    const ended = this.current;
    if (ended && ended.round !== ACQUISITION) {
      if (this.passing.length > 0) this.passingBytes += ended.bytes;
      else this.firstBytes += ended.bytes;
    }
    // The round before stays, whatever its size: a differential or tracked report builds on it.
    while (this.passingBytes > this.limits.newest && this.passing.length > 1) {
      const oldest = this.passing.shift() as LoggedRound;
      this.passingBytes -= oldest.bytes;
      this.rounds.delete(oldest.round);
    }
    this.current = { round, entries: [], originals: new Map(), bytes: 0, omitted: 0 };
    this.rounds.set(round, this.current);
    if (this.firstBytes > this.limits.first && round > this.limits.firstThrough) this.passing.push(this.current);
    return this.current;
  }
}
