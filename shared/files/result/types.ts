import type { LinkName, Role } from '../../network/protocol/messages.js';
import type { Layout } from '../../radio/channel/types.js';
import type { PluginId } from '../../radio/plugins.js';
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
  /** [ue][stream], bit/s/Hz, as the mean over subbands. With `ue.chooseStreams`, only the streams that a UE chose. */
  streamRates: number[][];
  /** The power that each BS sent. Results of version 0.1.0 lack it. */
  bsPowerW?: number[];
  /** Report payload sent since the previous round's start. */
  feedbackBits: number;
  /** The part of `feedbackBits` that is standard PMIs. Only with an NR codebook. */
  pmiBits?: number;
  /** The mean squared cosine between what the UEs meant to report on their serving links, and what those bits say. */
  sgcs?: number;
  /** Under `tracked-*`: the energy of the error in the channels predicted for this round, over that of the channels. */
  predictionErrorDb?: number;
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
  type:
    | 'node-lost'
    | 'node-regained'
    | 'messages-dropped'
    | 'deadline-missed'
    | 'backhaul-changed'
    | 'uplink-changed'
    | 'stopped';
  timeMs: number;
  /** -1 during acquisition. */
  round: number;
  role?: Role;
  id?: number;
  link?: LinkName;
  count?: number;
  detail?: string;
  /** The scenario's `nodeChanges` took the node off the air, or brought it back. */
  planned?: true;
}

/** The unrecorded rounds that the nodes play before the wall clock starts. */
export interface Rehearsal {
  rounds: number;
  /** The slowdown at which such rounds keep their deadlines, with a margin. */
  keptSlowdown: number;
  /** Whether the result's `timing.slowdown` was chosen by it, and not given. */
  chosen: boolean;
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
  /** Its payload is the sum of the rounds'. */
  overhead: Overhead;
  /** In a partial result: what was sent for a round that was never scored. It is no part of `overhead`. */
  unscoredOverhead?: Overhead;
  /** The percentiles 0 to 100 of the last round's SINR in dB, over all subbands of the streams that were sent. */
  sinrDb?: number[];
  /** Always 0 in virtual time. */
  missedDeadlines: number;
  /** Under the wall clock. Results of version 0.1.0 lack it. */
  rehearsal?: Rehearsal;
  nodes: NodeInfo[];
  events: RunEvent[];
  /** Reasons why the numbers may not be those that the user meant. Results of version 0.1.0 lack it. */
  warnings?: string[];
  /** The run did not reach its last round. */
  partial?: true;
  plugins?: PluginId[];
}
