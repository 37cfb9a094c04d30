import { randomUUID } from 'node:crypto';
import type { NodeInfo } from '../../../shared/files/result/types.js';
import {
  type BodyOf,
  type Envelope,
  type Interface,
  interfaceOf,
  type NodeId,
  nodeName,
} from '../../../shared/network/protocol/messages.js';
import type { Port } from '../../../shared/network/transport/port.js';

const POLICY_VIOLATION = 1008;
const TRY_AGAIN_LATER = 1013;

/** Tells the other end why, and closes. */
export function reject(port: Port, reason: string, retry: boolean): void {
  port.send([{ body: { type: 'reject', reason, retry } }]);
  port.close(retry ? TRY_AGAIN_LATER : POLICY_VIOLATION);
}

/** A node's stay with the medium. A node that attaches again is another peer. */
export class Peer {
  readonly node: NodeId;
  readonly name: string;
  readonly session: string = randomUUID();
  readonly ports: Partial<Record<Interface, Port>> = {};
  /** The runs that it has been part of. Answers to one that has ended may still be on their way. */
  readonly runs = new Set<number>();
  /** Heartbeats that a BS has spent with only its first socket. */
  incompleteBeats = 0;
  /** While it may still compute for a run that has ended: how much longer than usual it may be silent. */
  windingDownMs: number | undefined;

  constructor(
    readonly info: NodeInfo,
    readonly hello: BodyOf<'hello'>,
  ) {
    this.node = { role: info.role, id: info.id };
    this.name = nodeName(this.node);
  }

  get complete(): boolean {
    return this.node.role !== 'bs' || this.ports.backhaul !== undefined;
  }

  /** Tells it that the run is over. */
  release(run: number): void {
    const end: Envelope = { run, body: { type: 'runEnd' } };
    this.ports[interfaceOf(this.node, end)]?.send([end]);
  }

  /** Resolves when it has worked through the steps that it was sent. */
  async windDown(allowanceMs: number): Promise<void> {
    this.windingDownMs = allowanceMs;
    await Promise.all(Object.values(this.ports).map((port) => port.caughtUp()));
    this.windingDownMs = undefined;
  }
}
