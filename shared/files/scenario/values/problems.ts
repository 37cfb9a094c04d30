import { InputError, type Problem } from '../../../errors.js';

/** More than this are not worth reading, and a wrong file could otherwise yield thousands. */
export const MAX_PROBLEMS = 30;

/** Where a value came from: a line of a file, or `--set`. */
export interface Origin {
  source: string;
  line?: number;
  /** For a list of mappings, where each starts. */
  itemLines?: (number | undefined)[];
}

export function problemAt(origin: Origin | undefined, key: string, text: string, item?: number): Problem {
  if (!origin) return { key, message: text };
  const line = (item === undefined ? undefined : origin.itemLines?.[item]) ?? origin.line;
  return { key, message: `${origin.source}${line === undefined ? '' : `, line ${line}`}: ${text}` };
}

export function scenarioError(found: readonly Problem[]): InputError {
  const problems = found.slice(0, MAX_PROBLEMS);
  if (problems.length === 1) return new InputError(problems[0].message, problems);
  const count = found.length >= MAX_PROBLEMS ? `at least ${MAX_PROBLEMS}` : problems.length;
  const lines = problems.map(({ message }) => `  ${message}`);
  return new InputError([`The scenario has ${count} problems:`, ...lines].join('\n'), problems);
}

export function throwIfAny(problems: readonly Problem[]): void {
  if (problems.length > 0) throw scenarioError(problems);
}
