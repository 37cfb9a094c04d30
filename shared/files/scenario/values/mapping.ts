export interface Entry {
  name: string;
  value: unknown;
  line?: number;
}

/** A mapping as it stands in a file. Unlike an object, it keeps repeated keys and the line of each. */
export class Mapping {
  constructor(readonly entries: readonly Entry[]) {}
}

/** The entries of a `Mapping` or a plain object, and undefined for any other value. */
export function entriesOf(value: unknown): readonly Entry[] | undefined {
  if (value instanceof Mapping) return value.entries;
  if (Object.prototype.toString.call(value) !== '[object Object]') return undefined;
  return Object.entries(value as object).map(([name, item]) => ({ name, value: item }));
}
