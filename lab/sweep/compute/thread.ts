// The entry of a worker thread.

import { messageOf } from '../../../shared/errors.js';
import { channelFileSettings } from '../../../shared/files/scenario/file-settings.js';
import { recycling } from '../../../shared/numeric/linalg/index.js';
import type { ChannelFile } from '../../../shared/radio/channel/types.js';
import { runInProcess } from '../../run/in-process.js';
import { type Batch, type BatchResult, digestOfFile } from './batch.js';
import { recordLayout, writeRecord } from './record.js';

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

export default async function computeBatch(batch: Batch): Promise<BatchResult> {
  const channelFile = await channelFileOf(batch);
  const { width } = recordLayout(batch.scenario);
  const records = new Float64Array(batch.drops.length * width);
  const startMs = performance.now();
  for (const [index, drop] of batch.drops.entries()) {
    try {
      const prepared = { scenario: { ...batch.scenario, drop }, channelFile };
      const result = recycling(() => runInProcess(prepared, { countWireBytes: false }));
      writeRecord(records.subarray(index * width, (index + 1) * width), result, batch.lastRounds);
    } catch (error) {
      throw new Error(`drop ${drop}: ${messageOf(error)}`, { cause: error });
    }
  }
  return { records, computeMs: performance.now() - startMs };
}
