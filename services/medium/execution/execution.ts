import { messageOf } from '../../../shared/errors.js';
import type { RunObserver } from '../../../shared/files/result/observer.js';
import type { RunResult } from '../../../shared/files/result/types.js';
import { usedPlugins } from '../../../shared/files/scenario/plugin-names.js';
import type { PreparedScenario } from '../../../shared/files/scenario/schema/types.js';
import { decodeEnvelope } from '../../../shared/network/protocol/codec.js';
import { restored } from '../../../shared/network/protocol/implied-pilots.js';
import { type Interface, type NodeId, nodeName } from '../../../shared/network/protocol/messages.js';
import { validateMessage } from '../../../shared/network/protocol/validate/index.js';
import { pluginLimits } from '../../../shared/network/runtime/plugin-limits.js';
import { computingAllowanceMs, UNANSWERED_BEATS } from '../../../shared/network/transport/limits.js';
import type { Change } from '../engine/changes.js';
import { Engine } from '../engine/engine.js';
import { pluginsCalledBy } from '../nodes/plugins.js';
import { digestOf } from './digest.js';
import type { Driver, Stage } from './driver.js';
import { Recording } from './recording.js';
import { Seat } from './seat.js';
import { checkStray, type Listener, type Player, type Playing, type Setup } from './types.js';
import { VirtualDriver } from './virtual-driver.js';
import { WallDriver } from './wall/driver.js';

const MAX_FAILURE_LENGTH = 20_000;

/** A run under way: an engine, and the peers that play its nodes. */
export class Execution implements Playing<Player>, Stage {
  readonly engine: Engine;
  readonly allowanceMs: number;
  deserted = false;
  ended = false;

  /** Who holds each place now. The engine learns of a change later, and `told` follows it. */
  private readonly seats = new Map<string, Seat>();
  private readonly told = new Map<string, Seat>();
  private readonly recording: Recording | undefined;
  private readonly driver: Driver;
  /** A first value that is a whole number would have V8 discard this class's code at the first infinite one. */
  private allowedRounds = Number.NEGATIVE_INFINITY;
  private desertedBeats = 0;
  private lastLoss = '';

  /** `players` has one for each node of the scenario. */
  constructor(
    private readonly prepared: PreparedScenario,
    players: readonly Player[],
    private readonly setup: Setup,
    private readonly listener: Listener,
  ) {
    for (const player of players) this.told.set(player.name, this.seat(player));
    this.recording = setup.capture && new Recording(setup.capture.path, prepared.scenario, setup.capture.limitMb);
    try {
      this.engine = new Engine(prepared, { ...this.observer(), rehearsal: setup.rehearsal });
    } catch (error) {
      this.recording?.abandon('The run failed.');
      throw error;
    }
    // A node must get the time to say that its plug-in hangs.
    const limits = usedPlugins(prepared).length > 0 ? pluginLimits() : { loadS: 0, callS: 0 };
    this.allowanceMs = computingAllowanceMs(this.engine.settings) + 1e3 * (limits.loadS + limits.callS);
    this.driver =
      prepared.scenario.timing.clock === 'wall'
        ? new WallDriver(this, setup.hurried === true)
        : new VirtualDriver(this);
  }

  get round(): number {
    return this.engine.round;
  }

  get captureCut(): string | undefined {
    return this.recording?.cut;
  }

  seatOf(node: NodeId): Seat {
    return this.told.get(nodeName(node)) as Seat;
  }

  mayStartRound(): boolean {
    const may = this.allScored || this.engine.ledger.rounds.length < this.allowedRounds;
    if (!may) this.listener.onPause();
    return may;
  }

  allow(rounds: number): void {
    this.allowedRounds = rounds;
    this.proceed();
  }

  proceed(): void {
    if (this.ended) return;
    try {
      this.driver.proceed();
    } catch (error) {
      this.end(messageOf(error));
    }
    // The wall clock waits for nobody, but a plug-in that is still at work may yet fail.
    if (!this.engine.finished || [...this.seats.values()].some((seat) => this.pluginAtWork(seat))) return;
    this.end(this.deserted ? this.desertion() : undefined);
  }

