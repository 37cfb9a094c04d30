import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { PACKAGE_ROOT } from '../../../package.js';
import type { ScenarioInput } from '../schema/input.js';
import { decodeText } from './decode.js';
import { parseScenario } from './text.js';

export interface Preset {
  name: string;
  /** One line. */
  description: string;
  input: ScenarioInput;
}

/** Named here, because users keep scenarios of their own in the same folder. */
export const PRESET_NAMES: readonly string[] = [
  'paper',
  'fibre',
  'wireless',
  'dsl',
  'differential',
  'joint-transmission',
  'large-network',
  'wall-clock',
  'tracked',
  'urban',
  'urban-nr',
  'urban-57',
];

export function presetPath(name: string): string {
  return path.join(PACKAGE_ROOT, 'scenarios', `${name}.yaml`);
}

/** The example scenarios that come with the package. The first comment of each file is its description. */
export function listPresets(): Preset[] {
  // A container can have another folder mounted in the place of scenarios/.
  return PRESET_NAMES.filter((name) => existsSync(presetPath(name))).map((name) => {
    const text = decodeText(readFileSync(presetPath(name)));
    const description = /^# (?!yaml-language-server)(.*)/m.exec(text)?.[1] ?? '';
    return { name, description, input: parseScenario(text, name) };
  });
}
