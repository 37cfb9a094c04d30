import type { Body, NodeId, Precoding, Report } from '../../shared/network/protocol/messages.js';
import { CellPrecoder } from './cell-precoder.js';
import type { CsiCollection } from './csi-collection.js';
import { Iteration, linkFor } from './iteration.js';
import type { Coordination, Station } from './station.js';

/** A peer is told so many times that a UE no longer reports its link, in case some of those messages are lost. */
const WITHDRAWALS = 4;

/** The BS makes its own precoders, and passes each report on to the BS that it concerns. */
export class Distributed implements Coordination {
  ready = false;

  private readonly precoder: CellPrecoder;
  private iteration: Iteration;
  /** Algorithm 1 has left out a silent peer, and no ECSI will make up for that. */
  private incomplete = false;
  /** By UE and peer: how many more withdrawals the peer gets once the UE stops reporting it. */
  private readonly withdrawals: number[][] = [];

  constructor(
    private readonly station: Station,
    private readonly csi: CsiCollection,
  ) {
    this.precoder = new CellPrecoder(station);
    this.iteration = this.newIteration();
  }

  get wakeAtNs(): number | undefined {
    return this.iteration.wakeAtNs;
  }

  takeEcsi(reports: readonly Report[]): void {
    const { id, members, setup } = this.station;
    for (const report of reports) this.absorb(report, { role: 'ue', id: report.ue });
    if (setup.interferers === 0) return;
    const covered = reports.map(({ links }) => links.map(({ bs }) => bs));
    for (const peer of members.stations) {
      if (peer === id) continue;
      const passed = reports
        .map((report, index) => linkFor(peer, report, covered[index]))
        .filter((report) => this.concerns(peer, report));
      if (passed.length === 0) continue;
      this.station.send({ role: 'bs', id: peer }, { type: 'forward', reports: passed, csiSet: 0, generation: 0 });
    }
  }

  receive(from: NodeId, body: Body): void {
    if (body.type === 'forward') {
      for (const report of body.reports) if (report.kind !== 'csi') this.absorb(report, from);
    } else if (body.type === 'iteration' || body.type === 'iterationQuery' || body.type === 'iterationPending') {
      this.iteration.receive(from.id, body);
    }
  }

  membersChanged(): void {
    if (this.iteration.running || (this.ready && !this.station.setup.ecsi)) this.csi.repeat();
    this.iteration = this.newIteration();
    this.precoder.prune();
  }

  advance(): void {
    this.iteration.advance();
  }

  precoding(round: number): Precoding | undefined {
    if (this.incomplete && !this.iteration.running) this.csi.repeat();
    return this.precoder.next(round);
  }

  private newIteration(): Iteration {
    return new Iteration(this.station, this.csi, (solution, withAllPeers) => {
      this.precoder.adopt(solution);
      this.ready = true;
      this.incomplete = !withAllPeers && !this.station.setup.ecsi;
      // Algorithm 1 may have left a peer with a link that the ECSI reports do not cover.
      for (const { ue, coveredBs } of solution.reported) for (const peer of coveredBs) this.owe(ue, peer, WITHDRAWALS);
    });
  }

  private absorb(report: Report, from: NodeId): void {
    const resync = this.precoder.absorb(report);
    if (resync) this.station.send(from, resync);
  }

  /** Whether a peer needs this part of a report: for its link, or to learn that the link is void. */
  private concerns(peer: number, { ue, links }: Report): boolean {
    const left = this.withdrawals[ue]?.[peer] ?? 0;
    if (links.length === 0 && left === 0) return false;
    this.owe(ue, peer, links.length > 0 ? WITHDRAWALS : left - 1);
    return true;
  }

  private owe(ue: number, peer: number, withdrawals: number): void {
    this.withdrawals[ue] ??= [];
    this.withdrawals[ue][peer] = withdrawals;
  }
}
