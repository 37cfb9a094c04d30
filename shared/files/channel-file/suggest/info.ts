import { InputError } from '../../../errors.js';
import { alignColumns } from '../../../text-table.js';
import { reportsDamage } from '../formats/bytes.js';
import { entryCount, storageOf } from '../formats/numbers.js';
import { readVariable, withContainer } from '../formats/open.js';
import { columnsOf, printable } from '../listing.js';
import type { Container, Variable } from '../types.js';
import { suggestKeys } from './suggest.js';
import { formatSuggestion, type Suggestion } from './suggestion.js';

const MAX_PROBLEMS_SHOWN = 3;

export interface VariableInfo {
  name: string;
  /** In the order that NumPy or MATLAB shows. */
  shape: number[];
  type: string;
  /** The mean of |x|² over all entries, or null for what is no finite numeric array. */
  meanPower: number | null;
  /** Also null for an array of zeros. */
  meanPowerDb: number | null;
  /** Why it cannot serve as a channel, where its shape and type do not say so. */
  problem?: string;
}

export interface ChannelFileInfo extends Suggestion {
  file: string;
  format: string;
  variables: VariableInfo[];
}

async function meanPowerOf(container: Container, variable: Variable): Promise<number> {
  let energy = 0;
  for (const values of storageOf(await readVariable(container, variable))) {
    for (let at = 0; at < values.length; at++) energy += values[at] * values[at];
  }
  return energy / entryCount(variable.shape);
}

async function describe(container: Container, variable: Variable): Promise<VariableInfo> {
  const { name, shape, type, refusal, incidental } = variable;
  const bare = { name, shape, type, meanPower: null, meanPowerDb: null };
  if (refusal && !incidental) return { ...bare, problem: `${name} ${refusal}` };
  if (refusal || entryCount(shape) === 0) return bare;
  try {
    const meanPower = await meanPowerOf(container, variable);
    if (!Number.isFinite(meanPower)) return { ...bare, problem: `${name} holds NaN or infinite entries.` };
    return { ...bare, meanPower, meanPowerDb: meanPower > 0 ? 10 * Math.log10(meanPower) : null };
  } catch (error) {
    // One variable that is too large, say, should not hide the others.
    if (error instanceof InputError && !reportsDamage(error)) return { ...bare, problem: error.message };
    throw error;
  }
}

/** Lists what a channel file holds. It reads one variable at a time. */
export function inspectChannelFile(file: string): Promise<ChannelFileInfo> {
  return withContainer(file, async (container) => {
    const listed = await container.list();
    const variables: VariableInfo[] = [];
    for (const variable of listed) variables.push(await describe(container, variable));
    const checked: Variable[] = listed.map((variable, at) => ({
      ...variable,
      refusal: variables[at].problem ?? variable.refusal,
    }));
    return { file, format: container.format, variables, ...(await suggestKeys(container, checked, file)) };
  });
}

function formatPower({ meanPower, meanPowerDb }: VariableInfo): string {
  if (meanPower === null) return '-';
  return meanPowerDb === null
    ? '0'
    : `${meanPower.toPrecision(3)} (${(Math.round(10 * meanPowerDb) / 10).toFixed(1)} dB)`;
}

function formatProblems(variables: readonly VariableInfo[]): string {
  const problems = variables.flatMap(({ problem }) => (problem ? [printable(problem)] : []));
  if (problems.length <= MAX_PROBLEMS_SHOWN + 1) return problems.join('\n');
  const more = `… and ${problems.length - MAX_PROBLEMS_SHOWN} more that cannot be a channel: see --json`;
  return [...problems.slice(0, MAX_PROBLEMS_SHOWN), more].join('\n');
}

export function formatChannelFileInfo({ file, format, variables, ...suggestion }: ChannelFileInfo): string {
  const rows = variables.map((variable) => [...columnsOf(variable), formatPower(variable)]);
  const table = alignColumns([['variable', 'shape', 'type', 'mean power'], ...rows], Infinity).join('\n');
  const paragraphs = [
    `${file}: ${format}`,
    variables.length > 0 ? table : 'It holds no variables.',
    formatProblems(variables),
    ...formatSuggestion(suggestion),
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}
