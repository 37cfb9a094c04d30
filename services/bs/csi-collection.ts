import { linkFormat } from '../../shared/network/protocol/formats.js';
import type { Bodies, Report } from '../../shared/network/protocol/messages.js';
import { blockOf, stackBlocks } from '../../shared/numeric/linalg/index.js';
import { estimateFromSrs } from '../../shared/radio/pilots/index.js';
import { RetryTimer } from './retry-timer.js';
import type { Station } from './station.js';

/** Gathers what Algorithm 1 needs from a BS: its UEs' newest CSI reports, or what it measured from uplink pilots. */
export class CsiCollection {
  /** There is a set of reports that Algorithm 1 has not been given. */
  hasNews = false;

  private readonly ownUes: number[];
  private readonly newest = new Map<number, Report>();
  /** The rounds whose reports are still awaited, oldest first. */
  private awaited: number[] = [];
  private readonly timer = new RetryTimer();
  /** The round whose reports the BS has stopped waiting for. */
  private abandoned: number | undefined;

  constructor(private readonly station: Station) {
    const { serving } = station.setup;
    this.ownUes = [...serving.keys()].filter((ue) => serving[ue] === station.id);
  }

  get waiting(): boolean {
    return this.awaited.length > 0;
  }

  get wakeAtNs(): number | undefined {
    return this.timer.dueNs;
  }

  /** The UEs will report CSI, or send pilots, in this round. */
  expect(round: number): void {
    const { nowNs, setup } = this.station;
    if (!this.waiting && !setup.srs) this.timer.start(nowNs, setup.uplinkRetryNs);
    this.awaited.push(round);
  }

  /** Call it once a round. A UE has no stream without its CSI report, so the BS never stops asking for one. */
  remind(): void {
    if (this.abandoned !== undefined && !this.waiting) this.request(this.abandoned);
  }

  add(report: Report): void {
    if (report.round <= (this.newest.get(report.ue)?.round ?? Number.NEGATIVE_INFINITY)) return;
    this.newest.set(report.ue, { ...report, coveredBs: report.links.map(({ bs }) => bs) });
    // It has come after the BS gave up on it.
    if (!this.waiting) this.hasNews = true;
  }

  /** A BS cannot tell which UEs hear it best, so it measures them all if the scheme coordinates. */
  measure({ round, srs }: Bodies['soundingReception']): void {
    const { id, setup } = this.station;
    const { subbands, ueAntennas, uePowerW, panel } = setup;
    const { codebook } = linkFormat(setup, { kind: 'csi' });
    const coordinated = setup.interferers > 0;
    const coveredBs = coordinated ? Array.from({ length: setup.bsCount }, (_, bs) => bs) : [id];
    for (const ue of coordinated ? srs.keys() : this.ownUes) {
      const { payload } = codebook.pack(
        stackBlocks(subbands, (f) => estimateFromSrs(blockOf(srs[ue], f, subbands), ueAntennas, uePowerW, panel)),
      );
      this.newest.set(ue, { ue, round, kind: 'csi', links: [{ bs: id, payload, state: 0, base: 0 }], coveredBs });
    }
    this.awaited = [];
    this.hasNews = true;
  }

  /** Closes the rounds that are complete, and asks again for reports that are overdue. */
  advance(): void {
    const { nowNs, setup } = this.station;
    if (!this.waiting || setup.srs) return;
    const open = this.awaited.filter((round) => this.missing(round).length > 0);
    if (open.length < this.awaited.length) {
      this.awaited = open;
      this.hasNews = true;
      if (this.waiting) this.timer.start(nowNs, setup.uplinkRetryNs);
      else this.timer.stop();
    }
    const verdict = this.timer.check(nowNs, setup.uplinkRetryNs);
    if (verdict === 'retry') {
      this.request(this.awaited[0]);
    } else if (verdict === 'give up') {
      this.abandoned = this.awaited[0];
      this.awaited = [];
      this.hasNews = true;
    }
  }

  /** Asks for Algorithm 1 on the reports at hand, unless new ones are on their way. */
  repeat(): void {
    if (!this.waiting) this.hasNews = true;
  }

  /** The newest report of each UE that is served, ascending. They are no news from here on. */
  take(): Report[] {
    this.hasNews = false;
    const { members } = this.station;
    return [...this.newest.values()].filter(({ ue }) => members.isServed(ue)).sort((a, b) => a.ue - b.ue);
  }

  private request(round: number): void {
    for (const id of this.missing(round)) this.station.send({ role: 'ue', id }, { type: 'reportRequest', round });
  }

  private missing(round: number): number[] {
    const hasReported = (ue: number): boolean => (this.newest.get(ue)?.round ?? round - 1) >= round;
    return this.ownUes.filter((ue) => this.station.members.isServed(ue) && !hasReported(ue));
  }
}
