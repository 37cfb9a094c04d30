import type { EngineOptions, RoundSnapshot } from '../../../shared/files/result/observer.js';
import { type NodeInfo, RESULT_FORMAT_VERSION, type RunResult } from '../../../shared/files/result/types.js';
import { usedPlugins } from '../../../shared/files/scenario/plugin-names.js';
import type { PreparedScenario, Scenario } from '../../../shared/files/scenario/schema/types.js';
import { linkOf, payloadBits } from '../../../shared/network/protocol/accounting.js';
import { wireSize } from '../../../shared/network/protocol/codec.js';
import {
  ACQUISITION,
  type Body,
  type Message,
  type NodeId,
  nodeName,
} from '../../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../../shared/network/protocol/settings.js';
import { type Delivery, Scheduler } from '../../../shared/network/runtime/scheduler.js';
import { createChannel } from '../../../shared/radio/channel/index.js';
import type { Layout } from '../../../shared/radio/channel/types.js';
import type { PluginId } from '../../../shared/radio/plugins.js';
import type { StreamScores } from '../../../shared/radio/precoding/index.js';
import { nsToMs } from '../../../shared/units.js';
import { Air, type Group } from './air.js';
import { type Change, recordChange } from './changes.js';
import { Ledger } from './ledger.js';
import { Links } from './links.js';
import { backhaulRetryNs, type RoundPlan, roundPlan, runSettings } from './plan.js';
import { Predictions } from './predictions.js';
import { type Absence, Roster } from './roster.js';
import { sinrPercentilesDb, streamRates } from './scores.js';
import { deadlineWarnings, inputWarnings, rankWarnings, runWarnings } from './warnings.js';

export type { Delivery };

const PLANNED = { planned: true } as const;

/**
 * One run, as the medium sees it, free of I/O. A driver takes waves of deliveries from `nextWave`, hands each to its
 * node, and gives the answers to `receive` and `setWake`.
 *
 * Under the virtual clock the driver answers a whole wave, in the wave's order, before it takes the next. Under the
 * wall clock it passes the present time to every method, and gives answers as they come.
 */
export class Engine {
  readonly scenario: Scenario;
  readonly settings: RunSettings;
  readonly layout: Layout | undefined;
  readonly ledger: Ledger;
  /** The round under way. */
  round: number = ACQUISITION;
  finished = false;

  private readonly roster: Roster;
  private readonly scheduler: Scheduler;
  private readonly links: Links;
  private readonly air: Air;
  private readonly predictions = new Predictions();
  private readonly wall: boolean;
  private readonly plugins: PluginId[];
  /** Those that hold from the start. */
  private readonly warnings: string[];
  /** The last round to be scored. */
  private scored: { scores: StreamScores; sent: RoundSnapshot['sent'] } | undefined;
  private acquisitionNs: number | undefined;
  private reacquire = false;
  /** The round's plan, until its signals have crossed the air. */
  private onAir: RoundPlan | undefined;

  constructor(
    prepared: PreparedScenario,
    private readonly options: EngineOptions = {},
  ) {
    this.scenario = structuredClone(prepared.scenario);
    const channel = createChannel(prepared);
    this.settings = runSettings(this.scenario, channel.serving);
    this.layout = channel.layout;
    this.wall = this.scenario.timing.clock === 'wall';
    this.ledger = new Ledger(options, this.settings);
    this.roster = new Roster(this.scenario);
    this.scheduler = new Scheduler(this.nodes, (node) => this.roster.indexOf(node));
    this.links = new Links(this.scenario);
    this.air = new Air(prepared, channel, this.settings);
    this.plugins = usedPlugins(prepared);
    this.warnings = [
      ...(options.warnOfInput === false ? [] : inputWarnings(prepared)),
      ...rankWarnings(this.air.acquisitionSample, this.settings),
    ];
    for (const node of this.nodes) this.tell(node, { type: 'runStart', settings: this.settings });
    this.roster.expect('ready', this.roster.present('bs'));
    this.scheduler.at(0, 'roundStart', () => this.startRound(ACQUISITION));
  }

