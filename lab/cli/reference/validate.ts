import { InputError, type Problem } from '../../../shared/errors.js';
import {
  describeChannelFile,
  prepareScenario,
  type Scenario,
  scenarioWarnings,
} from '../../../shared/files/scenario/index.js';
import { whyIgnored } from '../../../shared/files/scenario/schema/derived.js';
import { clipped, counted, shown } from '../../../shared/files/scenario/schema/wording.js';
import { findKey, readSettings } from '../../../shared/files/scenario/values/settings.js';
import { alignColumns, wrapped } from '../../../shared/text-table.js';
import { scenarioInput } from '../options.js';
import { type PluginFlags, pluginsOf } from '../plugins.js';

export interface ValidateFlags extends PluginFlags {
  set?: string[];
  json?: boolean;
}

interface Validation {
  valid: boolean;
  problems: readonly Problem[];
  warnings: string[];
  /** How the channel file was understood. */
  channel?: string;
  scenario?: Scenario;
}

/** The values of a resolved scenario by their dotted keys. */
function flattened(part: object, prefix = ''): [key: string, value: unknown][] {
  return Object.entries(part).flatMap(([name, value]): [string, unknown][] => {
    if (value === undefined) return [];
    const isMapping = typeof value === 'object' && value !== null && !Array.isArray(value);
    return isMapping ? flattened(value, `${prefix}${name}.`) : [[prefix + name, value]];
  });
}

/** Given keys that have no effect. A result gives every key, so those at their defaults are no surprise. */
function ignoredKeys(scenario: Scenario, given: ReadonlySet<string>): string[] {
  return flattened(scenario).flatMap(([key, value]) => {
    const definition = findKey(key);
    const changed = definition && given.has(key) && value !== definition.default;
    const reason = changed && definition.default !== undefined && whyIgnored(definition, scenario);
    return reason ? `${reason}.` : [];
  });
}

function keyLines(scenario: Scenario, given: ReadonlySet<string>): string[] {
  const text = (value: unknown): string => (typeof value === 'string' ? clipped(value, 400) : shown(value));
  const rows = flattened(scenario).map(([key, value]) => {
    const definition = findKey(key);
    const note = definition && whyIgnored(definition, scenario) ? ' (no effect here)' : '';
    return [`${given.has(key) ? '*' : ' '} ${key}`, text(value) + note];
  });
  return [...alignColumns(rows, 2), '', 'A * marks what was given. The other keys are defaults, or follow from those.'];
}

async function check(file: string, flags: ValidateFlags): Promise<{ validation: Validation; text: string }> {
  const input = await scenarioInput(file, flags.set);
  const prepared = await prepareScenario(input, { plugins: await pluginsOf(flags) });
  const { scenario } = prepared;
  const given = new Set(readSettings(input).keys());
  const channel = describeChannelFile(prepared);
  const warnings = [
    ...new Set([...(channel?.warnings ?? []), ...scenarioWarnings(prepared), ...ignoredKeys(scenario, given)]),
  ];
  const lines = [
    ...keyLines(scenario, given),
    ...(channel ? wrapped(`Channel ${channel.summary}`) : []),
    '',
    ...warnings.flatMap((warning) => wrapped(`warning: ${warning}`)),
    `${clipped(file)} is valid${warnings.length > 0 ? `, with ${counted(warnings.length, 'warning')}` : ''}.`,
  ];
  return {
    validation: { valid: true, problems: [], warnings, channel: channel?.summary, scenario },
    text: lines.join('\n'),
  };
}

/** `ecsi validate`. Problems end it as they would end a run. */
export async function validate(file: string, flags: ValidateFlags): Promise<void> {
  const printJson = (validation: Validation): void => console.log(JSON.stringify(validation, null, 2));
  try {
    const { validation, text } = await check(file, flags);
    if (flags.json) printJson(validation);
    else console.log(text);
  } catch (error) {
    if (flags.json && error instanceof InputError) {
      const problems = error.problems.length > 0 ? error.problems : [{ key: '', message: error.message }];
      printJson({ valid: false, problems, warnings: [] });
    }
    throw error;
  }
}
