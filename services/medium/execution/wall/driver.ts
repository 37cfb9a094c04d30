import { ACQUISITION, type Envelope } from '../../../../shared/network/protocol/messages.js';
import { type Driver, SLICE_MS, type Stage } from '../driver.js';
import type { Seat } from '../seat.js';
import { Alarm } from './alarm.js';
import { Outbox } from './outbox.js';

/** How long a message may wait for others to the same node: in real time, and as a share of a round. */
const GATHER_MS = 2;
const GATHER_ROUNDS = 0.2;

/**
 * Emulated time follows the wall clock, divided by the slowdown, and waits for nobody. What a node sends counts from
 * the moment at which the medium reads it, so real delay on a socket becomes emulated delay.
 */
export class WallDriver implements Driver {
  private readonly nsPerWallMs: number;
  private originMs = performance.now();
  /** Where the clock stands during a pause. */
  private pausedAtNs: number | undefined;
  /** Not 0, since messages leave that time out, and the nodes would compile code for such messages. */
  private hurriedNs = 1;
  /** What has arrived and the engine has not heard yet, oldest first. */
  private readonly inbox: { atNs: number; act: (nowNs: number) => void }[] = [];
  private readonly outbox = new Outbox();
  private readonly gatherMs: number;
  private readonly alarm = new Alarm(() => this.stage.proceed());

  /** A `hurried` clock stands still while any node is at work, and then jumps to the next event. */
  constructor(
    private readonly stage: Stage,
    private readonly hurried: boolean,
  ) {
    const { roundMs, slowdown } = stage.engine.scenario.timing;
    this.nsPerWallMs = 1e6 / slowdown;
    this.gatherMs = hurried ? GATHER_MS : Math.min(GATHER_MS, GATHER_ROUNDS * roundMs * slowdown);
  }

  proceed(): void {
    const { stage, inbox, outbox } = this;
    const { engine } = stage;
    const sliceEndMs = performance.now() + SLICE_MS;
    while (!engine.finished) {
      if (performance.now() > sliceEndMs) {
        outbox.flush(engine.round);
        this.alarm.set(sliceEndMs);
        return;
      }
      const dueNs = engine.nextTimeNs;
      const isDue = dueNs !== undefined && dueNs <= (inbox[0]?.atNs ?? this.nowNs());
      if (isDue && (!engine.betweenRounds || this.passGate(dueNs))) {
        for (const delivery of engine.nextWave(dueNs) ?? [])
          outbox.add(stage.seatOf(delivery.node), delivery, engine.round);
        continue;
      }
      const arrival = inbox.shift();
      if (arrival) {
        arrival.act(arrival.atNs);
        continue;
      }
      const dueMs = this.wallTimeOf(dueNs);
      const flushMs = this.flushWhenDue(engine.betweenRounds ? dueMs : undefined);
      const quiet = this.isQuiet();
      // Acquisition has no deadline, so it must not wait for a BS that has said all it will.
      if (quiet && dueNs === undefined && engine.round === ACQUISITION) engine.idle(this.nowNs());
      else if (quiet && this.hurried && dueNs !== undefined && !isDue) this.hurriedNs = dueNs;
      else {
        // While answers are awaited, each of them wakes the medium anyway, and the nodes need the processor more.
        this.alarm.set(Math.min(flushMs ?? dueMs, dueMs), quiet);
        return;
      }
    }
    outbox.flush(engine.round);
  }

  take({ peer: { node } }: Seat, envelope: Envelope): void {
    const { engine } = this.stage;
    const { body } = envelope;
    if (body.type === 'stepDone') this.defer(() => engine.setWake(node, body.wakeAtNs));
    else this.defer((nowNs) => engine.receive(node, envelope, nowNs));
  }

  defer(act: (nowNs: number) => void): void {
    this.inbox.push({ atNs: this.nowNs(), act });
  }

  close(): void {
    this.alarm.set(Number.POSITIVE_INFINITY);
  }

  private nowNs(): number {
    const runningNs = Math.round((performance.now() - this.originMs) * this.nsPerWallMs);
    return this.pausedAtNs ?? (this.hurried ? this.hurriedNs : runningNs);
  }

  /** Infinite if waiting does not bring that time. */
  private wallTimeOf(timeNs: number | undefined): number {
    const wallMs = this.originMs + (timeNs ?? 0) / this.nsPerWallMs;
    return timeNs === undefined || this.pausedAtNs !== undefined || this.hurried ? Number.POSITIVE_INFINITY : wallMs;
  }

  /** Messages wait only while more may follow, and not into the next round. Returns until when, if any still do. */
  private flushWhenDue(roundStartMs = Number.POSITIVE_INFINITY): number | undefined {
    const { outbox, gatherMs } = this;
    if (outbox.sinceMs === undefined) return undefined;
    const flushMs = Math.min(outbox.sinceMs + gatherMs, roundStartMs - gatherMs);
    if (performance.now() < flushMs && !this.isQuiet()) return flushMs;
    outbox.flush(this.stage.engine.round);
    return undefined;
  }

  /** Whether the round that is due may start. The clock stands still for as long as it may not. */
  private passGate(dueNs: number): boolean {
    if (this.hurried) {
      // A rehearsal can end here, and then no answer may be on its way.
      this.outbox.flush(this.stage.engine.round);
      if (this.inbox.length > 0 || !this.isQuiet()) return false;
    }
    if (!this.stage.mayStartRound()) {
      this.pausedAtNs ??= dueNs;
      for (const arrival of this.inbox) arrival.atNs = Math.min(arrival.atNs, this.pausedAtNs);
      return false;
    }
    if (this.pausedAtNs !== undefined) this.originMs = performance.now() - this.pausedAtNs / this.nsPerWallMs;
    this.pausedAtNs = undefined;
    return true;
  }

  /** No node owes an answer. */
  private isQuiet(): boolean {
    const { stage } = this;
    return !stage.engine.nodes.some((node) => stage.seatOf(node).owesAnswer);
  }
}
