import { InputError } from '../../../errors.js';
import type { ScenarioInput } from '../schema/input.js';
import { FILE_LIMITS } from '../schema/limits.js';
import { problemAt, scenarioError } from '../values/problems.js';
import { readSettings, toInput } from '../values/settings.js';
import { parseYaml } from './parse.js';
import { expandTabs, repairText } from './repair.js';
import { scenarioTextOfResult } from './result-file.js';

const TAB_WIDTHS = [2, 4, 8];

function readText(text: string, source: string): ScenarioInput {
  return toInput(readSettings(parseYaml(text, source), source));
}

/** Where tabs and spaces are mixed, the meaning can depend on the editor. The widths that make sense must agree. */
function readWithTabs(text: string, source: string, firstTabLine: number): ScenarioInput {
  const readings: ScenarioInput[] = [];
  const errors: InputError[] = [];
  for (const width of /^\t* /m.test(text) ? TAB_WIDTHS : TAB_WIDTHS.slice(0, 1)) {
    try {
      readings.push(readText(expandTabs(text, width), source));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(error);
    }
  }
  if (readings.length === 0) throw errors.find(({ problems }) => problems[0].key !== '') ?? errors[0];
  if (new Set(readings.map((reading) => JSON.stringify(reading))).size === 1) return readings[0];
  const cause = 'Tabs and spaces are mixed, and the meaning depends on the width of a tab. Indent with spaces.';
  throw scenarioError([problemAt({ source, line: firstTabLine }, '', cause)]);
}

/** Reads YAML or JSON as people type it, or the scenario within a result. `source` names the text in errors. */
export function parseScenario(text: string, source = 'scenario'): ScenarioInput {
  const scenarioText = scenarioTextOfResult(text, source) ?? text;
  if (scenarioText.length > FILE_LIMITS.bytes) throw tooLarge(source);
  const repaired = repairText(scenarioText);
  const firstTabLine = repaired.split('\n').findIndex((line) => /^ *\t/.test(line)) + 1;
  return firstTabLine > 0 ? readWithTabs(repaired, source, firstTabLine) : readText(repaired, source);
}

export function tooLarge(source: string): InputError {
  const cause = `A scenario may have at most ${FILE_LIMITS.bytes / 2 ** 20} MiB, and this is larger.`;
  return scenarioError([problemAt({ source }, '', cause)]);
}
