import type { Timestamps } from '../../shared/network/protocol/messages.js';

/** The median of so many delays follows a change within three rounds, and is little moved by jitter. */
const DELAYS = 5;

/** Works out in which round one BS will use precoders that are sent now. Nobody tells the central unit the latency. */
export class Lead {
  private stamps: Timestamps | undefined;
  private delaysNs: number[] = [];

  constructor(private readonly roundNs: number) {}

  /** Until the BS has timed an answer, the way back counts as long as the way here. */
  heard(stamps: Timestamps, nowNs: number): void {
    this.stamps = stamps;
    this.delaysNs = [...this.delaysNs.slice(1 - DELAYS), stamps.updateDelayNs ?? Math.max(nowNs - stamps.sentNs, 0)];
  }

  /** A round uses what arrives up to its very start. Undefined before the BS has passed on any report. */
  targetRound(nowNs: number): number | undefined {
    const { stamps, delaysNs, roundNs } = this;
    if (!stamps) return undefined;
    const arrivalNs = nowNs + delaysNs.toSorted((a, b) => a - b)[(delaysNs.length - 1) >> 1];
    return stamps.round + Math.max(1, Math.ceil((arrivalNs - stamps.roundStartNs) / roundNs));
  }
}
