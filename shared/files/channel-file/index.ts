import type { ChannelFile } from '../../radio/channel/types.js';
import { readVariable, settingError, withContainer } from './formats/open.js';
import { formatShape } from './listing.js';
import { resolveAxes } from './reading/axes.js';
import { checkValues } from './reading/check-values.js';
import { chooseVariables } from './reading/choose.js';
import { arrange, sampleOf } from './reading/view.js';
import type { ChannelFileSettings, Container, StoredArray } from './types.js';

export { CHANNEL_FILE_LIMITS } from './limits.js';

function checkUes(ues: readonly number[], count: number): void {
  const stray = ues.findIndex((index) => !(Number.isInteger(index) && index >= 0 && index < count));
  if (stray < 0) return;
  throw settingError(
    'ues',
    `channel.ues[${stray}] is ${ues[stray]}, but the ue axis has the indices 0 to ${count - 1}.`,
  );
}

async function loadView(
  container: Container,
  settings: ChannelFileSettings,
  key: 'variable' | 'acquisitionVariable',
  scale: number,
): Promise<StoredArray> {
  const { matlab } = container;
  const variables = await chooseVariables(container, settings[key], key);
  const complex = variables[0].complex || variables.length === 2;
  const axes = resolveAxes({ ...variables[0], complex }, settings.axes, matlab);
  const { ues } = settings;
  if (ues) checkUes(ues, variables[0].shape[axes.indexOf('ue')] ?? 1);
  const arrays: StoredArray[] = [];
  for (const variable of variables) {
    const array = await readVariable(container, variable);
    checkValues(variable, array, { axes, ues, scale, matlab });
    arrays.push(array);
  }
  return arrange({ ...arrays[0], imaginary: arrays.at(1)?.real ?? arrays[0].imaginary }, axes);
}

async function loadAcquisition(
  container: Container,
  settings: ChannelFileSettings,
  view: StoredArray,
  scale: number,
): Promise<StoredArray | undefined> {
  if (settings.acquisitionVariable === undefined) return undefined;
  const acquisition = await loadView(container, settings, 'acquisitionVariable', scale);
  const [found, needed] = [acquisition, view].map(({ shape }) => formatShape(shape.slice(0, -1).toSpliced(1, 1)));
  if (found === needed) return acquisition;
  throw settingError(
    'acquisitionVariable',
    `channel.acquisitionVariable is ${found} (drop, bs, ue, ueAntenna, bsAntenna), but the channel is ${needed}.`,
  );
}

/**
 * Reads a channel from an .npy, .npz, MAT or HDF5 file. The values stay in the file's precision, and each call of
 * `sample` converts one instant. Throws an `InputError` that names the file and the cause.
 */
export function loadChannelFile(settings: ChannelFileSettings): Promise<ChannelFile> {
  return withContainer(settings.file, async (container) => {
    const scale = 10 ** ((settings.gainDb ?? 0) / 20);
    if (!(scale > 0 && Number.isFinite(scale))) {
      throw settingError('gainDb', `channel.gainDb is ${settings.gainDb}, which leaves no usable channel.`);
    }
    const view = await loadView(container, settings, 'variable', scale);
    const acquisition = await loadAcquisition(container, settings, view, scale);
    const [dropCount, timeCount, bsCount, ueCount, ueAntennas, bsAntennas] = view.shape;
    const drops = settings.axes?.includes('drop') ? dropCount : undefined;
    const times = settings.axes?.includes('time') ? timeCount : undefined;
    const { ues } = settings;
    return {
      bsCount,
      ueCount: ues?.length ?? ueCount,
      bsAntennas,
      ueAntennas,
      subbands: 1,
      drops,
      times,
      sample: (drop, time) => sampleOf(view, drops ? drop : 0, times ? time : 0, scale, ues),
      acquisitionSample: acquisition && ((drop) => sampleOf(acquisition, drops ? drop : 0, 0, scale, ues)),
    };
  });
}
