import { ProtocolError } from '../../../shared/errors.js';
import type { Envelope } from '../../../shared/network/protocol/messages.js';
import { type Driver, SLICE_MS, type Stage } from './driver.js';
import type { Seat } from './seat.js';

interface Answer {
  messages: Envelope[];
  wakeAtNs?: number;
  whole: boolean;
}

/**
 * Time moves on once every node of a wave has answered. The nodes work in parallel, but the engine hears them in the
 * wave's order, and each in the order in which it sent. That makes the run the same as one in a single process.
 */
export class VirtualDriver implements Driver {
  private readonly wave = new Map<Seat, Answer>();
  private readonly changes: (() => void)[] = [];
  private later: NodeJS.Immediate | undefined;

  constructor(private readonly stage: Stage) {}

  proceed(): void {
    const { stage, wave } = this;
    const { engine } = stage;
    const sliceEndMs = performance.now() + SLICE_MS;
    while (!engine.finished) {
      for (const seat of wave.keys()) if (seat.owesAnswer) return;
      if (performance.now() > sliceEndMs) {
        clearImmediate(this.later);
        this.later = setImmediate(() => stage.proceed());
        return;
      }
      this.hearWave();
      for (const change of this.changes.splice(0)) change();
      // With nobody to wait for, the remaining rounds would be over before a restarted node is back.
      if (stage.deserted || (engine.betweenRounds && !stage.mayStartRound())) return;

      const deliveries = engine.nextWave();
      if (!deliveries && !engine.finished) throw new Error(`Nothing more happens in round ${engine.round}.`);
      for (const delivery of deliveries ?? []) {
        const seat = stage.seatOf(delivery.node);
        wave.set(seat, { messages: [], whole: false });
        seat.step(delivery, engine.round);
      }
    }
  }

  take(seat: Seat, envelope: Envelope): void {
    const answer = this.wave.get(seat);
    if (!answer) return;
    if (envelope.body.type === 'stepDone') answer.wakeAtNs = envelope.body.wakeAtNs;
    else answer.messages.push(envelope);
    if (seat.owesAnswer) return;

    answer.messages.sort((a, b) => (a.sequence ?? 0) - (b.sequence ?? 0));
    if (answer.messages.some(({ sequence = 0 }, index) => sequence !== index)) {
      throw new ProtocolError(
        `Envelope.sequence must number the ${answer.messages.length} messages of the step from 0.`,
      );
    }
    answer.whole = true;
  }

  defer(change: () => void): void {
    this.changes.push(change);
  }

  close(): void {
    clearImmediate(this.later);
    this.wave.clear();
  }

  private hearWave(): void {
    const { engine } = this.stage;
    for (const [{ peer }, { messages, wakeAtNs, whole }] of this.wave) {
      if (!whole) continue;
      for (const message of messages) engine.receive(peer.node, message);
      engine.setWake(peer.node, wakeAtNs);
    }
    this.wave.clear();
  }
}
