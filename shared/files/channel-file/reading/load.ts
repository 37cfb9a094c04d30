import type { ChannelFile } from '../../../radio/channel/types.js';
import { namesIn } from '../axis-names.js';
import { settingError } from '../formats/open.js';
import { formatShape } from '../listing.js';
import type { AxisName, ChannelFileSettings, Container, StoredArray, Variable } from '../types.js';
import { arrangementOf, factorOf, resolveAxes } from './axes.js';
import { checkValues } from './check-values.js';
import { chooseVariables } from './choose.js';
import { arrangeDelays } from './delays.js';
import { readArray } from './numbered.js';
import { selectedShape } from './ragged.js';
import { type Dispersion, sampleOf } from './sample.js';
import { checkBandKeys, chooseSubbands } from './subbands.js';
import { arrange, type View } from './view.js';

/** One variable, or its real and imaginary part taken together, with its values. */
export interface Loaded {
  variable: Variable;
  array: StoredArray;
}

export function joinedVariable([real, imaginary]: readonly Variable[]): Variable {
  return imaginary ? { ...real, complex: true } : real;
}

export async function readJoined(container: Container, [real, imaginary]: readonly Variable[]): Promise<StoredArray> {
  const array = await readArray(container, real);
  return imaginary ? { ...array, imaginary: (await readArray(container, imaginary)).real } : array;
}

function checkPicks(key: string, picks: readonly number[] = [], axis: AxisName, count = 1): void {
  const stray = picks.findIndex((index) => !(Number.isInteger(index) && index >= 0 && index < count));
  if (stray < 0) return;
  throw settingError(
    key,
    `channel.${key}[${stray}] is ${picks[stray]}, but the ${axis} axis has the indices 0 to ${count - 1}.`,
  );
}

async function loadView(
  container: Container,
  settings: ChannelFileSettings,
  key: 'variable' | 'acquisitionVariable',
  scale: number,
): Promise<Loaded & { view: View }> {
  const { ues, frequencies } = settings;
  const parts = await chooseVariables(container, settings[key], key);
  const variable = joinedVariable(parts);
  const axes = resolveAxes(variable, settings.axes, container);
  const shape = selectedShape(variable, axes, ues);
  // A cell that was picked may be smaller than the largest.
  if (variable.members) resolveAxes({ ...variable, shape }, axes, container);
  const arrangement = arrangementOf(shape, axes, settings);
  checkBandKeys(axes.flatMap(namesIn), settings);
  checkPicks('ues', ues, 'ue', factorOf(arrangement, 'ue')?.size);
  checkPicks('frequencies', frequencies, 'frequency', factorOf(arrangement, 'frequency')?.size);
  const array = await readJoined(container, parts);
  const view = arrange(array, arrangement, { ue: ues, frequency: frequencies });
  checkValues(parts, view, scale, container.matlab);
  return { variable, array, view };
}

async function loadAcquisition(
  container: Container,
  settings: ChannelFileSettings,
  view: View,
  scale: number,
): Promise<View | undefined> {
  if (settings.acquisitionVariable === undefined) return undefined;
  const acquisition = (await loadView(container, settings, 'acquisitionVariable', scale)).view;
  const names: AxisName[] = ['drop', 'bs', 'ue', 'ueAntenna', 'bsAntenna'];
  if (view.picks.frequency) names.push('frequency');
  if (settings.delays !== undefined) names.push('path');
  const [found, needed] = [acquisition, view].map(({ arrangement }) =>
    formatShape(names.map((name) => factorOf(arrangement, name)?.size ?? 1)),
  );
  if (found === needed) return { ...acquisition, picks: view.picks };
  throw settingError(
    'acquisitionVariable',
    `channel.acquisitionVariable is ${found} (${names.join(', ')}), but the channel is ${needed}.`,
  );
}

async function loadDispersion(
  container: Container,
  { delays, subbands = 1, subbandMhz = 0 }: ChannelFileSettings,
  gains: Variable,
  view: View,
): Promise<Dispersion | undefined> {
  if (delays === undefined) return undefined;
  const [variable] = await chooseVariables(container, delays, 'delays');
  return {
    delays: arrangeDelays(view, gains, variable, await readArray(container, variable), container.matlab),
    offsetsHz: Array.from({ length: subbands }, (_, subband) => (subband - (subbands - 1) / 2) * subbandMhz * 1e6),
  };
}

export async function loadChannel(
  container: Container,
  settings: ChannelFileSettings,
): Promise<Loaded & { view: View; channel: ChannelFile }> {
  const scale = 10 ** ((settings.gainDb ?? 0) / 20);
  if (!(scale > 0 && Number.isFinite(scale))) {
    throw settingError('gainDb', `channel.gainDb is ${settings.gainDb}, which leaves no usable channel.`);
  }
  const { variable, array, view } = await loadView(container, settings, 'variable', scale);
  const sizeOf = (name: AxisName): number | undefined => factorOf(view.arrangement, name)?.size;
  const frequencies = sizeOf('frequency') === undefined ? undefined : chooseSubbands(view, settings);
  view.picks.frequency = frequencies?.taken;
  const dispersion = await loadDispersion(container, settings, variable, view);
  const acquisition = await loadAcquisition(container, settings, view, scale);
  const [drops, times] = [sizeOf('drop'), sizeOf('time')];
  const channel: ChannelFile = {
    bsCount: sizeOf('bs') ?? 1,
    ueCount: settings.ues?.length ?? sizeOf('ue') ?? 1,
    bsAntennas: sizeOf('bsAntenna') ?? 1,
    ueAntennas: sizeOf('ueAntenna') ?? 1,
    subbands: (dispersion?.offsetsHz ?? frequencies?.taken)?.length ?? 1,
    frequencies,
    paths: dispersion && sizeOf('path'),
    drops,
    times,
    sample: (drop, time) => sampleOf(view, drops ? drop : 0, times ? time : 0, scale, dispersion),
    acquisitionSample: acquisition && ((drop) => sampleOf(acquisition, drops ? drop : 0, 0, scale, dispersion)),
  };
  return { variable, array, view, channel };
}
