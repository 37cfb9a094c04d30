// What the names that people give to axes, columns and sizes say about them.
import { AXIS_NAMES } from '../scenario/schema/keys.js';
import { fold } from '../scenario/values/spelling.js';
import type { Axis, AxisName } from './types.js';

export const DEFAULT_AXES: readonly AxisName[] = ['bs', 'ue', 'ueAntenna', 'bsAntenna'];

/** Those of `channels` in the export of a run. */
export function exportAxes(moving: boolean, wideband: boolean): Axis[] {
  return [moving ? 'time' : 0, ...(wideband ? ['frequency' as const] : []), ...DEFAULT_AXES];
}

/** A word can have several meanings: `tx` is a BS in Sionna, and an antenna in MATLAB. The direction is the downlink. */
const MEANINGS: [AxisName, RegExp][] = [
  ['bs', /^(bs|b|gnb|enb|ap|cell|site|sector|basestation|tx|transmitter)$/],
  ['ue', /^(ue|k|user|ut|ms|terminal|rx|receiver)$/],
  ['bsAntenna', /^((bs|tx|gnb|transmit)(ant|antenna|port|element)|tx|t|m|n|ant|antenna)$/],
  ['ueAntenna', /^((ue|ut|rx|user|receive)(ant|antenna|port|element)|rx|r|n)$/],
  ['drop', /^(drop|trial|reali[sz]ation|sample|batch|batchsize|run|iter|iteration|mc|montecarlo|packet|frame)$/],
  ['time', /^(time|timestep|snapshot|snap|symbol|ofdmsymbol|sym|slot)$/],
  ['frequency', /^(frequency|frequencie|freq|subcarrier|subband|carrier|sc|fft|fftsize|bin|tone)$/],
  ['path', /^(path|tap|cluster|ray)$/],
  ['complex', /^(complex|reim|ri|iq|part)$/],
];

/** The axis that has this very name, in any spelling. */
export function exactAxis(name: string): AxisName | undefined {
  return AXIS_NAMES.find((axis) => fold(axis) === fold(name));
}

/** The axes that a name such as `subcarrier`, `ue_idx`, `Nt` or `numUsers` may stand for. */
export function likelyAxes(name: string): AxisName[] {
  const word = fold(name).replace(/(idx|index|id)$/, '');
  const stems = [word, word.replace(/^(numberof|numof|num|no|nb|n)/, ''), word.replace(/^n|(count|num)$/, '')];
  const words = stems.flatMap((stem) => [stem, stem.replace(/(?<=..)s$/, '')]);
  return MEANINGS.filter(([, pattern]) => words.some((text) => pattern.test(text))).map(([axis]) => axis);
}

/** The names in one entry of `channel.axes`, slowest first. An index has none. */
export function namesIn(axis: Axis): AxisName[] {
  return typeof axis === 'number' ? [] : (axis.split('*') as AxisName[]);
}

/** Every way to give the labelled axes different meanings. */
export function labelledAxes(labels: readonly string[]): AxisName[][] {
  return labels.reduce<AxisName[][]>(
    (starts, label) => {
      const exact = exactAxis(label);
      const meanings = exact ? [exact] : likelyAxes(label);
      return starts.flatMap((start) =>
        meanings.filter((name) => !start.includes(name)).map((name) => [...start, name]),
      );
    },
    [[]],
  );
}
