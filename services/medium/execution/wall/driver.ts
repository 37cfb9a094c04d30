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
  /** What has arrived and the engine has not heard yet, oldest first. */
  private readonly inbox: { atNs: number; act: (nowNs: number) => void }[] = [];
  private readonly outbox = new Outbox();
  private readonly gatherNs: number;
  private readonly alarm = new Alarm(() => this.stage.proceed());

  constructor(private readonly stage: Stage) {
    this.nsPerWallMs = 1e6 / stage.engine.scenario.timing.slowdown;
    this.gatherNs = Math.min(GATHER_MS * this.nsPerWallMs, GATHER_ROUNDS * stage.engine.settings.roundNs);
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
      const flushNs = this.flushWhenDue(dueNs);
      const quiet = this.isQuiet();
      // Acquisition has no deadline, so it must not wait for a BS that has said all it will.
      if (dueNs === undefined && engine.round === ACQUISITION && quiet) engine.idle(this.nowNs());
      else {
        this.wakeAt(flushNs ?? dueNs, quiet);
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
    this.alarm.set(undefined);
  }

  private nowNs(): number {
    return this.pausedAtNs ?? Math.round((performance.now() - this.originMs) * this.nsPerWallMs);
  }

  /** While answers are awaited, each of them wakes the medium anyway, and the nodes need the processor more. */
  private wakeAt(timeNs: number | undefined, quiet: boolean): void {
    const stands = timeNs === undefined || this.pausedAtNs !== undefined;
    this.alarm.set(stands ? undefined : this.originMs + timeNs / this.nsPerWallMs, quiet);
  }

  /** Messages wait only while more may follow, and not into the next event. Returns until when, if any still do. */
  private flushWhenDue(dueNs = Number.POSITIVE_INFINITY): number | undefined {
    const { outbox, gatherNs } = this;
    if (outbox.sinceNs === undefined) return undefined;
    const flushNs = Math.min(outbox.sinceNs + gatherNs, dueNs - gatherNs);
    if (this.nowNs() < flushNs && !this.isQuiet()) return flushNs;
    outbox.flush(this.stage.engine.round);
    return undefined;
  }

  /** Whether the round that is due may start. The clock stands still for as long as it may not. */
  private passGate(dueNs: number): boolean {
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
