// The entry of a worker thread.

import { workerData } from 'piscina';
import { messageOf, PluginError } from '../../../shared/errors.js';
import type { LoadedPlugins, PluginFile } from '../../../shared/files/plugins/index.js';
import { channelFileSettings } from '../../../shared/files/scenario/file-settings.js';
import { recycling } from '../../../shared/numeric/linalg/index.js';
import type { ChannelFile } from '../../../shared/radio/channel/types.js';
import { runInProcess } from '../../run/in-process.js';
import { firstSentence } from '../labels.js';
import { type Batch, type BatchResult, type DropWarning, digestOfFile } from './batch.js';
import { recordLayout, writeRecord } from './record.js';

let plugins: LoadedPlugins | undefined;
let loaded: { key: string; channelFile: ChannelFile } | undefined;

async function channelFileOf({ scenario, channelDigest }: Batch): Promise<ChannelFile | undefined> {
  const reading = channelFileSettings(scenario);
  if (!reading) return undefined;
  const { file, ...settings } = reading;
  const key = JSON.stringify([channelDigest, settings]);
  if (loaded?.key !== key) {
    loaded = undefined;
    const { loadChannelFile } = await import('../../../shared/files/channel-file/index.js');
    const channelFile = await loadChannelFile(reading);
    if ((await digestOfFile(file)) !== channelDigest) throw new Error(`${file} changed while the sweep was running`);
    loaded = { key, channelFile };
  }
  return loaded.channelFile;
}

/** The files come from whoever started the pool, and never from a batch. */
async function pluginsOfPool(): Promise<LoadedPlugins | undefined> {
  const files = workerData as PluginFile[];
  if (files.length > 0) plugins ??= (await import('../../../shared/files/plugins/index.js')).openPlugins(files);
  return plugins;
}

export default async function computeBatch(batch: Batch): Promise<BatchResult> {
  const channelFile = await channelFileOf(batch);
  const plugins = await pluginsOfPool();
  const warnings = new Map<string, DropWarning>();
  const { width } = recordLayout(batch.scenario);
  const records = new Float64Array(batch.drops.length * width);
  const startMs = performance.now();
  for (const [index, drop] of batch.drops.entries()) {
    try {
      const prepared = { scenario: { ...batch.scenario, drop }, channelFile, plugins };
      const result = recycling(() => runInProcess(prepared, { countWireBytes: false, warnOfInput: false }));
      writeRecord(records.subarray(index * width, (index + 1) * width), result, batch.lastRounds);
      for (const text of result.warnings ?? []) {
        const warning = warnings.get(firstSentence(text)) ?? { text, drops: [] };
        warning.drops.push(drop);
        warnings.set(firstSentence(text), warning);
      }
    } catch (error) {
      const message = `drop ${drop}: ${messageOf(error)}`;
      if (error instanceof PluginError) return { records, warnings: [], computeMs: 0, pluginFailure: message };
      throw new Error(message, { cause: error });
    } finally {
      plugins?.clear();
    }
  }
  return { records, warnings: [...warnings.values()], computeMs: performance.now() - startMs };
}
