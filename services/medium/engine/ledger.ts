import type { MessageRecord, RunObserver } from '../../../shared/files/result/observer.js';
import type {
  LinkName,
  Overhead,
  RoundResult,
  RunEvent,
  RunResult,
  Traffic,
} from '../../../shared/files/result/types.js';
import { pmiBits } from '../../../shared/network/protocol/accounting.js';
import { ACQUISITION, type NodeId, nodeName, type Precoding } from '../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../shared/network/protocol/settings.js';
import { nsToMs } from '../../../shared/units.js';
import { bsPowersW } from './scores.js';

const LINKS: readonly LinkName[] = ['uplink', 'downlink', 'backhaul'];

function overheadOf(count: (link: LinkName, key: keyof Traffic) => number): Overhead {
  const traffic = (link: LinkName): Traffic => ({
    messages: count(link, 'messages'),
    payloadBits: count(link, 'payloadBits'),
    wireBytes: count(link, 'wireBytes'),
    dropped: count(link, 'dropped'),
  });
  return { uplink: traffic('uplink'), downlink: traffic('downlink'), backhaul: traffic('backhaul') };
}

function copyOf(overhead?: Overhead): Overhead {
  return overheadOf((link, key) => overhead?.[link][key] ?? 0);
}

/** What the reports of one round add up to. */
interface Reports {
  pmiBits?: number;
  sgcsSum: number;
  sgcsCount: number;
}

/** The books of a run: what was sent, what each round achieved, and what happened. */
export class Ledger {
  readonly rounds: RoundResult[] = [];
  readonly events: RunEvent[] = [];
  readonly overhead: Overhead = copyOf();
  acquisitionOverhead: Overhead = copyOf();
  missedDeadlines = 0;

  /** The totals when the round under way started, and what was sent during the round before it. */
  private atRoundStart: Overhead = copyOf();
  private previous: Pick<RoundResult, 'feedbackBits' | 'backhaulBits' | 'pmiBits' | 'sgcs'> = {
    feedbackBits: 0,
    backhaulBits: 0,
  };
  private reports: Reports = { sgcsSum: 0, sgcsCount: 0 };
  /** The totals when the last scored round started. */
  private scored: Overhead = copyOf();

  constructor(
    private readonly observer: RunObserver,
    private readonly settings: RunSettings,
  ) {}

  count(record: MessageRecord): void {
    if (record.link !== 'control') {
      const traffic = this.overhead[record.link];
      traffic.messages++;
      traffic.payloadBits += record.payloadBits;
      traffic.wireBytes += record.wireBytes;
      if (record.dropped) traffic.dropped++;
    }
    const { body } = record.message;
    if (body.type === 'report') {
      const { reports } = this;
      const bits = pmiBits(body, this.settings);
      if (bits !== undefined) reports.pmiBits = (reports.pmiBits ?? 0) + bits;
      if (body.sgcs !== undefined && body.round === record.round) {
        reports.sgcsSum += body.sgcs;
        reports.sgcsCount++;
      }
    }
    this.observer.onMessage?.(record);
  }

  /** In a partial result, what was sent after the last scored round's start belongs to no round, and stands apart. */
  totals(partial: boolean): Pick<RunResult, 'acquisitionOverhead' | 'overhead' | 'unscoredOverhead'> {
    const { overhead, acquisitionOverhead, scored } = this;
    if (!partial) return { acquisitionOverhead, overhead };
    return {
      acquisitionOverhead: this.rounds.length > 0 ? acquisitionOverhead : scored,
      overhead: scored,
      unscoredOverhead: overheadOf((link, key) => overhead[link][key] - scored[link][key]),
    };
  }

  event(event: RunEvent): void {
    this.events.push(event);
    this.observer.onEvent?.(event);
  }

  deadlineMissed(when: Pick<RunEvent, 'timeMs' | 'round'>, what: 'signal' | 'report', late: readonly NodeId[]): void {
    this.missedDeadlines += late.length;
    const detail = `no ${what} in time from ${late.map(nodeName).join(', ')}`;
    this.event({ type: 'deadline-missed', ...when, count: late.length, detail });
  }

  addRound(
    round: number,
    streamRates: number[][],
    sent: readonly (Precoding | undefined)[],
    startNs: (round: number) => number,
    predictionErrorDb: number | undefined,
  ): void {
    const ageMs = (key: 'ownCellRound' | 'otherCellRound'): number | null => {
      let oldest = Number.POSITIVE_INFINITY;
      for (const precoding of sent) if (precoding?.streams.length) oldest = Math.min(oldest, precoding[key] ?? oldest);
      return Number.isFinite(oldest) ? nsToMs(startNs(round) - startNs(oldest)) : null;
    };
    let sumRate = 0;
    for (const rates of streamRates) for (const rate of rates) sumRate += rate;
    const result: RoundResult = {
      round,
      timeMs: nsToMs(startNs(round)),
      sumRate,
      streamRates,
      bsPowerW: bsPowersW(sent, this.settings),
      ...this.previous,
      ...(predictionErrorDb !== undefined && { predictionErrorDb }),
      ownCellAgeMs: ageMs('ownCellRound'),
      otherCellAgeMs: ageMs('otherCellRound'),
    };
    this.scored = this.atRoundStart;
    this.rounds.push(result);
    this.observer.onRound?.(result);
  }

  /** Ends the round that started at `timeMs`. Its dropped messages make one event a link. */
  closeRound(round: number, timeMs: number): void {
    const since = (link: LinkName, key: keyof Traffic): number =>
      this.overhead[link][key] - this.atRoundStart[link][key];
    for (const link of LINKS) {
      const count = since(link, 'dropped');
      if (count > 0) this.event({ type: 'messages-dropped', timeMs, round, link, count });
    }
    const { pmiBits: standardBits = 0, sgcsSum, sgcsCount } = this.reports;
    this.previous = {
      feedbackBits: since('uplink', 'payloadBits'),
      backhaulBits: since('backhaul', 'payloadBits'),
      ...(this.settings.codebook && { pmiBits: standardBits }),
      ...(sgcsCount > 0 && { sgcs: sgcsSum / sgcsCount }),
    };
    this.reports = { sgcsSum: 0, sgcsCount: 0 };
    this.atRoundStart = copyOf(this.overhead);
    if (round === ACQUISITION) this.acquisitionOverhead = this.atRoundStart;
  }
}
