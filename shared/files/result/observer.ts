import type { Message, Precoding } from '../../network/protocol/messages.js';
import type { Matrix } from '../../numeric/linalg/matrix.js';
import type { ChannelSample } from '../../radio/channel/types.js';
import type { LinkName, Rehearsal, RoundResult, RunEvent } from './types.js';

/** One message as the medium carried it. */
export interface MessageRecord {
  message: Message;
  link: LinkName | 'control';
  /** The round in which it was sent; -1 during acquisition. */
  round: number;
  sentNs: number;
  /** For a dropped message, when it would have arrived. */
  arrivalNs: number;
  dropped: boolean;
  payloadBits: number;
  /** The size of its envelope without the fields that drive the emulator. 0 for control messages. */
  wireBytes: number;
  /**
   * On a UE's report: what it tried to describe of the link from a BS, in the beam domain. For ECSI that is the
   * S × M true effective channel under the exact MMSE combiners, and otherwise the N × M true channel. Subbands
   * are stacked by rows.
   */
  truth?: (bs: number) => Matrix;
  /** On a tracked report: the prediction of that channel for which this round's precoders were made. */
  predicted?: (bs: number) => Matrix | undefined;
}

/** The physical state of one round. */
export interface RoundSnapshot {
  round: number;
  channel: ChannelSample;
  acquisitionChannel: ChannelSample;
  /** For each BS, in the antenna domain: a row for each subband and stream, the subband slowest. */
  sent: readonly (Precoding | undefined)[];
  /** For each UE, its exact MMSE combiners: (F·S) × N. */
  combiners: readonly Matrix[];
}

/** Callbacks that watch a run. They are called synchronously, and must not change what they are given. */
export interface RunObserver {
  /** At the moment of sending, so in order of `sentNs` under the virtual clock. */
  onMessage?: (record: MessageRecord) => void;
  onRound?: (round: RoundResult) => void;
  onEvent?: (event: RunEvent) => void;
  onSnapshot?: (snapshot: RoundSnapshot) => void;
  /** The wall clock is about to start, at this slowdown. */
  onRehearsal?: (rehearsal: Rehearsal, slowdown: number) => void;
}

export interface EngineOptions extends RunObserver {
  /** False leaves `wireBytes` at 0 wherever no rate limit needs it, which saves encoding the messages. */
  countWireBytes?: boolean;
  /** False leaves out the warnings that follow from the scenario and its file alone, for a caller that gives them once. */
  warnOfInput?: boolean;
  /** The one that came before this run. */
  rehearsal?: Rehearsal;
}
