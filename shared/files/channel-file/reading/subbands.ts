// Which entries of a frequency axis become the subbands.
import type { ChannelFile } from '../../../radio/channel/types.js';
import { counted } from '../../scenario/schema/wording.js';
import { settingError } from '../formats/open.js';
import type { ChannelFileSettings } from '../types.js';
import { findEntry, VIEW_AXES, type View } from './view.js';

/** Up to this many entries are all taken, which is the most subbands that an NR report has. */
const MAX_TAKEN_WHOLE = 19;
export const DEFAULT_SUBBANDS = 13;

/** The middle entry of each of `count` equal stretches. */
export function spreadOver(entries: readonly number[], count?: number): number[] {
  const n = entries.length;
  const F = count ?? (n <= MAX_TAKEN_WHOLE ? n : DEFAULT_SUBBANDS);
  return Array.from({ length: F }, (_, subband) => entries[Math.floor(((2 * subband + 1) * n) / (2 * F))]);
}

/** The indices at which not everything is zero, as it is on guard bands, and for a UE that no ray reaches. */
export function usedEntries(view: View, axis: keyof View['picks']): number[] {
  return Array.from({ length: view.shape[VIEW_AXES.indexOf(axis)] }, (_, entry) => entry).filter((entry) => {
    const slice = { shape: view.shape, picks: { ...view.picks, [axis]: [entry] } };
    return [view.real, view.imaginary].some((part) => part && findEntry(slice, part, (value) => value !== 0));
  });
}

export function chooseSubbands(view: View, { subbands, frequencies }: ChannelFileSettings): ChannelFile['frequencies'] {
  const stored = view.shape[VIEW_AXES.indexOf('frequency')];
  const used = usedEntries(view, 'frequency');
  if (used.length === 0) throw settingError('variable', 'every entry of the channel is zero.');
  if (frequencies && subbands !== undefined && subbands !== frequencies.length) {
    const cause = `channel.frequencies lists ${frequencies.length}`;
    throw settingError('band.subbands', `band.subbands is ${subbands}, but ${cause}. Leave band.subbands out.`);
  }
  if (!frequencies && subbands !== undefined && subbands > used.length) {
    const zeros = used.length < stored ? `, of which ${used.length} are not zero` : '';
    throw settingError(
      'band.subbands',
      `band.subbands is ${subbands}, but the frequency axis in channel.axes has size ${stored}${zeros}. ` +
        `Take at most ${counted(used.length, 'subband')}.`,
    );
  }
  return { stored, used: used.length, taken: frequencies ?? spreadOver(used, subbands) };
}

/** Refuses the keys of a band that the axes cannot give. */
export function checkBandKeys(
  names: readonly string[],
  { subbands = 1, frequencies, delays }: ChannelFileSettings,
): void {
  const hasFrequency = names.includes('frequency');
  if (frequencies && !hasFrequency) {
    throw settingError('frequencies', 'channel.frequencies picks from a frequency axis, but channel.axes names none.');
  }
  if (delays !== undefined && hasFrequency) {
    throw settingError('delays', 'channel.delays and the frequency axis in channel.axes each give subbands. Keep one.');
  }
  if (delays !== undefined && !names.includes('path')) {
    throw settingError('delays', 'channel.delays belongs to a path axis, but channel.axes names none.');
  }
  if (subbands > 1 && !hasFrequency && delays === undefined) {
    const cause = names.includes('path')
      ? 'the path axis in channel.axes gives only the carrier. Set channel.delays'
      : 'channel.axes has no frequency axis. Name one';
    throw settingError('band.subbands', `band.subbands is ${subbands}, but ${cause}, or leave band.subbands out.`);
  }
}
