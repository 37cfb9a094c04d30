import { accessSync, constants as files } from 'node:fs';
import { constants } from 'node:os';
import { InputError, messageOf } from '../../../shared/errors.js';
import {
  describeChannelFile,
  idlePluginWarnings,
  prepareScenario,
  scenarioWarnings,
} from '../../../shared/files/scenario/index.js';
import { makeFolder } from '../../../shared/files/write.js';
import { scenarioInput } from '../options.js';
import { type PluginFlags, pluginsOf } from '../plugins.js';
import { type Outcome, type PlayFlags, play } from '../run/play.js';
import { showRunProgress } from '../run/progress.js';
import { formatRunReport } from '../run/report.js';

export interface RunFlags extends PlayFlags, PluginFlags {
  set?: string[];
  drop?: number;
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
  const idle = idlePluginWarnings([prepared.scenario], plugins);
  for (const warning of [...idle, ...scenarioWarnings(prepared)]) console.error(`warning: ${warning}`);
  const { scenario } = prepared;
  if (flags.out !== undefined) checkFolder(flags.out);
  const exporter =
    flags.export === undefined
      ? undefined
      : (await import('../../../shared/files/channel-file/export/index.js')).createRunExport(
          flags.export,
          scenario,
          prepared.channelFile,
        );
  const capture =
    flags.capture === undefined
      ? undefined
      : (await import('../../../shared/files/capture/writer.js')).openCapture(flags.capture, { scenario });

  const progress = showRunProgress(scenario);
  let outcome: Outcome = {};
  try {
    outcome = await play(prepared, flags, {
      onMessage(record) {
        capture?.onMessage(record);
        progress.onMessage(record);
      },
      onSnapshot: exporter?.record,
      // A fuller log says the same, and a quieter one asks for silence.
      onRehearsal: flags.logLevel === 'warn' ? progress.onRehearsal : undefined,
      onRound(round) {
        capture?.onRound(round);
        progress.onRound(round);
      },
    });
  } finally {
    progress.close();
    if (!outcome.result) capture?.cut();
  }
  const { result, signal, error } = outcome;
  if (signal) process.exitCode = 128 + constants.signals[signal];
  if (!result) {
    if (!signal) throw error;
    console.error('Stopped.');
    return;
  }

  // One file that cannot be written must not cost the others.
  const { out } = flags;
  const writes = await Promise.allSettled([
    (async () => capture?.close(result.scenario))().then(() => flags.capture ?? []),
    exporter?.finish(result) ?? [],
    out === undefined ? [] : import('../run/output.js').then(({ writeRunOutput }) => writeRunOutput(out, result)),
  ]);
  if (!error) process.stdout.write(`${flags.json ? JSON.stringify(result) : formatRunReport(result)}\n`);
  const written = writes.flatMap((write) => (write.status === 'fulfilled' ? write.value : []));
  if (written.length > 0) console.error(`\nWrote ${written.join('\n      ')}`);
  const { warnings = [] } = result;
  const seen =
    !flags.json && process.stdout.isTTY ? warnings : [...scenarioWarnings(prepared), ...(channel?.warnings ?? [])];
  for (const warning of warnings) {
    if (!seen.includes(warning)) console.error(`\nWARNING: ${warning}`);
  }
  const failures = writes.flatMap((write) => (write.status === 'rejected' ? messageOf(write.reason) : []));
  if (failures.length > 0) throw new Error([...(error ? [messageOf(error)] : []), ...failures].join('\n'));
  if (error) throw error;
}