  /** The nodes that the run needs: the BSs, the UEs and, if it is centralized, the central unit. */
  get nodes(): readonly NodeId[] {
    return this.roster.nodes;
  }

  /** When the next event is due. Under the wall clock there may be none until a node answers. */
  get nextTimeNs(): number | undefined {
    return this.scheduler.nextTimeNs;
  }

  /** Nothing is left to do before the next round starts: the place to pause. */
  get betweenRounds(): boolean {
    return this.scheduler.nextPhase === 'roundStart';
  }

  /**
   * Takes the next instant's events of one priority. Each node occurs at most once, with messages for one of its
   * sockets, and the wave may be empty. Undefined means that the run is over, or that nothing is due by `untilNs`.
   */
  nextWave(untilNs: number = Number.POSITIVE_INFINITY): Delivery[] | undefined {
    if (this.finished) return undefined;
    // In virtual time an empty queue means that no BS will say more, ready or not.
    if (!this.wall && this.nextTimeNs === undefined) this.endAcquisition();
    return this.scheduler.nextWave(untilNs)?.filter(({ node }) => this.roster.isPresent(node));
  }

  /** Takes a message that a node has sent. One from outside this process must have been validated. */
  receive(from: NodeId, { to, body }: Message, nowNs?: number): void {
    if (this.finished || !this.roster.isPresent(from)) return;
    this.scheduler.advance(nowNs);
    this.carry({ from, to, body });
    if (body.type === 'transmission' || body.type === 'sounding') {
      this.air.take(from.id, body);
      if (body.round === this.round) this.roster.heard('signal', from);
    } else if (body.type === 'report') {
      if (body.round === this.round) this.roster.heard('report', from);
    } else if (body.type === 'prediction') {
      this.predictions.take(body);
    } else if (body.type === 'ready') {
      this.roster.heard('ready', from);
    }
    this.proceed();
  }

  setWake(node: NodeId, atNs: number | undefined): void {
    this.scheduler.setWake(node, atNs);
  }

  /** Under the wall clock: nothing is scheduled and no node owes an answer, so no BS will say more, ready or not. */
  idle(nowNs: number): void {
    this.scheduler.advance(nowNs);
    this.endAcquisition();
  }

  /** The run carries on without this node. */
  nodeLost(node: NodeId, detail: string, nowNs?: number): void {
    if (this.finished) return;
    this.scheduler.advance(nowNs);
    this.remove(node, 'lost', detail);
    this.proceed();
  }

  /** A lost node is back, with no memory. The next round acquires the channel anew, which puts it into service. */
  nodeRegained(node: NodeId, nowNs?: number): void {
    if (this.finished) return;
    this.scheduler.advance(nowNs);
    this.restore(node, 'lost');
  }

  /** The change holds from the next round on, which is returned. */
  change(change: Change): number {
    recordChange(this.scenario, change, this.round + 1);
    return this.round + 1;
  }

  /** Ends the run early. The result keeps the rounds so far. */
  stop(): void {
    if (this.finished) return;
    this.ledger.event({ type: 'stopped', ...this.now() });
    this.finish();
  }

  result(nodes: NodeInfo[]): RunResult {
    const { ledger, scored, plugins } = this;
    const { rounds, missedDeadlines, events } = ledger;
    const { rehearsal } = this.options;
    const partial = rounds.length <= this.scenario.rounds;
    const sinrDb = scored && sinrPercentilesDb(scored.scores, scored.sent, this.settings);
    return {
      formatVersion: RESULT_FORMAT_VERSION,
      scenario: this.scenario,
      serving: [...this.settings.serving],
      ...(this.layout && { layout: this.layout }),
      acquisitionMs: nsToMs(this.acquisitionNs ?? this.scheduler.nowNs),
      ...ledger.totals(partial),
      rounds,
      ...(sinrDb && { sinrDb }),
      missedDeadlines,
      ...(rehearsal && { rehearsal }),
      nodes,
      events,
      warnings: [
        ...this.warnings,
        ...runWarnings(ledger, this.settings),
        ...deadlineWarnings(missedDeadlines, this.scenario.timing.slowdown, rehearsal),
      ],
      ...(partial && { partial }),
      ...(plugins.length > 0 && { plugins }),
    };
  }

