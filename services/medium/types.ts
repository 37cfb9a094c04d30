import type { RunObserver } from '../../shared/files/result/observer.js';
import type { RoundResult, RunEvent } from '../../shared/files/result/types.js';
import type { Scenario } from '../../shared/files/scenario/schema/types.js';
import type { Digest } from './execution/digest.js';
import type { Submission } from './submission/check.js';

export type RunState = 'waiting' | 'running' | 'paused' | 'done' | 'failed';

/** A run without its result. Times are ISO 8601. */
export interface RunSummary {
  id: string;
  /** What a user has called it. It is text, whatever it looks like. */
  name?: string;
  state: RunState;
  /** The last round that was scored, or -1. */
  round: number;
  /** Of that round, in bit/s/Hz. */
  sumRate?: number;
  scenario: Scenario;
  submittedAt: string;
  startedAt?: string;
  finishedAt?: string;
  /** The nodes that a waiting run lacks, or that a run under way has lost, by names such as `ue3`. */
  missing?: string[];
  /** Why it is waiting, as a sentence. */
  waitingFor?: string;
  /** Why it failed. */
  error?: string;
  /** The cause is a plug-in, so none of its rounds is kept. */
  failedInPlugin?: true;
  /** It has ended with a result, but not with its last round. */
  partial?: true;
  warnings?: string[];
  /** What could not be written. The result then lasts only as long as this medium, unless a later try succeeds. */
  storageError?: string;
  /** Why its capture ends early, if it does. */
  captureCut?: string;
}

/** It has ended, and is done or has failed after some rounds. */
export function hasResult({ state, partial }: RunSummary): boolean {
  return state === 'done' || partial === true;
}

export interface RunCapture {
  path: string;
  /** The file is whole up to here. That of a run under way goes on growing. */
  bytes: number;
}

/** Listeners are called synchronously from the run, so they must be quick, and must not change what they are given. */
export interface MediumEvents {
  /** A node has attached or left. */
  nodes: [];
  submitted: [id: string, submission: Submission];
  /** A run was submitted, or its state or missing nodes have changed. */
  state: [summary: RunSummary];
  /** An ended run has another name, has lost its capture, has been stored after all, or is gone. */
  archive: [id: string];
  round: [id: string, round: RoundResult];
  event: [id: string, event: RunEvent];
  message: [id: string, digest: Digest];
}

export interface SubmitOptions {
  /** Pause before acquisition, so that the run can be stepped from its very start. */
  paused?: boolean;
  name?: string;
  observer?: RunObserver;
}

export class UnknownRunError extends Error {
  override readonly name = 'UnknownRunError';
}

/** The request does not suit the state that the run or the queue is in. */
export class RunStateError extends Error {
  override readonly name = 'RunStateError';
}
