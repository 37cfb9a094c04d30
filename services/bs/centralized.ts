import { solveCoordinated } from '../../shared/network/coordination/csi-central.js';
import {
  type Body,
  type BodyOf,
  CENTRAL_UNIT,
  type NodeId,
  type Precoding,
  type Report,
  type Timestamps,
} from '../../shared/network/protocol/messages.js';
import { CellPrecoder } from './cell-precoder.js';
import type { CsiCollection } from './csi-collection.js';
import { RetryTimer } from './retry-timer.js';
import type { Coordination, Station } from './station.js';

/** A central unit that is this many rounds overdue counts as away, although it is still attached. */
const SILENT_ROUNDS = 10;

/** The BS passes all reports to the central unit and sends its precoders. While that is away, the BS works alone. */
export class Centralized implements Coordination {
  ready = false;

  private readonly fallback: CellPrecoder;
  private alone = false;
  private central: Precoding | undefined;
  private csiSet = 0;
  /** The CSI reports that the central unit has not yet answered. */
  private unanswered: BodyOf<'forward'> | undefined;
  private readonly timer = new RetryTimer();
  private waitingSinceNs: number | undefined;
  /** ECSI of earlier rounds is not passed on, for the reason given at `CellPrecoder`. */
  private ecsiFromRound = 0;
  private readonly clock: Omit<Timestamps, 'sentNs'> = { round: 0, roundStartNs: 0 };

  constructor(
    private readonly station: Station,
    private readonly csi: CsiCollection,
  ) {
    this.fallback = new CellPrecoder(station);
  }

  get wakeAtNs(): number | undefined {
    return this.timer.dueNs;
  }

  takeEcsi(reports: readonly Report[]): void {
    for (const report of reports) {
      const resync = this.fallback.absorb(report);
      // A UE can follow only one receiver's sum, and that is the central unit's as long as it answers.
      if (resync && this.alone) this.station.send({ role: 'ue', id: report.ue }, resync);
    }
    const current = reports.filter(({ round }) => round >= this.ecsiFromRound);
    const timestamps = this.station.setup.tracking && { sentNs: this.station.nowNs, ...this.clock };
    if (current.length > 0) this.forward({ type: 'forward', reports: current, csiSet: 0, generation: 0, timestamps });
  }

  receive(_from: NodeId, body: Body): void {
    const { members } = this.station;
    if (body.type !== 'precoderUpdate' || !members.hasCentralUnit) return;
    const answersCsi = this.csiSet > 0 && body.generation === members.generation && body.csiSet === this.csiSet;
    if (answersCsi) {
      this.unanswered = undefined;
      this.timer.stop();
    }
    if (body.sentNs !== undefined) this.clock.updateDelayNs = Math.max(this.station.nowNs - body.sentNs, 0);
    this.central = body.precoding;
    this.ready ||= answersCsi;
    this.alone = false;
    this.waitingSinceNs = undefined;
  }

  membersChanged(): void {
    const { members, setup } = this.station;
    if (this.unanswered || (this.ready && !setup.ecsi)) this.csi.repeat();
    this.csiSet = 0;
    this.unanswered = undefined;
    this.timer.stop();
    this.fallback.prune();
    this.alone ||= !members.hasCentralUnit;
  }

  advance(): void {
    const { nowNs, backhaulRetryNs, members } = this.station;
    if (this.csi.hasNews) {
      const reports = this.csi.take();
      if (this.alone) this.solveAlone(reports);
      if (!members.hasCentralUnit) return;
      this.unanswered = { type: 'forward', reports, csiSet: ++this.csiSet, generation: members.generation };
      this.ecsiFromRound = Number.POSITIVE_INFINITY;
      this.timer.start(nowNs, backhaulRetryNs);
      this.forward(this.unanswered);
    }
    const verdict = this.timer.check(nowNs, backhaulRetryNs);
    if (verdict === 'retry' && this.unanswered) this.forward(this.unanswered);
    if (verdict === 'give up') this.goAlone();
  }

  precoding(round: number): Precoding | undefined {
    const { nowNs, backhaulRetryNs, setup } = this.station;
    this.clock.round = round;
    this.clock.roundStartNs = nowNs;
    const overdueNs = nowNs - (this.waitingSinceNs ?? nowNs) - backhaulRetryNs;
    if (overdueNs > SILENT_ROUNDS * setup.roundNs) this.goAlone();
    // Without ECSI to pass on, only the CSI reports can find out that the central unit answers again.
    if (this.unanswered && !setup.ecsi && this.timer.dueNs === undefined) this.timer.start(nowNs, 0);
    if (this.alone || !this.unanswered) this.ecsiFromRound = Math.min(this.ecsiFromRound, round);
    return (this.alone ? this.fallback.next(round) : undefined) ?? this.central;
  }

  private forward(message: BodyOf<'forward'>): void {
    if (!this.station.members.hasCentralUnit) return;
    this.waitingSinceNs ??= this.station.nowNs;
    this.station.send(CENTRAL_UNIT, message);
  }

  private goAlone(): void {
    if (!this.alone && this.unanswered) this.solveAlone(this.unanswered.reports);
    this.alone = true;
  }

  private solveAlone(reports: readonly Report[]): void {
    const { id, setup } = this.station;
    const own = reports.filter(({ ue }) => setup.serving[ue] === id);
    this.fallback.adopt(solveCoordinated([id], own, setup)[0]);
    this.ready = true;
  }
}
