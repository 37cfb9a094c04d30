import { messageOf } from '../../../shared/errors.js';
import type { RunResult } from '../../../shared/files/result/types.js';
import { type Envelope, type Interface, type NodeId, nodeName } from '../../../shared/network/protocol/messages.js';
import { validateMessage } from '../../../shared/network/protocol/validate/index.js';
import { computingAllowanceMs, UNANSWERED_BEATS } from '../../../shared/network/transport/limits.js';
import type { Engine } from '../engine/engine.js';
import type { Peer } from '../nodes/peer.js';
import type { Driver, Stage } from './driver.js';
import { Seat } from './seat.js';
import { VirtualDriver } from './virtual-driver.js';
import { WallDriver } from './wall-driver.js';

export interface ExecutionOptions {
  /** `Envelope.run`. */
  number: number;
  /** One for each of the engine's nodes. */
  peers: readonly Peer[];
  heartbeatMs: number;
  /** How long a run without any BS, or without any UE, waits for one. */
  rejoinBeats: number;
  drop(peer: Peer, reason: string, retry: boolean): void;
  mayStartRound(): boolean;
  /** Called once, with the cause if the run has failed. */
  onEnd(error?: string): void;
}

/** A run under way: an engine, and the peers that play its nodes. */
export class Execution implements Stage {
  readonly allowanceMs: number;
  deserted = false;

  /** Who holds each place now. The engine learns of a change later, and `told` follows it. */
  private readonly seats = new Map<string, Seat>();
  private readonly told = new Map<string, Seat>();
  private readonly driver: Driver;
  private desertedBeats = 0;
  private lastLoss = '';
  private ended = false;

  constructor(
    readonly engine: Engine,
    private readonly options: ExecutionOptions,
  ) {
    this.allowanceMs = computingAllowanceMs(engine.settings);
    for (const peer of options.peers) this.told.set(peer.name, this.seat(peer));
    this.driver = engine.scenario.timing.clock === 'wall' ? new WallDriver(this) : new VirtualDriver(this);
  }

  get missing(): NodeId[] {
    return this.engine.nodes.filter((node) => this.seats.get(nodeName(node))?.vacated);
  }

  seatOf(node: NodeId): Seat {
    return this.told.get(nodeName(node)) as Seat;
  }

  mayStartRound(): boolean {
    return this.allScored || this.options.mayStartRound();
  }

  proceed(): void {
    if (this.ended) return;
    try {
      this.driver.proceed();
    } catch (error) {
      this.end(messageOf(error));
    }
    if (this.engine.finished) this.end(this.deserted ? this.desertion() : undefined);
  }

  /** Returns false for a frame that is no part of this run. Throws a ProtocolError for rubbish. */
  receive(peer: Peer, envelope: Envelope, socket: Interface, bytes: number): boolean {
    const seat = this.seats.get(peer.name);
    if (this.ended || seat?.peer !== peer || envelope.run !== this.options.number) return false;
    validateMessage(peer.node, envelope, this.engine.settings, this.engine.round);
    seat.count(envelope, socket, bytes);
    this.driver.take(seat, envelope);
    this.proceed();
    return true;
  }

  /** Returns whether the run was short of this node. */
  rejoin(peer: Peer): boolean {
    if (this.ended || !this.seats.has(peer.name)) return false;
    const seat = this.seat(peer);
    this.driver.defer((nowNs) => {
      this.told.set(peer.name, seat);
      this.engine.nodeRegained(peer.node, nowNs);
    });
    this.rosterChanged();
    return true;
  }

  /** Returns whether the peer was part of the run. */
  lose(peer: Peer, reason: string): boolean {
    const seat = this.seats.get(peer.name);
    if (this.ended || seat?.peer !== peer) return false;
    seat.vacated = true;
    this.lastLoss = `${peer.name}: ${reason}`;
    this.driver.defer((nowNs) => this.engine.nodeLost(peer.node, reason, nowNs));
    this.rosterChanged();
    return true;
  }

  /** Call it once a heartbeat. */
  beat(paused: boolean): void {
    const { heartbeatMs, rejoinBeats, drop } = this.options;
    for (const seat of this.seats.values()) {
      const beats = seat.beat();
      if (beats < UNANSWERED_BEATS + this.allowanceMs / heartbeatMs) continue;
      drop(seat.peer, `It answers pings, but has not finished its step in ${(beats * heartbeatMs) / 1e3} s.`, true);
    }
    this.desertedBeats = this.deserted && !paused ? this.desertedBeats + 1 : 0;
    if (this.desertedBeats > rejoinBeats) this.end(this.desertion());
  }

  /** Ends the run early. It keeps its rounds, unless nobody was left to play them. */
  stop(): void {
    this.engine.stop();
    this.proceed();
  }

  end(error?: string): void {
    if (this.ended) return;
    this.ended = true;
    this.driver.close();
    for (const seat of this.seats.values()) seat.release();
    this.options.onEnd(error);
  }

  result(): RunResult {
    return this.engine.result([...this.seats.values()].map(({ peer }) => peer.info));
  }

  private get allScored(): boolean {
    return this.engine.ledger.rounds.length > this.engine.scenario.rounds;
  }

  private seat(peer: Peer): Seat {
    const { number, drop } = this.options;
    const seat = new Seat(peer, number, (reason, retry) => queueMicrotask(() => drop(peer, reason, retry)));
    this.seats.set(peer.name, seat);
    return seat;
  }

  private hasNo(role: 'bs' | 'ue'): boolean {
    return ![...this.seats.values()].some(({ peer, vacated }) => peer.node.role === role && !vacated);
  }

  private rosterChanged(): void {
    this.deserted = !this.allScored && (this.hasNo('bs') || this.hasNo('ue'));
    this.proceed();
  }

  private desertion(): string {
    return `Every ${this.hasNo('bs') ? 'BS' : 'UE'} was lost, and none came back. The last loss was ${this.lastLoss}`;
  }
}
