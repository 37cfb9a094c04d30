import type { ChannelFileSettings } from '../channel-file/types.js';
import { valueOrDefault } from './schema/derived.js';
import type { Scenario } from './schema/types.js';

type Keys = { [Section in 'bs' | 'ue' | 'band' | 'channel']?: Partial<Scenario[Section]> };

function antennasOf({ antennas, array }: Keys['bs' | 'ue'] = {}): number | undefined {
  return antennas ?? (array?.columns && array.columns * (array.rows ?? 1) * (array.polarizations ?? 1));
}

/**
 * All that decides how a scenario's channel file is read, so equal settings may share one reading. The keys may be
 * those that were given, or the resolved ones. Undefined without a file.
 */
export function channelFileSettings(keys: Keys): ChannelFileSettings | undefined {
  const { bs, ue, band, channel = {} } = keys;
  const { file, variable, acquisitionVariable, axes, ues, frequencies, delays, gainDb } = channel;
  if (file === undefined) return undefined;
  const stacked = axes?.some((axis) => `${axis}`.includes('*'));
  // With channel.ues, ue.count counts the UEs that are picked, not those in the file.
  const sizes = {
    bs: bs?.count,
    ue: ues ? undefined : ue?.count,
    bsAntenna: antennasOf(bs),
    ueAntenna: antennasOf(ue),
  };
  return {
    ...{ file, variable, acquisitionVariable, axes, ues, frequencies, delays, gainDb },
    sizes: stacked ? sizes : undefined,
    subbands: band?.subbands,
    subbandMhz: Number(valueOrDefault(keys, 'band.subbandMhz')),
  };
}
