// What the parts of a BS share.
import type { Membership } from '../../shared/network/coordination/membership.js';
import type { Setup } from '../../shared/network/coordination/setup.js';
import type { Body, NodeId, Precoding, Report } from '../../shared/network/protocol/messages.js';

export interface Station {
  readonly id: number;
  readonly setup: Setup;
  readonly members: Membership;
  readonly nowNs: number;
  /** How long an answer over the backhaul may take. */
  readonly backhaulRetryNs: number;
  send(to: NodeId | undefined, body: Body): void;
}

/** How a BS gets from reports to precoders: with its peers, or through the central unit. */
export interface Coordination {
  /** Whether it has had a result of Algorithm 1. */
  readonly ready: boolean;
  readonly wakeAtNs: number | undefined;
  /** Takes ECSI reports from the BS's own UEs. */
  takeEcsi(reports: readonly Report[]): void;
  /** Takes a message from the backhaul. */
  receive(from: NodeId, body: Body): void;
  membersChanged(): void;
  /** Does what has become due, after a step's messages. */
  advance(): void;
  /** The precoders for the round that starts now, in the beam domain. */
  precoding(round: number): Precoding | undefined;
}

/** The earliest of some deadlines. */
export function earliest(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || (b !== undefined && b < a) ? b : a;
}
