import type { LinkName, Message, NodeId } from '../protocol/messages.js';
import { EventQueue, type Ordered } from './event-queue.js';

/**
 * The order of events at one instant, lowest first. A round starts last, so that it uses what arrives at that very
 * instant, and a timer fires only after the messages that it waits for have had their turn. In a large network, the
 * air reaches `moreUes` only when those before them have acted.
 */
const PRIORITY = {
  control: 0,
  air: 1,
  downlink: 2,
  moreUes: 3,
  uplink: 4,
  backhaul: 5,
  wake: 6,
  roundStart: 7,
} as const;

export type Phase = keyof typeof PRIORITY;

/** The medium's place among the senders. */
const MEDIUM = -1;

/** The messages that reach one node together. */
export interface Delivery {
  node: NodeId;
  /** The node's place among the run's nodes. */
  index: number;
  timeNs: number;
  messages: Message[];
}

interface Event extends Ordered {
  phase: Phase;
  /** The index of the receiving node. */
  target: number;
  message: Message | undefined;
  action: (() => void) | undefined;
}

/** Keeps the emulated clock, and hands out events in their total order. */
export class Scheduler {
  nowNs = 0;

  private readonly queue = new EventQueue<Event>();
  private counter = 0;
  /** For each node, its one valid wake event. */
  private readonly wakes: (Event | undefined)[];
  /** For each node, the counter below which events are meant for an earlier life of it. */
  private readonly bornAt: number[];

  constructor(
    private readonly nodes: readonly NodeId[],
    private readonly indexOf: (node: NodeId) => number,
  ) {
    this.wakes = nodes.map(() => undefined);
    this.bornAt = nodes.map(() => 0);
  }

  get nextTimeNs(): number | undefined {
    return this.head()?.timeNs;
  }

  get nextPhase(): Phase | undefined {
    return this.head()?.phase;
  }

  /** Follows the wall clock. Time never goes back. */
  advance(nowNs: number | undefined): void {
    if (nowNs !== undefined && nowNs > this.nowNs) this.nowNs = Math.round(nowNs);
  }

  /** Schedules something that the medium itself does. */
  at(timeNs: number, phase: 'air' | 'moreUes' | 'roundStart', action: () => void): void {
    this.push(timeNs, phase, MEDIUM, MEDIUM, undefined, action);
  }

  deliver(arrivalNs: number, link: LinkName | 'control', to: NodeId, message: Message): void {
    this.push(arrivalNs, link, message.from ? this.indexOf(message.from) : MEDIUM, this.indexOf(to), message);
  }

  /** Replaces the node's earlier wish. */
  setWake(node: NodeId, atNs: number | undefined): void {
    const index = this.indexOf(node);
    if (this.wakes[index]?.timeNs === atNs) return;
    this.wakes[index] =
      atNs === undefined ? undefined : this.push(atNs, 'wake', index, index, { to: node, body: { type: 'wake' } });
  }

  /** Voids everything that is on its way to this node. */
  forget(node: NodeId): void {
    const index = this.indexOf(node);
    this.wakes[index] = undefined;
    this.bornAt[index] = this.counter;
  }

  /**
   * Takes the events of the next instant and priority, and groups them by node. An action of the medium runs alone, and
   * gives an empty wave. Undefined means that nothing is due by `untilNs`.
   */
  nextWave(untilNs: number): Delivery[] | undefined {
    const first = this.head();
    if (!first || first.timeNs > untilNs) return undefined;
    this.advance(first.timeNs);
    if (first.action) {
      this.queue.pop();
      first.action();
      return [];
    }
    const byNode = new Map<number, Delivery>();
    for (let event = this.head(); event?.message; event = this.head()) {
      if (event.timeNs !== first.timeNs || event.priority !== first.priority) break;
      this.queue.pop();
      const { target: index, message } = event;
      if (event.phase === 'wake') this.wakes[index] = undefined;
      const delivery = byNode.get(index);
      if (delivery) delivery.messages.push(message);
      else byNode.set(index, { node: this.nodes[index], index, timeNs: this.nowNs, messages: [message] });
    }
    return [...byNode.values()];
  }

  private push(
    timeNs: number,
    phase: Phase,
    sender: number,
    target: number,
    message?: Message,
    action?: () => void,
  ): Event {
    const event = {
      timeNs,
      priority: PRIORITY[phase],
      sender,
      counter: this.counter++,
      phase,
      target,
      message,
      action,
    };
    this.queue.push(event);
    return event;
  }

  /** The first event that still holds. */
  private head(): Event | undefined {
    for (let event = this.queue.peek(); event; event = this.queue.peek()) {
      if (event.action) return event;
      if (event.phase === 'wake' ? this.wakes[event.target] === event : event.counter >= this.bornAt[event.target]) {
        return event;
      }
      this.queue.pop();
    }
    return undefined;
  }
}