  private now(): { timeMs: number; round: number } {
    return { timeMs: nsToMs(this.scheduler.nowNs), round: this.round };
  }

  private startNs(round: number): number {
    return round === ACQUISITION ? 0 : (this.acquisitionNs ?? 0) + round * this.settings.roundNs;
  }

  private tell(to: NodeId, body: Body): void {
    if (this.roster.isPresent(to)) this.carry({ to, body });
  }

  /** Puts a message on its link, and on the books. */
  private carry(message: Message): void {
    const { from, to, body } = message;
    const bits = payloadBits(body, this.settings);
    // Nothing can use what is sent in the last round, and no round would count it.
    if (bits > 0 && this.round === this.scenario.rounds) return;
    const link = linkOf(message);
    const sentNs = this.scheduler.nowNs;
    const sized =
      this.options.countWireBytes === false ? link === 'backhaul' && this.links.rateLimited : link !== 'control';
    const wireBytes = sized ? wireSize(message) : 0;
    const { arrivalNs, lost } = this.links.send(message, link, sentNs, this.round, wireBytes);
    const dropped = lost || (to !== undefined && !this.roster.isPresent(to));
    const truth =
      this.options.onMessage && from && body.type === 'report'
        ? this.air.truth(from.id, body.kind, body.streams)
        : undefined;
    this.ledger.count({
      message,
      link,
      round: this.round,
      sentNs,
      arrivalNs,
      dropped,
      payloadBits: bits,
      wireBytes,
      truth,
      predicted: truth && from && this.settings.tracking && this.predictions.of(from.id),
    });
    if (to && !dropped) this.scheduler.deliver(arrivalNs, link, to, message);
  }

  private remove(node: NodeId, why: Absence, detail: string): void {
    const { role, id } = node;
    const wasPresent = this.roster.isPresent(node);
    if (!this.roster.remove(node, why)) return;
    this.ledger.event({ type: 'node-lost', ...this.now(), role, id, detail, ...(why === 'off-air' && PLANNED) });
    if (!wasPresent) return;
    this.scheduler.forget(node);
    this.air.silence(node);
    this.announcePresence();
  }

  private restore(node: NodeId, why: Absence): void {
    if (!this.roster.restore(node, why)) return;
    const { role, id } = node;
    this.ledger.event({ type: 'node-regained', ...this.now(), role, id, ...(why === 'off-air' && PLANNED) });
    if (!this.roster.isPresent(node)) return;
    this.reacquire = true;
    this.scheduler.forget(node);
    this.tell(node, { type: 'runStart', settings: this.settings });
    this.announcePresence();
  }

  private applyChanges(): void {
    for (const { type, detail } of this.links.applyChanges(this.round)) {
      this.ledger.event({ type, ...this.now(), detail });
    }
    for (const { round, node: name, onAir } of this.scenario.nodeChanges ?? []) {
      const node = round === this.round ? this.nodes.find((each) => nodeName(each) === name) : undefined;
      if (node && onAir) this.restore(node, 'off-air');
      else if (node) this.remove(node, 'off-air', 'taken off the air');
    }
  }

  private announcePresence(): void {
    const presence = this.roster.presence();
    for (const node of this.nodes) if (node.role !== 'ue') this.tell(node, presence);
  }

  /** Moves on when the last node that was waited for has answered, or is gone. */
  private proceed(): void {
    const plan = this.onAir;
    if (plan && this.roster.missing('signal') === 0)
      this.scheduler.at(this.scheduler.nowNs, 'air', () => this.propagate(plan));
    if (!plan && this.round === ACQUISITION && this.roster.missing('ready') === 0) this.endAcquisition();
  }

