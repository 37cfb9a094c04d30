import { InputError } from '../../../shared/errors.js';
import { type ScenarioInput, valueAt, withValue } from '../../../shared/files/scenario/index.js';
import { describeValues, distinctValues, formatValue, keysOf, signature, tiedKeys } from '../labels.js';
import type { PointValues } from '../types.js';
import { isMapping, withProperKeys } from './points.js';

export interface Baseline {
  values: PointValues;
  /** For each point, the index of the one that it is compared with. */
  partners: number[];
}

export function planBaseline(typed: PointValues, base: ScenarioInput, points: { values: PointValues }[]): Baseline {
  if (!isMapping(typed) || Object.keys(typed).length === 0) {
    throw new InputError("baseline must be an object with a varied key and its value, such as { scheme: 'csi-ic' }.");
  }
  const values = withProperKeys(Object.entries(typed));
  const keys = Object.keys(values);
  for (const key of keys) {
    if (!keysOf(points).includes(key)) {
      throw new InputError(`--baseline names ${key}, which is not varied. Add --vary ${key}=… with that value.`);
    }
    values[key] = valueAt(withValue(base, key, values[key]), key) ?? null;
    const taken = distinctValues(points, key).map(formatValue);
    if (!taken.includes(formatValue(values[key]))) {
      const shown = `${taken.slice(0, 12).join(', ')}${taken.length > 12 ? ', …' : ''}`;
      throw new InputError(`--baseline has ${key}=${formatValue(values[key])}, but that key takes only ${shown}.`);
    }
  }
  const compared = keys.flatMap((key) => tiedKeys(points, key));
  const others = keysOf(points).filter((key) => !compared.includes(key));
  const baselines = new Map<string, number>();
  for (const [index, point] of points.entries()) {
    if (signature(point.values, keys) === signature(values, keys))
      baselines.set(signature(point.values, others), index);
  }
  const partners = points.map((point) => {
    const partner = baselines.get(signature(point.values, others));
    if (partner !== undefined) return partner;
    throw new InputError(
      `The point ${describeValues(point.values)} has no baseline: none has ${describeValues(values)} and is otherwise the same.`,
    );
  });
  return { values, partners };
}
