import { ACQUISITION, type Envelope } from '../../../shared/network/protocol/messages.js';
import { type Driver, SLICE_MS, type Stage } from './driver.js';
import type { Seat } from './seat.js';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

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
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly stage: Stage) {
    this.nsPerWallMs = 1e6 / stage.engine.scenario.timing.slowdown;
  }

  proceed(): void {
    const { stage, inbox } = this;
    const { engine } = stage;
    clearTimeout(this.timer);
    const sliceEndMs = performance.now() + SLICE_MS;
    while (!engine.finished) {
      if (performance.now() > sliceEndMs) {
        this.proceedIn(0);
        return;
      }
      const dueNs = engine.nextTimeNs;
      const isDue = dueNs !== undefined && dueNs <= (inbox[0]?.atNs ?? this.nowNs());
      if (isDue && (!engine.betweenRounds || this.passGate(dueNs))) {
        for (const delivery of engine.nextWave(dueNs) ?? []) stage.seatOf(delivery.node).step(delivery, engine.round);
        continue;
      }
      const arrival = inbox.shift();
      if (arrival) arrival.act(arrival.atNs);
      else if (dueNs === undefined && this.acquisitionHasStalled()) engine.idle(this.nowNs());
      else {
        if (dueNs !== undefined && this.pausedAtNs === undefined) this.proceedIn(dueNs - this.nowNs());
        return;
      }
    }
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
    clearTimeout(this.timer);
  }

  private nowNs(): number {
    return this.pausedAtNs ?? Math.round((performance.now() - this.originMs) * this.nsPerWallMs);
  }

  private proceedIn(emulatedNs: number): void {
    const delayMs = Math.min(Math.ceil(Math.max(0, emulatedNs) / this.nsPerWallMs), LONGEST_TIMER_MS);
    this.timer = setTimeout(() => this.stage.proceed(), delayMs);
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

  /** Acquisition has no deadline, so it must not wait for a BS that has said all it will. */
  private acquisitionHasStalled(): boolean {
    const { stage } = this;
    return stage.engine.round === ACQUISITION && !stage.engine.nodes.some((node) => stage.seatOf(node).owesAnswer);
  }
}
