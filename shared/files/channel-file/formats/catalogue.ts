import { checkCount } from '../limits.js';
import type { Container, StoredArray, Variable } from '../types.js';

/** The variables that a reader has found so far, each with the means to read it. */
export interface Catalogue {
  /** Whether `name` is a wanted variable or lies on the way to one. */
  wants(name: string): boolean;
  add(variable: Variable, read?: () => StoredArray): void;
  readonly variables: Variable[];
  read(name: string): StoredArray;
}

/** Struct fields and HDF5 groups may each be written with dots or with slashes. */
export function canonicalName(name: string): string {
  return name.replace(/^\//, '').replaceAll('/', '.');
}

export function createCatalogue(wanted?: readonly string[]): Catalogue {
  const variables: Variable[] = [];
  const readers = new Map<string, (() => StoredArray) | undefined>();
  return {
    variables,
    wants: (name) =>
      wanted?.some((target) => `${canonicalName(target)}.`.startsWith(`${canonicalName(name)}.`)) ?? true,
    add(variable, read) {
      checkCount(variables.length + 1, 'variables');
      // A name that is stored twice means its later value, as it does in MATLAB and SciPy.
      const earlier = readers.has(variable.name) ? variables.findIndex(({ name }) => name === variable.name) : -1;
      variables[earlier < 0 ? variables.length : earlier] = variable;
      readers.set(variable.name, read);
    },
    read(name) {
      const read = readers.get(name);
      if (!read) throw new Error(`${name} is not among the arrays that were listed`);
      return read();
    },
  };
}

/** A file with MATLAB's conventions, whose variables `fill` finds. */
export function cataloguedContainer(format: string, fill: (catalogue: Catalogue) => void): Container {
  let catalogue = createCatalogue();
  return {
    format,
    matlab: true,
    async list(wanted) {
      catalogue = createCatalogue(wanted);
      fill(catalogue);
      return catalogue.variables;
    },
    read: async ({ name }) => catalogue.read(name),
  };
}
