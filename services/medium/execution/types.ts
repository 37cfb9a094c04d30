import { ProtocolError } from '../../../shared/errors.js';
import type { RunObserver } from '../../../shared/files/result/observer.js';
import type { Rehearsal, RunResult } from '../../../shared/files/result/types.js';
import type { Envelope, Interface } from '../../../shared/network/protocol/messages.js';
import type { Port } from '../../../shared/network/transport/port.js';
import type { Change } from '../engine/changes.js';
import type { Peer } from '../nodes/peer.js';
import type { Digest } from './digest.js';

/** What an execution uses of a peer. In a thread, it stands in for one. */
export interface Player extends Pick<Peer, 'node' | 'name' | 'session' | 'info' | 'runs'> {
  readonly ports: Partial<Record<Interface, Pick<Port, 'send' | 'queuedBytes'>>>;
}

export interface Setup {
  /** `Envelope.run`. */
  number: number;
  heartbeatMs: number;
  /** How long a run without any BS, or without any UE, waits for one. */
  rejoinBeats: number;
  capture?: { path: string; limitMb: number };
  /** This is a rehearsal: its wall clock waits for the nodes, and skips the time in which they are idle. */
  hurried?: true;
  /** The one that came before this run. */
  rehearsal?: Rehearsal;
}

/** Why a run has failed that was stopped before it had anything to show. */
export const CANCELLED = 'It was cancelled before it started.';

export interface Listener extends RunObserver {
  onDigest?: (digest: Digest) => void;
  drop(player: Player, reason: string, retry: boolean): void;
  /** It has scored as many rounds as it is allowed to, and stands still. */
  onPause(): void;
  /** Called once, with the cause if the run has failed, and whether that lies in a plug-in. */
  onEnd(error?: string, inPlugin?: true): void;
}

/** A run under way, in this thread or in another. It starts with the first `allow`. */
export interface Playing<Member extends Player = Peer> {
  /** The round under way. */
  readonly round: number;
  /** How much longer than usual a node may be silent. */
  readonly allowanceMs: number;
  /** Why the capture ends early, if it does. */
  readonly captureCut: string | undefined;
  /** So far, once the run itself has begun. Its lists go on growing. */
  result(): RunResult | undefined;
  /** Lets it go on until it has scored this many rounds. */
  allow(rounds: number): void;
  /** What it throws drops the peer. */
  receive(peer: Member, frame: Uint8Array, socket: Interface): void;
  rejoin(peer: Member): void;
  lose(peer: Member, reason: string): void;
  /** Call it once a heartbeat. */
  beat(paused: boolean): void;
  /** Resolves to the round from which the change holds, or to undefined if no round is left. */
  change(change: Change): Promise<number | undefined>;
  flushCapture(): void;
  /** Ends the run early, within a second. With a cause, it has failed. */
  stop(cause?: string): void;
}

/** Throws for a frame that is no late answer to an earlier run. */
export function checkStray({ name, runs }: Player, { run = 0, body }: Envelope): void {
  if (!runs.has(run))
    throw new ProtocolError(`This ${body.type} has Envelope.run ${run}, and ${name} is in no such run.`);
}
