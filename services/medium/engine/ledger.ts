import type { MessageRecord, RunObserver } from '../../../shared/files/result/observer.js';
import type { LinkName, Overhead, RoundResult, RunEvent, Traffic } from '../../../shared/files/result/types.js';
import { ACQUISITION, type NodeId, nodeName, type Precoding } from '../../../shared/network/protocol/messages.js';
import { nsToMs } from '../../../shared/units.js';

const LINKS: readonly LinkName[] = ['uplink', 'downlink', 'backhaul'];

function copyOf(overhead?: Overhead): Overhead {
  const traffic = (link: LinkName): Traffic => ({
    ...(overhead?.[link] ?? { messages: 0, payloadBits: 0, wireBytes: 0, dropped: 0 }),
  });
  return { uplink: traffic('uplink'), downlink: traffic('downlink'), backhaul: traffic('backhaul') };
}

/** The books of a run: what was sent, what each round achieved, and what happened. */
export class Ledger {
  readonly rounds: RoundResult[] = [];
  readonly events: RunEvent[] = [];
  readonly overhead: Overhead = copyOf();
  acquisitionOverhead: Overhead = copyOf();
  missedDeadlines = 0;

  /** The totals when the round under way started, and the payload sent during the round before it. */
  private atRoundStart: Overhead = copyOf();
  private previousBits = { uplink: 0, backhaul: 0 };

  constructor(private readonly observer: RunObserver) {}

  count(record: MessageRecord): void {
    if (record.link !== 'control') {
      const traffic = this.overhead[record.link];
      traffic.messages++;
      traffic.payloadBits += record.payloadBits;
      traffic.wireBytes += record.wireBytes;
      if (record.dropped) traffic.dropped++;
    }
    this.observer.onMessage?.(record);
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
      feedbackBits: this.previousBits.uplink,
      backhaulBits: this.previousBits.backhaul,
      ownCellAgeMs: ageMs('ownCellRound'),
      otherCellAgeMs: ageMs('otherCellRound'),
    };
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
    this.previousBits = { uplink: since('uplink', 'payloadBits'), backhaul: since('backhaul', 'payloadBits') };
    this.atRoundStart = copyOf(this.overhead);
    if (round === ACQUISITION) this.acquisitionOverhead = this.atRoundStart;
  }
}
