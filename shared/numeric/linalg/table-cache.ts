import { lasting } from './storage.js';

const MAX_ENTRIES = 16;

/** A cache for tables that depend on their key alone. It keeps the latest few, so a long-lived process stays small. */
export function tableCache<Key, Table>(): (key: Key, build: () => Table) => Table {
  const tables = new Map<Key, Table>();
  return (key, build) => {
    let table = tables.get(key);
    if (table === undefined) {
      if (tables.size === MAX_ENTRIES) tables.delete(tables.keys().next().value as Key);
      table = lasting(build);
      tables.set(key, table);
    }
    return table;
  };
}
