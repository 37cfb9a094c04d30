import { accessSync, constants as files } from 'node:fs';
import { constants } from 'node:os';
import { InputError, messageOf } from '../../../shared/errors.js';
import type { RunObserver } from '../../../shared/files/result/observer.js';
import type { RunResult } from '../../../shared/files/result/types.js';
import {
  describeChannelFile,
  type PreparedScenario,
  prepareScenario,
  scenarioWarnings,
} from '../../../shared/files/scenario/index.js';
import { makeFolder } from '../../../shared/files/write.js';
import type { LogOptions } from '../../../shared/network/transport/log.js';
import { collectLessOften } from '../../../shared/network/transport/tuning.js';
import { scenarioInput } from '../options.js';
import { type PluginFlags, pluginsOf } from '../plugins.js';
import { showRunProgress } from '../run/progress.js';
import { formatRunReport } from '../run/report.js';
import { interruption } from './interrupt.js';
import { tokenFromEnvironment } from './options.js';
import { runWarnings } from './warnings.js';

export interface RunFlags extends LogOptions, PluginFlags {
  set?: string[];
  drop?: number;
  inProcess?: boolean;
  count?: number;
  nodeTimeout: number;
  capture?: string;
  export?: string;
  out?: string;
  json?: boolean;
}

/** Fails before the run, so that no finished run is lost to a bad path. */
function checkFolder(folder: string): void {
  try {
    makeFolder(folder);
    accessSync(folder, files.W_OK);
  } catch (error) {
    throw new InputError(`Cannot write to --out ${folder}: ${messageOf(error)}.`);
  }
}

/** Undefined after Ctrl-C. */
async function execute(
  prepared: PreparedScenario,
  flags: RunFlags,
  observer: RunObserver,
): Promise<RunResult | undefined> {
  if (flags.inProcess) return (await import('../../run/in-process.js')).runInProcess(prepared, observer);
  const { runEmulation } = await import('../../run/emulation.js');
  const { count, logLevel, logFormat } = flags;
  const signal = interruption();
  collectLessOften();
  const options = { count, logLevel, logFormat, nodeTimeoutMs: flags.nodeTimeout * 1e3, token: tokenFromEnvironment() };
  try {
    return await runEmulation(prepared, { ...observer, ...options, signal });
  } catch (error) {
    if (!signal.aborted) throw error;
    process.exitCode = 128 + constants.signals[signal.reason as NodeJS.Signals];
    return undefined;
  }
}

/** `ecsi run`. */
export async function runOnce(file: string | undefined, flags: RunFlags): Promise<void> {
  const input = await scenarioInput(file, flags.set);
  const plugins = await pluginsOf(flags);
  const prepared = await prepareScenario(flags.drop === undefined ? input : { ...input, drop: flags.drop }, {
    plugins,
  });
  // Each node's process has hosts of its own.
  if (!flags.inProcess) plugins?.close();
  const channel = describeChannelFile(prepared);
  if (channel) console.error([`Channel ${channel.summary}`, ...channel.warnings].join('\nwarning: '));
  for (const warning of scenarioWarnings(prepared)) console.error(`warning: ${warning}`);
  const { scenario } = prepared;
  if (flags.out !== undefined) checkFolder(flags.out);
  const exporter =
    flags.export === undefined
      ? undefined
      : (await import('../../../shared/files/channel-file/export/index.js')).createRunExport(flags.export, scenario);
  const capture =
    flags.capture === undefined
      ? undefined
      : (await import('../../../shared/files/capture/writer.js')).openCapture(flags.capture, { scenario });

  const progress = showRunProgress(scenario);
  let result: RunResult | undefined;
  try {
    result = await execute(prepared, flags, {
      onMessage(record) {
        capture?.onMessage(record);
        progress.onMessage(record);
      },
      onSnapshot: exporter?.record,
      onRound(round) {
        capture?.onRound(round);
        progress.onRound(round);
      },
    });
  } finally {
    progress.close();
    if (!result) capture?.cut();
  }
  if (!result) {
    console.error('Stopped.');
    return;
  }

  // One file that cannot be written must not cost the others.
  const finished = result;
  const writes = await Promise.allSettled([
    (async () => capture?.close(finished.scenario))().then(() => flags.capture ?? []),
    exporter?.finish(result) ?? [],
    flags.out === undefined ? [] : (await import('../run/output.js')).writeRunOutput(flags.out, result),
  ]);
  process.stdout.write(`${flags.json ? JSON.stringify(result) : formatRunReport(result)}\n`);
  const written = writes.flatMap((write) => (write.status === 'fulfilled' ? write.value : []));
  if (written.length > 0) console.error(`\nWrote ${written.join('\n      ')}`);
  const { warnings = [] } = result;
  const seen =
    !flags.json && process.stdout.isTTY ? warnings : [...scenarioWarnings(prepared), ...(channel?.warnings ?? [])];
  for (const warning of new Set([...warnings, ...runWarnings(result)])) {
    if (!seen.includes(warning)) console.error(`\nWARNING: ${warning}`);
  }
  const failures = writes.flatMap((write) => (write.status === 'rejected' ? messageOf(write.reason) : []));
  if (failures.length > 0) throw new Error(failures.join('\n'));
}
