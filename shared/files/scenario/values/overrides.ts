import { InputError, type Problem } from '../../../errors.js';
import type { ScenarioInput } from '../schema/input.js';
import { clipped, counted, shown } from '../schema/wording.js';
import { parseYaml } from '../source/parse.js';
import { absolutePath } from '../source/paths.js';
import { repairFlowText } from '../source/repair.js';
import { problemAt, scenarioError, throwIfAny } from './problems.js';
import { findKey, readSettings, type Settings, toInput, unknownKeyText } from './settings.js';
import { fold } from './spelling.js';

/** A field of one entry of a list, as in `backhaul.links[0].latencyMs` or `backhaul.links.0.latencyMs`. */
function findField(name: string): { key: string; index: number; field: string } | undefined {
  const parts = /^([^[]+?)(?:\[(\d+)\]|\.(\d+))\.([\w-]+)$/.exec(name);
  const list = findKey(parts?.[1] ?? '');
  if (!parts || !list?.fields) return undefined;
  const field = list.fields.find(({ key }) => fold(key) === fold(parts[4]))?.key ?? parts[4];
  return { key: list.key, index: Number(parts[2] ?? parts[3]), field };
}

/** Text that holds a list or a mapping is YAML. Any other text is left for its key to interpret. */
function fromText(name: string, value: unknown, source?: string): unknown {
  if (typeof value !== 'string') return value ?? undefined;
  // cmd.exe passes single quotes on.
  const text = value.trim().replace(/^(['"])([[{].*)\1$/, '$2');
  if (/^(~|null)$/i.test(text)) return undefined;
  if (!/^[[{]/.test(text) || findKey(name)?.type === 'path') return text;
  return parseYaml(repairFlowText(text), source ? `${source} ${clipped(name)}` : clipped(name), false);
}

function assign(settings: Settings, name: string, typed: unknown, source?: string): void {
  let change = { [name]: fromText(name, typed, source) };
  const entry = findField(name);
  if (entry) {
    const { key, index, field } = entry;
    const list = (settings.get(key)?.value ?? []) as object[];
    if (index >= list.length) {
      const text = `${key}[${index}] does not exist: the scenario has ${counted(list.length, 'such item')}.`;
      throw scenarioError([problemAt(source ? { source } : undefined, key, text)]);
    }
    change = { [key]: list.with(index, { ...list[index], [field]: change[name] }) };
  }
  for (const [key, setting] of readSettings(change, source)) settings.set(key, setting);
}

/**
 * A copy of `input` with one dotted key changed. The value can be text as `--set` takes it, and null or undefined
 * brings back the default. Throws an `InputError` if the key does not exist or does not take the value.
 */
export function withValue(input: ScenarioInput, dottedKey: string, value: unknown): ScenarioInput {
  const settings = readSettings(input);
  assign(settings, dottedKey, value);
  return toInput(settings);
}

/** The proper spelling of a dotted key that `withValue` takes. Throws an `InputError` with the nearest key. */
export function canonicalKey(name: string): string {
  const entry = findField(name);
  const key = entry ? `${entry.key}[${entry.index}].${entry.field}` : findKey(name)?.key;
  if (key === undefined) throw scenarioError([{ key: clipped(name), message: unknownKeyText(name) }]);
  return key;
}

/** The clean value of a dotted key, or undefined if `input` does not give it. */
export function valueAt(input: ScenarioInput, dottedKey: string): unknown {
  const entry = findField(dottedKey);
  const value = readSettings(input).get(entry?.key ?? canonicalKey(dottedKey))?.value;
  if (!entry) return value;
  const record = (value as object[] | undefined)?.[entry.index] ?? {};
  return new Map(Object.entries(record)).get(entry.field);
}

/** A copy of `input` whose `channel.file` is absolute. */
export function withChannelFileFrom(input: ScenarioInput, folder: string): ScenarioInput {
  const settings = readSettings(input);
  const file = settings.get('channel.file');
  if (typeof file?.value === 'string') file.value = absolutePath(file.value, folder);
  return toInput(settings);
}

/** A copy of `input` with each `KEY=VALUE` applied in turn. A channel file is relative to the working directory. */
export function applyOverrides(input: ScenarioInput, assignments: readonly string[] = []): ScenarioInput {
  const source = '--set';
  const settings = readSettings(input);
  const problems: Problem[] = [];
  for (const assignment of assignments) {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
    try {
      if (name !== undefined) assign(settings, name.trim(), value, source);
      else problems.push(problemAt({ source }, '', `${shown(assignment)} must be KEY=VALUE, such as rounds=30.`));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
    }
  }
  throwIfAny(problems);
  const changed = toInput(settings);
  return settings.get('channel.file')?.origin?.source === source ? withChannelFileFrom(changed, '.') : changed;
}
