import type { LinkName, Role } from '../../network/protocol/messages.js';
import type { Layout } from '../../radio/channel/types.js';
import type { Scenario } from '../scenario/schema/types.js';

export const RESULT_FORMAT_VERSION = 1;

export type { LinkName };

/** What was sent on one kind of link, lost messages included. */
export interface Traffic {
  messages: number;
  /** What a real network would carry. */
  payloadBits: number;
  /** The size of the protobuf envelopes. */
  wireBytes: number;
  dropped: number;
}

export type Overhead = Record<LinkName, Traffic>;

export interface RoundResult {
  round: number;
  /** On the run's clock, which starts with acquisition. */
  timeMs: number;
  /** bit/s/Hz */
  sumRate: number;
  /** [ue][stream], bit/s/Hz */
  streamRates: number[][];
  /** Report payload sent since the previous round's start. */
  feedbackBits: number;
  /** Backhaul payload sent since the previous round's start. */
  backhaulBits: number;
  /** Age of the oldest report from a BS's own UEs behind this round's precoders; null if there is none. */
  ownCellAgeMs: number | null;
  /** The same for reports from the UEs of other cells. */
  otherCellAgeMs: number | null;
}

export interface NodeInfo {
  role: Role;
  id: number;
  pid: number;
  host: string;
}

export interface RunEvent {
  type: 'node-lost' | 'node-regained' | 'messages-dropped' | 'deadline-missed' | 'backhaul-changed' | 'stopped';
  timeMs: number;
  /** -1 during acquisition. */
  round: number;
  role?: Role;
  id?: number;
  link?: LinkName;
  count?: number;
  detail?: string;
}

export interface RunResult {
  formatVersion: typeof RESULT_FORMAT_VERSION;
  scenario: Scenario;
  serving: number[];
  layout?: Layout;
  acquisitionMs: number;
  /** The part of `overhead` that was sent before round 0. */
  acquisitionOverhead: Overhead;
  rounds: RoundResult[];
  overhead: Overhead;
  /** Always 0 in virtual time. */
  missedDeadlines: number;
  nodes: NodeInfo[];
  events: RunEvent[];
}