  receive(player: Player, frame: Uint8Array, socket: Interface): void {
    const envelope = decodeEnvelope(frame);
    const seat = this.seats.get(player.name);
    if (this.ended || seat?.peer !== player || envelope.run !== this.setup.number) {
      checkStray(player, envelope);
      return;
    }
    validateMessage(player.node, envelope, this.engine.settings, this.engine.round);
    seat.count(envelope, socket, frame.length);
    const { body } = envelope;
    if (body.type === 'stepDone' && body.failure) {
      this.end(`At ${player.name}: ${body.failure.slice(0, MAX_FAILURE_LENGTH)}`, true);
      return;
    }
    if (body.type === 'transmission') envelope.body = restored(body, this.engine.settings);
    this.driver.take(seat, envelope);
    this.proceed();
  }

  rejoin(player: Player): void {
    const seat = this.seat(player);
    this.driver.defer((nowNs) => {
      this.told.set(player.name, seat);
      this.engine.nodeRegained(player.node, nowNs);
    });
    this.rosterChanged();
  }

  lose({ node, name }: Player, reason: string): void {
    const seat = this.seats.get(name) as Seat;
    const suspect = this.pluginAtWork(seat);
    seat.vacated = true;
    if (suspect) {
      this.end(`${name} was lost in a step in which it may have called the plug-in ${suspect}. ${reason}`, true);
      return;
    }
    this.lastLoss = `${name}: ${reason}`;
    this.driver.defer((nowNs) => this.engine.nodeLost(node, reason, nowNs));
    this.rosterChanged();
  }

  beat(paused: boolean): void {
    const { heartbeatMs, rejoinBeats } = this.setup;
    for (const seat of this.seats.values()) {
      const beats = seat.beat();
      if (beats < UNANSWERED_BEATS + this.allowanceMs / heartbeatMs) continue;
      const reason = `It answers pings, but has not finished its step in ${(beats * heartbeatMs) / 1e3} s.`;
      this.listener.drop(seat.peer, reason, true);
    }
    this.desertedBeats = this.deserted && !paused ? this.desertedBeats + 1 : 0;
    if (this.desertedBeats > rejoinBeats) this.end(this.desertion());
  }

  async change(change: Change): Promise<number | undefined> {
    const { engine } = this;
    return this.ended || engine.round >= engine.scenario.rounds ? undefined : engine.change(change);
  }

  flushCapture(): void {
    this.recording?.flush();
  }

  stop(cause?: string): void {
    if (this.ended) return;
    this.engine.stop();
    this.end(cause ?? (this.deserted ? this.desertion() : undefined));
  }

  result(): RunResult {
    return this.engine.result([...this.seats.values()].map(({ peer }) => peer.info));
  }

  private get allScored(): boolean {
    return this.engine.ledger.rounds.length > this.engine.scenario.rounds;
  }

  private observer(): RunObserver {
    const { recording, listener } = this;
    const { onMessage, onDigest, onRound, onEvent, onSnapshot } = listener;
    const onEach: RunObserver['onMessage'] = (record) => {
      recording?.addMessage(record);
      onMessage?.(record);
      onDigest?.(digestOf(record, () => this.engine.settings));
    };
    return {
      onMessage: recording || onMessage || onDigest ? onEach : undefined,
      onRound: (round) => {
        recording?.addRound(round, this.allScored);
        onRound?.(round);
      },
      onEvent,
      onSnapshot,
    };
  }

  private pluginAtWork({ owesAnswer, peer }: Seat): string | undefined {
    return owesAnswer ? pluginsCalledBy(peer.node.role, this.prepared)[0]?.name : undefined;
  }

  private end(error?: string, inPlugin?: true): void {
    if (this.ended) return;
    this.ended = true;
    this.driver.close();
    if (error === undefined) this.recording?.close(this.engine.scenario);
    else this.recording?.abandon('The run failed.');
    this.listener.onEnd(error, inPlugin);
  }

  private seat(player: Player): Seat {
    const evict = (reason: string, retry: boolean): void =>
      queueMicrotask(() => this.listener.drop(player, reason, retry));
    const seat = new Seat(player, this.setup.number, evict);
    this.seats.set(player.name, seat);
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
