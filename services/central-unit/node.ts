import { solveCoordinated, solveJoint } from '../../shared/network/coordination/csi-central.js';
import { LinkStore } from '../../shared/network/coordination/link-store.js';
import { Membership } from '../../shared/network/coordination/membership.js';
import { type Setup, setupOf } from '../../shared/network/coordination/setup.js';
import type { Bodies, Message, Precoding, Report } from '../../shared/network/protocol/messages.js';
import type { NodeFactory, NodeLogic } from '../../shared/network/runtime/node.js';
import { schemeOf } from '../../shared/network/schemes/index.js';
import { Lead } from './lead.js';
import { Pacer } from './pacer.js';

/** When one BS has delivered its CSI reports this often, Algorithm 1 runs without those that are missing. */
const PATIENCE = 5;

/** What the central unit keeps for one BS. */
interface Cell {
  store: LinkStore;
  lead: Lead;
  csiReports: readonly Report[];
  /** The newest set of CSI reports, the newest that Algorithm 1 has run on, and the deliveries since it ran. */
  csiSet: number;
  solvedSet: number;
  deliveries: number;
  precoding?: Precoding;
  /** The BS has passed on ECSI since its last precoders. */
  reported: boolean;
  /** The BS gets its precoders in this step. */
  due: boolean;
}

/** The central unit: it gets every report, and answers with precoders. It repeats nothing unasked. */
class CentralUnit implements NodeLogic {
  private readonly members: Membership;
  private readonly cells: Cell[];
  private readonly pacer: Pacer;

  constructor(private readonly setup: Setup) {
    this.members = new Membership(setup);
    this.pacer = new Pacer(setup, this.members);
    this.cells = this.members.stations.map((bs) => ({
      store: new LinkStore(bs, setup, this.members),
      lead: new Lead(setup.roundNs),
      csiReports: [],
      csiSet: 0,
      solvedSet: 0,
      deliveries: 0,
      reported: false,
      due: false,
    }));
  }

  get wakeAtNs(): number | undefined {
    return this.pacer.dueNs;
  }

  step(nowNs: number, messages: readonly Message[]): Message[] {
    const sent: Message[] = [];
    for (const { from, body } of messages) {
      if (body.type === 'presence') this.membersChanged(body);
      if (body.type !== 'forward' || !from) continue;
      if (body.timestamps) this.cells[from.id].lead.heard(body.timestamps, nowNs);
      if (body.csiSet > 0) this.takeCsi(this.cells[from.id], body);
      else sent.push(...this.takeEcsi(from.id, body.reports, nowNs));
    }
    const ecsiIsDue = this.pacer.release(nowNs);
    if (this.csiIsDue()) this.solveCsi();
    else if (ecsiIsDue) sent.push(...this.followEcsi(nowNs));

    const { stations, generation } = this.members;
    const sentNs = this.setup.tracking && nowNs;
    for (const id of stations) {
      const cell = this.cells[id];
      if (!cell.due) continue;
      cell.due = cell.reported = false;
      const { precoding, solvedSet: csiSet } = cell;
      if (precoding)
        sent.push({ to: { role: 'bs', id }, body: { type: 'precoderUpdate', precoding, csiSet, generation, sentNs } });
    }
    return sent;
  }

  private membersChanged(presence: Bodies['presence']): void {
    this.members.update(presence);
    for (const [bs, cell] of this.cells.entries()) {
      cell.csiSet = cell.solvedSet = cell.deliveries = 0;
      cell.store.prune();
      if (this.members.stations.includes(bs)) continue;
      this.cells[bs] = {
        ...cell,
        store: new LinkStore(bs, this.setup, this.members),
        csiReports: [],
        precoding: undefined,
      };
    }
  }

  private takeCsi(cell: Cell, { reports, csiSet, generation }: Bodies['forward']): void {
    if (generation !== this.members.generation) return;
    if (csiSet <= cell.solvedSet) {
      cell.due = true;
    } else {
      cell.csiReports = reports;
      cell.csiSet = csiSet;
      cell.deliveries++;
    }
  }

  /** Returns the requests to resynchronize, which go back through the UEs' BS. */
  private takeEcsi(sender: number, reports: readonly Report[], nowNs: number): Message[] {
    const requests: Message[] = [];
    this.cells[sender].reported = true;
    for (const report of reports) {
      if (report.kind === 'csi') continue;
      this.pacer.heard(report, nowNs);
      for (const bs of this.members.stations) {
        const body = this.cells[bs].store.absorb(report);
        if (body) requests.push({ to: { role: 'bs', id: sender }, body });
      }
    }
    return requests;
  }

  private csiIsDue(): boolean {
    const deliveries = this.members.stations.map((bs) => this.cells[bs].deliveries);
    return deliveries.length > 0 && (Math.min(...deliveries) > 0 || Math.max(...deliveries) >= PATIENCE);
  }

  /** `ecsi-jt` starts from coordinated precoders, since conventional CSI lacks the phases between the BSs. */
  private solveCsi(): void {
    const { setup, members } = this;
    const reports = this.cells.flatMap(({ csiReports }) => csiReports).filter(({ ue }) => members.isServed(ue));
    const solve = setup.joint && !setup.ecsi ? solveJoint : solveCoordinated;
    solve(members.stations, reports, setup).forEach(({ precoding, links }, index) => {
      const cell = this.cells[members.stations[index]];
      if (setup.ecsi) cell.store.seed(links);
      Object.assign(cell, { precoding, solvedSet: cell.csiSet, deliveries: 0, due: true });
    });
  }

  /** Returns the predictions behind the new precoders, for the medium. */
  private followEcsi(nowNs: number): Message[] {
    const { setup, cells } = this;
    for (const cell of cells) cell.due ||= cell.reported;
    const targets = cells.map(({ lead }) => lead.targetRound(nowNs));
    // A BS without UEs passes on no reports.
    const latest = Math.max(...targets.map((round) => round ?? 0));
    const views = cells.map(({ store, precoding }, bs) => ({
      bs,
      store,
      previous: precoding,
      round: targets[bs] ?? latest,
    }));
    const predictions: Message[] = [];
    for (const [bs, decision] of schemeOf(setup).central(views, setup).entries()) {
      if (decision) Object.assign(cells[bs], { precoding: decision.precoding, due: true });
      if (decision?.prediction) predictions.push({ body: { type: 'prediction', ...decision.prediction } });
    }
    return predictions;
  }
}

export const createCentralUnit: NodeFactory = (_id, settings, plugins) => new CentralUnit(setupOf(settings, plugins));
