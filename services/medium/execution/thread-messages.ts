// What the medium and the thread of a large run tell each other. A peer goes by its session.

import type { PluginFile } from '../../../shared/files/plugins/index.js';
import type { ResultDelta } from '../../../shared/files/result/delta.js';
import type { Scenario } from '../../../shared/files/scenario/schema/types.js';
import type { Interface } from '../../../shared/network/protocol/messages.js';
import type { Matrix } from '../../../shared/numeric/linalg/matrix.js';
import type { Change } from '../engine/changes.js';
import type { Digest } from './digest.js';
import type { Player, Setup } from './types.js';

export type Identity = Omit<Player, 'ports'>;

export interface ThreadData {
  scenario: Scenario;
  plugins?: readonly PluginFile[];
  players: Identity[];
  setup: Setup;
  wantsDigests: boolean;
}

export type Order =
  | { type: 'allow'; rounds: number }
  | { type: 'frame'; session: string; socket: Interface; frame: Uint8Array }
  | { type: 'rejoin'; player: Identity }
  | { type: 'lose'; session: string; reason: string }
  | { type: 'beat'; paused: boolean; queuedBytes: Map<string, number> }
  | { type: 'change'; change: Change }
  | { type: 'stop'; cause?: string };

/** A digest in a form that is cheap to copy: a message as its frame, and a report's truths and predictions by BS. */
export interface PackedDigest extends Omit<Digest, 'truth' | 'predicted'> {
  frame?: Uint8Array;
  truths?: Map<number, Matrix>;
  predictions?: Map<number, Matrix>;
}

export type Notice =
  | { type: 'frames'; session: string; socket: Interface; frames: Uint8Array[] }
  | { type: 'drop'; session: string; reason: string; retry: boolean }
  | { type: 'digests'; digests: PackedDigest[] }
  | { type: 'progress'; delta?: ResultDelta; round: number; allowanceMs: number; captureCut?: string }
  | { type: 'changed'; round?: number }
  | { type: 'pause' }
  | { type: 'end'; error?: string; inPlugin?: true };

/** A copy with a buffer of its own. Posting a view would copy all of the buffer behind it. */
export function ownCopy(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  return new Uint8Array(bytes);
}
