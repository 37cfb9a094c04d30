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

/** Puts indices, counted from 1, in the place of each # of a MATLAB expression. */
export function fillNotation(notation: string, index: readonly number[]): string {
  let axis = 0;
  return printable(notation).replaceAll('#', () => `${index[axis++] + 1}`);
}

/** The cell or numbered variable at these indices on the outer axes. */
export function formatMember({ name, shape, notation, memberNames }: Variable, outer: readonly number[]): string {
  if (notation) return fillNotation(notation, outer);
  return printable(memberNames?.[outer.reduce((position, index, axis) => position * shape[axis] + index, 0)] ?? name);
}

/** An entry as its owner would address it: H[0, 2] in NumPy, H(1,3) or H{1,3}(2,2) in MATLAB. */
export function formatPosition(variable: Variable, index: readonly number[], matlab: boolean): string {
  const { outerAxes = 0 } = variable;
  const inner = index.slice(outerAxes);
  const member = formatMember(variable, index.slice(0, outerAxes));
  return matlab ? `${member}(${inner.map((at) => at + 1).join()})` : `${member}[${inner.join(', ')}]`;
}

/** Names one element whose kind differs from that of most others, if there is one. The phrase follows a name. */
export function describeRaggedness(
  kinds: readonly string[],
  nameAt: (at: number) => string,
  summaries = kinds,
): string | undefined {
  const counts = new Map<string, number>();
  for (const kind of kinds) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  if (counts.size < 2) return undefined;
  const [usual] = [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best));
  const pair = [kinds.findIndex((kind) => kind !== usual), kinds.indexOf(usual)];
  return (
    `is ragged: ${pair.map((at) => `${nameAt(at)} is ${summaries[at]}`).join(', but ')}. ` +
    'Links may differ only along a path axis; write zeros for a link that does not exist.'
  );
}
