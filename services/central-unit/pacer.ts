import type { Membership } from '../../shared/network/coordination/membership.js';
import { ACQUISITION, type Report } from '../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../shared/network/protocol/settings.js';

/**
 * Tells the central unit when to act on ECSI. Answering each BS's message by itself would send every BS several sets of
 * precoders a round. So it waits until a round's reports are all there, but no longer than twice the spread that it has
 * seen in their arrival, and never longer than a round. Where they arrive together, a loss thus delays nothing.
 */
export class Pacer {
  /** For each UE, the round of its newest report. */
  private readonly rounds: number[];
  /** The newest round of any report, and when the first of that round arrived. */
  private front = { round: ACQUISITION, arrivalNs: 0 };
  private waitNs = 0;
  private waitingSinceNs: number | undefined;

  constructor(
    private readonly settings: RunSettings,
    private readonly members: Membership,
  ) {
    this.rounds = new Array<number>(settings.ueCount).fill(ACQUISITION);
  }

  get dueNs(): number | undefined {
    return this.waitingSinceNs === undefined ? undefined : this.waitingSinceNs + this.waitNs;
  }

  heard({ ue, round }: Report, nowNs: number): void {
    const { roundNs } = this.settings;
    this.rounds[ue] = round;
    this.waitingSinceNs ??= nowNs;
    if (round > this.front.round) this.front = { round, arrivalNs: nowNs };
    if (nowNs === this.front.arrivalNs) return;
    const spreadNs = round < this.front.round ? roundNs : nowNs - this.front.arrivalNs;
    this.waitNs = Math.min(Math.max(this.waitNs, 2 * spreadNs), roundNs);
  }

  /** True once for the reports heard so far. */
  release(nowNs: number): boolean {
    const { dueNs, front, members } = this;
    if (dueNs === undefined) return false;
    if (nowNs < dueNs && this.rounds.some((round, ue) => round < front.round && members.isServed(ue))) return false;
    this.waitingSinceNs = undefined;
    return true;
  }
}
