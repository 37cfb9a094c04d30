import { neededNodes } from '../../services/medium/nodes/needs.js';
import { mediumToken } from '../../services/medium/token.js';
import { InputError, PluginError } from '../../shared/errors.js';
import type { LoadedPlugins } from '../../shared/files/plugins/index.js';
import type { RunObserver } from '../../shared/files/result/observer.js';
import type { RunResult } from '../../shared/files/result/types.js';
import type { PreparedScenario } from '../../shared/files/scenario/schema/types.js';
import { createLog } from '../../shared/network/transport/log.js';
import type { LogOptions } from '../../shared/network/transport/log-options.js';
import { nodeFlags } from '../../shared/network/transport/tuning.js';
import { NodeProcesses } from './emulation-processes.js';

/** Starting has failed when no further node attaches for this long. */
const ATTACH_TIMEOUT_MS = 120_000;

/** Nothing here restarts a node, so a run without any BS or any UE waits only briefly. */
const REJOIN_MS = 5000;

export interface EmulationOptions extends RunObserver, LogOptions {
  /** Nodes in each process. By default one, or as many as keep a large network to a few dozen processes. */
  count?: number;
  /** How long a node may be silent before the run carries on without it. 10 s by default. */
  nodeTimeoutMs?: number;
  /** The medium's token. A random one by default. */
  token?: string;
  /** Aborting ends the processes, and rejects with the signal's reason. */
  signal?: AbortSignal;
}

/**
 * Runs one drop over WebSockets: the medium in this process, and the nodes in child processes, which are gone when the
 * promise settles. It rejects if the run fails. A run that lost some of its nodes does not fail; see its `events`.
 * `onPartial` gets the rounds of a run that is aborted or fails, if it has any.
 */
export async function runEmulation(
  prepared: PreparedScenario,
  options: EmulationOptions = {},
  onPartial?: (result: RunResult) => void,
): Promise<RunResult> {
  const { count, nodeTimeoutMs, signal, logLevel = 'silent', logFormat } = options;
  if (count !== undefined && !(Number.isInteger(count) && count >= 1)) {
    throw new InputError(`count is ${count}, but must be a whole number of at least 1.`);
  }
  const token = await mediumToken(options.token);
  const log = await createLog({ logLevel, logFormat });
  // The only error that this medium logs is the run's failure, which is thrown too. Only a full log has it twice.
  if (!log.isLevelEnabled('info')) log.error = () => {};
  const { startMedium } = await import('../../services/medium/server.js');
  const { medium, url, close } = await startMedium({ token, nodeTimeoutMs, rejoinMs: REJOIN_MS, log, api: false });

  let giveUp: (reason: unknown) => void = () => {};
  const givenUp = new Promise<never>((_, reject) => {
    giveUp = reject;
  });
  const abort = (): void => giveUp(signal?.reason);
  const waitingFor = (): string | undefined => medium.runs().find(({ state }) => state === 'waiting')?.waitingFor;
  const onExit = (text: string): void =>
    waitingFor() ? giveUp(new Error(`The run cannot start. ${text}`)) : log.warn(text);
  const execArgv = nodeFlags(prepared.scenario.rounds, prepared.scenario.timing.clock);
  const plugins = (prepared.plugins as LoadedPlugins | undefined)?.files;
  const processes = new NodeProcesses({ url, token, count, logLevel, logFormat, execArgv, plugins, onExit });
  const attachTimer = setTimeout(() => {
    if (waitingFor()) giveUp(new Error(`The run has not started after ${ATTACH_TIMEOUT_MS / 1e3} s. ${waitingFor()}`));
  }, ATTACH_TIMEOUT_MS);
  medium.on('nodes', () => attachTimer.refresh());

  try {
    signal?.throwIfAborted();
    signal?.addEventListener('abort', abort);
    const { id } = medium.submit(prepared, { observer: options });
    processes.start(neededNodes(prepared.scenario));
    const { error, round, failedInPlugin } = await Promise.race([medium.ended(id), givenUp]);
    if (failedInPlugin) throw new PluginError(error);
    const result = await medium.result(id);
    if (!result || error !== undefined)
      throw new Error(`The run failed ${round < 0 ? 'before round 0' : `after round ${round}`}. ${error}`);
    return result;
  } catch (error) {
    log.level = 'silent';
    await Promise.all([processes.stop(), medium.close()]);
    const partial = await Promise.all(medium.runs().map(({ id }) => medium.result(id)));
    if (partial[0]) onPartial?.(partial[0]);
    throw error;
  } finally {
    signal?.removeEventListener('abort', abort);
    medium.removeAllListeners('nodes');
    clearTimeout(attachTimer);
    log.level = 'silent';
    await Promise.all([processes.stop(), close()]);
  }
}
