// Algorithm 1 between the BSs. A run of it is an epoch. In each step every BS sends one message to every peer, and
// moves on when it has theirs: step 0 carries the reports, and each later step the shares of one iteration.
import { CsiCell } from '../../shared/network/coordination/csi-cell.js';
import { combinersFrom } from '../../shared/network/coordination/virtual.js';
import type { Body, BodyOf, IterationId, Report, Share } from '../../shared/network/protocol/messages.js';
import type { CsiCollection } from './csi-collection.js';
import { RetryTimer } from './retry-timer.js';
import type { Station } from './station.js';

type Step = BodyOf<'iteration'>;

/** Messages by step and peer. */
type Transcript = (Step | undefined)[][];

interface Run {
  step: number;
  reports: readonly Report[];
  cell?: CsiCell;
  shares: readonly Share[];
  /** The peers that are still waited for. One that stays silent is left out for the rest of the epoch. */
  peers: number[];
}

/** The part of a report that concerns one BS: nothing, if it has no link from it. */
export function linkFor(bs: number, report: Report, coveredBs: readonly number[]): Report {
  const { ue, round, kind, links, streams } = report;
  const own = links.filter((link) => link.bs === bs);
  return own.length > 0 ? { ...report, links: own, coveredBs } : { ue, round, kind, links: own, coveredBs, streams };
}

function note(transcripts: Map<number, Transcript>, peer: number, message: Step): void {
  const { epoch, step } = message.id;
  const transcript = transcripts.get(epoch) ?? [];
  transcripts.set(epoch, transcript);
  transcript[step] ??= [];
  transcript[step][peer] = message;
}

/** One BS's side of the exchange, for as long as the same nodes are present. */
export class Iteration {
  private readonly generation: number;
  private readonly peers: number[];
  private epoch = 0;
  private highestEpoch = 0;
  private run: Run | undefined;
  private readonly received = new Map<number, Transcript>();
  private readonly sent = new Map<number, Transcript>();
  private readonly timers: RetryTimer[] = [];

  constructor(
    private readonly station: Station,
    private readonly csi: CsiCollection,
    private readonly finish: (solution: CsiCell, withAllPeers: boolean) => void,
  ) {
    const { id, members, setup } = station;
    this.generation = members.generation;
    this.peers = setup.interferers > 0 ? members.stations.filter((bs) => bs !== id) : [];
    for (const peer of this.peers) this.timers[peer] = new RetryTimer();
  }

  get running(): boolean {
    return this.run !== undefined;
  }

  get wakeAtNs(): number | undefined {
    let dueNs = Number.POSITIVE_INFINITY;
    for (const peer of this.run?.peers ?? []) dueNs = Math.min(dueNs, this.timers[peer].dueNs ?? dueNs);
    return Number.isFinite(dueNs) ? dueNs : undefined;
  }

  receive(peer: number, body: Step | BodyOf<'iterationQuery'> | BodyOf<'iterationPending'>): void {
    const { id } = body;
    if (id.generation !== this.generation || !this.timers[peer]) return;
    this.highestEpoch = Math.max(this.highestEpoch, id.epoch);
    if (body.type === 'iterationQuery') this.send(peer, this.answer(peer, id));
    else if (body.type === 'iteration' && id.epoch >= this.epoch) note(this.received, peer, body);
    else if (id.epoch === this.epoch && id.step === this.run?.step) this.waitFor(peer);
  }

  advance(): void {
    // The peers have left this BS behind, and no longer keep the messages that it lacks.
    if (this.highestEpoch > this.epoch + 1) this.run = undefined;
    for (;;) {
      const invited = this.highestEpoch > this.epoch && !this.csi.waiting;
      if (!this.run && (this.csi.hasNews || invited)) this.begin();
      if (!this.run || !this.hasWholeStep(this.run)) return;
      this.completeStep(this.run);
    }
  }

  private answer(peer: number, id: IterationId): Body {
    const again = this.sent.get(id.epoch)?.[id.step]?.[peer];
    if (again) return again;
    const toCome = id.epoch > this.epoch || (id.epoch === this.epoch && this.running);
    return toCome ? { type: 'iterationPending', id } : { type: 'iteration', id, reports: [], shares: [] };
  }

  private begin(): void {
    this.epoch = Math.max(this.epoch + 1, this.highestEpoch);
    for (const epoch of this.received.keys()) if (epoch < this.epoch) this.received.delete(epoch);
    for (const epoch of this.sent.keys()) if (epoch < this.epoch - 1) this.sent.delete(epoch);
    const reports = this.csi.take();
    this.run = { step: 0, reports, shares: [], peers: this.peers };
    this.broadcast(0, (peer) => ({
      reports: reports.map((report) => linkFor(peer, report, report.coveredBs)).filter(({ links }) => links.length > 0),
      shares: [],
    }));
  }

  /** Asks again for what is overdue, and leaves out the peers that never answer. */
  private hasWholeStep(run: Run): boolean {
    const { nowNs, backhaulRetryNs } = this.station;
    const messages = this.received.get(this.epoch)?.[run.step];
    let whole = true;
    for (const peer of run.peers) {
      if (messages?.[peer]) {
        this.timers[peer].stop();
        continue;
      }
      const verdict = this.timers[peer].check(nowNs, backhaulRetryNs);
      if (verdict === 'retry') this.send(peer, { type: 'iterationQuery', id: this.idOf(run.step) });
      if (verdict === 'give up') run.peers = run.peers.filter((other) => other !== peer);
      else whole = false;
    }
    return whole;
  }

  private completeStep(run: Run): void {
    const { id, setup, members } = this.station;
    const messages = this.received.get(this.epoch)?.[run.step] ?? [];
    if (run.cell) {
      const shares = members.stations.map((bs) => (bs === id ? run.shares : (messages[bs]?.shares ?? [])));
      run.cell.improve(combinersFrom(shares, setup));
    } else {
      const forwarded = messages.flatMap((message) => message?.reports ?? []);
      run.cell = new CsiCell(id, [...forwarded, ...run.reports], setup);
    }
    const { cell } = run;
    if (++run.step === setup.csiIterations) {
      this.run = undefined;
      this.finish(cell, run.peers.length === this.peers.length);
      return;
    }
    const shares = cell.shares();
    run.shares = shares;
    this.broadcast(run.step, (peer) => ({
      reports: [],
      shares: shares.filter((_, index) => cell.reported[index].coveredBs.includes(peer)),
    }));
  }

  private broadcast(step: number, contentFor: (peer: number) => Pick<Step, 'reports' | 'shares'>): void {
    const id = this.idOf(step);
    for (const peer of this.peers) {
      const { reports, shares } = contentFor(peer);
      const message: Step = { type: 'iteration', id, reports, shares };
      note(this.sent, peer, message);
      this.send(peer, message);
      this.waitFor(peer);
    }
  }

  private waitFor(peer: number): void {
    this.timers[peer].start(this.station.nowNs, this.station.backhaulRetryNs);
  }

  private idOf(step: number): IterationId {
    return { generation: this.generation, epoch: this.epoch, step };
  }

  private send(peer: number, body: Body): void {
    this.station.send({ role: 'bs', id: peer }, body);
  }
}