  private endAcquisition(): void {
    if (this.acquisitionNs !== undefined) return;
    this.acquisitionNs = this.scheduler.nowNs;
    this.scheduler.at(this.acquisitionNs, 'roundStart', () => this.startRound(0));
  }

  private startRound(round: number): void {
    if (round !== ACQUISITION) this.closeRound();
    this.round = round;
    this.applyChanges();
    const plan = roundPlan(this.scenario, round, this.reacquire);
    this.reacquire = false;
    this.onAir = plan;
    const senders = [...this.roster.present('bs'), ...(plan.srs ? this.roster.present('ue') : [])];
    const retryNs = backhaulRetryNs({ ...this.scenario, uplink: this.links.uplink }, this.links.worstQuality());
    this.roster.expect('signal', senders);
    for (const node of senders) this.tell(node, { type: 'schedule', ...plan, backhaulRetryNs: retryNs });

    // Under the wall clock the signals have the first half of a round to arrive, and acquisition has no deadline.
    if (!this.wall) this.scheduler.at(this.startNs(round), 'air', () => this.propagate(plan));
    else if (round !== ACQUISITION) {
      this.scheduler.at(this.startNs(round) + Math.floor(this.settings.roundNs / 2), 'air', () => this.propagate(plan));
    }
    this.proceed();
  }

  /** Scores the round, and gives each node what its antennas receive. */
  private propagate(plan: RoundPlan): void {
    if (this.onAir !== plan) return;
    this.onAir = undefined;
    const { round } = plan;
    this.missed('signal');
    this.air.moveTo(round, this.startNs(round));
    this.predictions.use(this.air.sent, round);
    this.roster.expect('report', plan.report && round !== ACQUISITION ? this.roster.present('ue') : []);
    this.reach(plan, this.air.downlink(plan), this.scheduler.nowNs);
  }

  /** The next group of UEs gets its signals. */
  private reach(plan: RoundPlan, groups: Generator<Group, undefined>, timeNs: number): void {
    const group = groups.next().value;
    if (!group) return;
    const { round } = plan;
    if (group.scored) {
      const { scores, snapshot } = group.scored;
      const rates = streamRates(
        scores,
        snapshot.sent,
        (id) => this.roster.isPresent({ role: 'ue', id }),
        this.settings,
      );
      this.scored = { scores, sent: snapshot.sent };
      const errorDb = this.predictions.errorDb((bs, ue) => this.air.truth(ue, 'csi')(bs));
      this.ledger.addRound(round, rates, snapshot.sent, (index) => this.startNs(index), errorDb);
      this.options.onSnapshot?.(snapshot);
    }
    for (const [i, reception] of group.receptions.entries())
      this.tell({ role: 'ue', id: group.firstUe + i }, reception);
    if (!group.last) {
      this.scheduler.at(timeNs, 'moreUes', () => this.reach(plan, groups, timeNs));
      return;
    }
    if (plan.srs) for (const bs of this.roster.present('bs')) this.tell(bs, this.air.uplink(bs.id, round));

    if (round === this.scenario.rounds) this.scheduler.at(this.scheduler.nowNs, 'roundStart', () => this.finish());
    else if (round === ACQUISITION) this.proceed();
    else this.scheduler.at(this.startNs(round + 1), 'roundStart', () => this.startRound(round + 1));
  }

  private missed(what: 'signal' | 'report'): void {
    const late = this.roster.giveUp(what);
    if (this.wall && late.length > 0) this.ledger.deadlineMissed(this.now(), what, late);
  }

  private closeRound(): void {
    this.missed('report');
    this.ledger.closeRound(this.round, nsToMs(this.startNs(this.round)));
  }

  private finish(): void {
    this.ledger.closeRound(this.round, nsToMs(this.startNs(this.round)));
    this.finished = true;
  }
}
