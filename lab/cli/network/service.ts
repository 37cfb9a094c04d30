// What `ecsi medium` and `ecsi up` have in common: a medium that stays up, and prints each run's table.

import { statSync } from 'node:fs';
import path from 'node:path';
import { readOnlyToken } from '../../../services/medium/api/access/auth.js';
import type { Medium } from '../../../services/medium/medium.js';
import { startMedium } from '../../../services/medium/server.js';
import { mediumToken } from '../../../services/medium/token.js';
import { InputError, messageOf } from '../../../shared/errors.js';
import type { LoadedPlugins } from '../../../shared/files/plugins/index.js';
import { createLog, type Logger } from '../../../shared/network/transport/log.js';
import { abandonOutput, outliveOutput, writeOrDrop } from '../../../shared/network/transport/output.js';
import { sweeperFor } from '../../sweep/hosted/sweeper.js';
import { formatRunReport } from '../run/report.js';
import { type ServiceFlags, tokenFromEnvironment } from './options.js';

export interface Service {
  medium: Medium;
  url: string;
  token: string;
  log: Logger;
  close(): Promise<void>;
}

function dataFolder(flags: ServiceFlags, scenarioFile?: string): string {
  const folder = path.resolve(flags.dataDir ?? path.dirname(scenarioFile ?? '.'));
  if (flags.dataDir === undefined || statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return folder;
  throw new InputError(`--data-dir ${flags.dataDir} is not a folder.`);
}

export async function startService(
  flags: ServiceFlags,
  scenarioFile?: string,
  plugins?: LoadedPlugins,
): Promise<Service> {
  outliveOutput();
  const dataDir = dataFolder(flags, scenarioFile);
  const log = await createLog(flags);
  const token = await mediumToken(tokenFromEnvironment(), flags.tokenFile);
  const { host, port, out: outDir, captureLimit: captureLimitMb, storeLimit: storeLimitMb } = flags;
  const nodeTimeoutMs = flags.nodeTimeout * 1e3;
  const { medium, url, close } = await startMedium({
    host,
    port,
    token,
    dataDir,
    plugins,
    sweeper: sweeperFor(dataDir, plugins?.files),
    outDir,
    captureLimitMb,
    storeLimitMb,
    nodeTimeoutMs,
    log,
  });
  const link = `Dashboard: ${url}/#token=${encodeURIComponent(token)}\n`;
  log.info(`Listening on ${url}. Runs are kept in ${path.resolve(outDir)}`);
  writeOrDrop(process.stdout, `${link}Read-only: ${url}/#token=${readOnlyToken(token)}\n`);

  const warned = new Map<string, readonly string[]>();
  medium.on('submitted', (run, { channelSummary, warnings }) => {
    if (channelSummary) log.info({ run }, `Channel ${channelSummary}`);
    for (const warning of warnings) log.warn({ run }, warning);
    warned.set(run, warnings);
  });

  async function printRun(id: string, seen: readonly string[] = []): Promise<void> {
    const result = await medium.result(id);
    if (!result) return;
    writeOrDrop(process.stdout, `\nRun ${id}: ${formatRunReport(result)}\n\n${link}`);
    for (const warning of result.warnings ?? []) if (!seen.includes(warning)) log.warn({ run: id }, warning);
  }
  medium.on('state', ({ id, state, finishedAt }) => {
    if (state === 'done') printRun(id, warned.get(id)).catch((error) => log.error({ run: id }, messageOf(error)));
    if (finishedAt) warned.delete(id);
  });
  return { medium, url, token, log, close: () => close().finally(abandonOutput) };
}
