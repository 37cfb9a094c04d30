import type { Envelope, NodeId } from '../../../shared/network/protocol/messages.js';
import type { Engine } from '../engine/engine.js';
import type { Seat } from './seat.js';

/** A driver that has no node to wait for still lets the sockets be read this often. */
export const SLICE_MS = 10;

/** What a driver works on. */
export interface Stage {
  readonly engine: Engine;
  /** Who holds the node's place, as far as the engine has been told. */
  seatOf(node: NodeId): Seat;
  /** Asked before each round. After a no, the driver waits for its next `proceed`. */
  mayStartRound(): boolean;
  /** No BS or no UE is left. */
  readonly deserted: boolean;
  /** Asks for a call of `proceed`, from a timer. */
  proceed(): void;
}

/** Moves the engine on, by one of the two clocks. */
export interface Driver {
  /** Does all that can be done now. */
  proceed(): void;
  /** Keeps a valid frame from a node for the next `proceed`. It may throw a ProtocolError. */
  take(seat: Seat, envelope: Envelope): void;
  /** Keeps a node's loss or return for the next moment at which the engine may hear of it. */
  defer(change: (nowNs?: number) => void): void;
  close(): void;
}
