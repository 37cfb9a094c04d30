import { interfaceOf } from '../../../../shared/network/protocol/messages.js';
import type { Delivery } from '../../engine/engine.js';
import type { Seat } from '../seat.js';

/**
 * Under the wall clock, messages come in one by one. A step for each would wake a BS for every report, and its peers for
 * every Forward that this causes. So messages from other nodes can wait here, to reach a node in one step.
 */
export class Outbox {
  /** When the oldest of them came, by `performance.now()`. */
  sinceMs: number | undefined;
  private readonly held = new Map<Seat, Delivery>();

  add(seat: Seat, delivery: Delivery, round: number): void {
    const { node, timeNs, messages } = delivery;
    const earlier = this.held.get(seat);
    const fromNodes = messages[0].from !== undefined;
    if (earlier && fromNodes && interfaceOf(node, earlier.messages[0]) === interfaceOf(node, messages[0])) {
      earlier.timeNs = timeNs;
      for (const message of messages) earlier.messages.push(message);
      return;
    }
    if (earlier) seat.step(earlier, round);
    if (fromNodes) {
      this.held.set(seat, delivery);
      this.sinceMs ??= performance.now();
    } else {
      this.held.delete(seat);
      seat.step(delivery, round);
    }
  }

  flush(round: number): void {
    for (const [seat, delivery] of this.held) seat.step(delivery, round);
    this.held.clear();
    this.sinceMs = undefined;
  }
}
