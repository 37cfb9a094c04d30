import { ProtocolError } from '../../../shared/errors.js';
import { type Envelope, type Interface, interfaceOf } from '../../../shared/network/protocol/messages.js';
import { MAX_FRAME_BYTES } from '../../../shared/network/transport/limits.js';
import type { Delivery } from '../engine/engine.js';
import type { Player } from './types.js';

/** A node is dropped when this much still waits for it as another step falls due. */
const MAX_QUEUED_BYTES = 32 * 2 ** 20;

const MAX_ANSWER_MESSAGES = 65_536;
const MAX_ANSWER_BYTES = 8 * MAX_FRAME_BYTES;

/** A node that asks to be woken without end would keep a round from ever ending. */
const MAX_WAKES_A_ROUND = 100_000;

/** A peer's place in one run: the medium's half of the step protocol. */
export class Seat {
  /** The peer has gone. */
  vacated = false;

  private openSteps = 0;
  /** Announced by StepDone and not here yet. It is negative while messages are ahead of their StepDone. */
  private messagesOwed = 0;
  private answer = { messages: 0, bytes: 0 };
  private wakes = { round: 0, count: 0 };
  private waitingBeats = 0;

  constructor(
    readonly peer: Player,
    private readonly run: number,
    /** Must not act before the caller has returned. */
    private readonly evict: (reason: string, retry: boolean) => void,
  ) {}

  get owesAnswer(): boolean {
    return !this.vacated && (this.openSteps > 0 || this.messagesOwed !== 0);
  }

  step({ node, timeNs, messages }: Delivery, round: number): void {
    const port = this.peer.ports[interfaceOf(node, messages[0])];
    if (this.vacated || !port) return;
    this.openSteps++;
    if (this.wakes.round !== round) this.wakes = { round, count: 0 };
    if (messages[0].body.type === 'wake') this.wakes.count++;

    if (this.wakes.count > MAX_WAKES_A_ROUND) {
      this.evict(`It asked to be woken over ${MAX_WAKES_A_ROUND} times in one round.`, false);
    } else if (port.queuedBytes > MAX_QUEUED_BYTES) {
      this.evict(`It reads too slowly: over ${MAX_QUEUED_BYTES / 2 ** 20} MiB wait for it.`, true);
    } else {
      const { run } = this;
      const last = messages.length - 1;
      port.send(
        messages.map(({ from, to, body }, index) => ({ from, to, body, run, timeNs, endOfStep: index === last })),
      );
    }
  }

  /** Books a frame from the node, and throws if no step has called for it. */
  count(envelope: Envelope, socket: Interface, bytes: number): void {
    const { body } = envelope;
    if (body.type === 'stepDone') {
      if (this.openSteps === 0) throw new ProtocolError('A StepDone answers no step.');
      this.openSteps--;
      this.messagesOwed += body.sent;
      this.answer = { messages: 0, bytes: 0 };
    } else {
      const proper = interfaceOf(this.peer.node, { ...envelope, from: this.peer.node });
      if (socket !== proper) throw new ProtocolError(`This ${body.type} belongs on /${proper}, not on /${socket}.`);
      this.messagesOwed--;
      this.answer.messages++;
      this.answer.bytes += bytes;
    }
    if (this.openSteps === 0 && this.messagesOwed < 0) {
      throw new ProtocolError('The node sent more messages than StepDone.sent says, or sent one outside a step.');
    }
    if (
      Math.max(this.answer.messages, this.messagesOwed) > MAX_ANSWER_MESSAGES ||
      this.answer.bytes > MAX_ANSWER_BYTES
    ) {
      throw new ProtocolError(
        `The answer to a step is limited to ${MAX_ANSWER_MESSAGES} messages and ${MAX_ANSWER_BYTES / 2 ** 20} MiB.`,
      );
    }
    this.waitingBeats = 0;
  }

  /** Call it once a heartbeat. It returns the number of beats for which the node has owed an answer, and sent none. */
  beat(): number {
    this.waitingBeats = this.owesAnswer ? this.waitingBeats + 1 : 0;
    return this.waitingBeats;
  }
}
