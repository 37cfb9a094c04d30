import { InvalidArgumentError, Option } from 'commander';
import type { ScenarioInput } from '../../shared/files/scenario/index.js';

/** A parser for a flag that takes a whole number. */
export function integer(min: number, max: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

/** A parser for a flag that can be repeated. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

export function setOption(): Option {
  return new Option('--set <KEY=VALUE>', 'override a scenario key by its dotted name (repeatable)').argParser(repeated);
}

export function jsonOption(): Option {
  return new Option('--json', 'print the result alone, as JSON');
}

/** The scenario that a command's SCENARIO argument and --set flags describe. No file means the paper's. */
export async function scenarioInput(file: string | undefined, set: readonly string[] = []): Promise<ScenarioInput> {
  const { applyOverrides, readScenarioFile } = await import('../../shared/files/scenario/index.js');
  return applyOverrides(file === undefined ? {} : await readScenarioFile(file), [...set]);
}
