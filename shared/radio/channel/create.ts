import { drawFromFile } from './file.js';
import { drawOneRing } from './one-ring/model.js';
import type { OneRingSettings } from './one-ring/settings.js';
import { tr38901 } from './tr38901/model.js';
import type { Tr38901Settings } from './tr38901/settings.js';
import { ENVIRONMENTS } from './tr38901/tables.js';
import type { Channel, ChannelFile, ChannelModel, NetworkSettings } from './types.js';

/** The settings of all models. */
export type ModelSettings = OneRingSettings & Tr38901Settings;

const CHANNEL_MODELS = {
  'one-ring': drawOneRing,
  umi: tr38901(ENVIRONMENTS.umi),
  uma: tr38901(ENVIRONMENTS.uma),
  file: drawFromFile,
} satisfies Record<string, ChannelModel<ModelSettings>>;

/** A file is chosen by giving one, and the others by name. */
export type ModelName = Exclude<keyof typeof CHANNEL_MODELS, 'file'>;

export interface ChannelSource {
  scenario: NetworkSettings & ModelSettings & { channel: { model?: ModelName }; ue: { serving?: number[] } };
  channelFile?: ChannelFile;
}

/** The true channel of one drop. Between BSs of equal merit, the lower id serves. */
export function createChannel({ scenario, channelFile }: ChannelSource): Channel {
  const { bs, ue, channel } = scenario;
  const model: ChannelModel<ModelSettings> = CHANNEL_MODELS[channelFile ? 'file' : (channel.model ?? 'one-ring')];
  const { merit, ...drawn } = model(scenario, channelFile);
  const best = (_: unknown, k: number): number => {
    const merits = Array.from({ length: bs.count }, (_, b) => merit(b, k));
    return merits.indexOf(Math.max(...merits));
  };
  return { serving: ue.serving ? [...ue.serving] : Array.from({ length: ue.count }, best), ...drawn };
}
