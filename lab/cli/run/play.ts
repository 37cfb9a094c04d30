import { setImmediate } from 'node:timers/promises';
import { PluginError } from '../../../shared/errors.js';
import type { RunObserver } from '../../../shared/files/result/observer.js';
import type { RunResult } from '../../../shared/files/result/types.js';
import type { PreparedScenario } from '../../../shared/files/scenario/index.js';
import type { LogOptions } from '../../../shared/network/transport/log.js';
import { collectAlone, collectLessOften } from '../../../shared/network/transport/tuning.js';
import { interruption } from '../network/interrupt.js';
import { tokenFromEnvironment } from '../network/options.js';

/** A run in this process looks for a signal this often. */
const SLICE_MS = 50;

export interface PlayFlags extends LogOptions {
  inProcess?: boolean;
  count?: number;
  nodeTimeout: number;
}

/** A run that a signal or an error has ended keeps its rounds, if it has any. One whose plug-in has failed keeps none. */
export interface Outcome {
  result?: RunResult;
  signal?: NodeJS.Signals;
  error?: unknown;
}

async function inProcess(prepared: PreparedScenario, observer: RunObserver): Promise<Outcome> {
  const run = new (await import('../../run/in-process.js')).InProcessRun(prepared, observer);
  const scored = (): boolean => run.engine.ledger.rounds.length > 0;
  let signal: AbortSignal | undefined;
  let error: unknown;
  try {
    for (let sliceEndMs = 0; !signal?.aborted && run.step(); ) {
      // Until there is something to lose, Ctrl-C ends the process at once.
      if (!scored() || performance.now() < sliceEndMs) continue;
      signal ??= interruption();
      await setImmediate();
      sliceEndMs = performance.now() + SLICE_MS;
    }
  } catch (thrown) {
    if (thrown instanceof PluginError) return { error: thrown };
    error = thrown;
  }
  run.engine.stop();
  return { result: scored() ? run.result() : undefined, signal: signal?.reason, error };
}

async function inProcesses(prepared: PreparedScenario, flags: PlayFlags, observer: RunObserver): Promise<Outcome> {
  const { runEmulation } = await import('../../run/emulation.js');
  const { count, logLevel, logFormat } = flags;
  const signal = interruption();
  collectLessOften();
  if (prepared.scenario.timing.clock === 'wall') collectAlone();
  const options = { count, logLevel, logFormat, nodeTimeoutMs: flags.nodeTimeout * 1e3, token: tokenFromEnvironment() };
  let result: RunResult | undefined;
  try {
    result = await runEmulation(prepared, { ...observer, ...options, signal }, (partial) => {
      result = partial;
    });
    return { result };
  } catch (error) {
    return signal.aborted ? { result, signal: signal.reason } : { result, error };
  }
}

export function play(prepared: PreparedScenario, flags: PlayFlags, observer: RunObserver): Promise<Outcome> {
  return flags.inProcess ? inProcess(prepared, observer) : inProcesses(prepared, flags, observer);
}
