import { alignColumns } from '../../text-table.js';
import type { Variable } from './types.js';

const MAX_LISTED = 30;

/** A name from a file, without the control characters that a terminal would act on. */
export function printable(name: string): string {
  return name.replace(/\p{Cc}/gu, '?');
}

export function formatShape(shape: readonly number[]): string {
  return shape.length === 0 ? 'scalar' : shape.join(' × ');
}

export function columnsOf({ name, shape, type }: Pick<Variable, 'name' | 'shape' | 'type'>): string[] {
  return [printable(name), formatShape(shape), printable(type)];
}

export function formatVariables(variables: readonly Variable[]): string {
  const lines = alignColumns(variables.slice(0, MAX_LISTED).map(columnsOf), Infinity);
  if (variables.length > MAX_LISTED) lines.push(`… and ${variables.length - MAX_LISTED} more: see ecsi channel info`);
  return lines.map((line) => `  ${line}`).join('\n');
}

function yamlValue(value: string | number | readonly (string | number)[]): string {
  if (typeof value === 'object') return `[${value.map(yamlValue).join(', ')}]`;
  const plain = typeof value === 'number' || /^(?!(true|false|null)$)[a-z_][\w./-]*$/i.test(value);
  return plain ? String(value) : JSON.stringify(value);
}

/** Keys of `channel`, as lines to paste into a scenario file. */
export function formatSettings(
  settings: Record<string, string | number | readonly (string | number)[] | undefined>,
): string {
  const lines = Object.entries(settings).flatMap(([key, value]) => (value ? [`    ${key}: ${yamlValue(value)}`] : []));
  return ['  channel:', ...lines].join('\n');
}

/** An entry as its owner would address it: H[0, 2] in NumPy, H(1,3) or H{1,3}(2,2) in MATLAB. */
export function formatPosition({ name, notation }: Variable, index: readonly number[], matlab: boolean): string {
  if (!matlab) return `${printable(name)}[${index.join(', ')}]`;
  let axis = 0;
  return printable(notation ?? `${name}(${index.map(() => '#').join()})`).replaceAll('#', () => `${index[axis++] + 1}`);
}
