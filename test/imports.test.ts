import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

const sources = ['shared', 'services', 'lab', 'bench']
  .flatMap((top) => readdirSync(top, { recursive: true, encoding: 'utf8' }).map((file) => path.join(top, file)))
  .filter((file) => /(?<!\.d)\.tsx?$/.test(file));

const withoutEnding = (file: string) => file.replace(/\.[jt]sx?$/, '');

/** Imports of types count, and so do those made at run time. */
function importsOf(file: string): string[] {
  const found = readFileSync(file, 'utf8').matchAll(/(?:from |import ?\(?)'(\.[^']+)'/g);
  return [...found].map(([, target]) => withoutEnding(path.join(path.dirname(file), target)));
}

function cycles(graph: Map<string, string[]>): string[] {
  const [found, seen] = [[] as string[], new Set<string>()];
  const visit = (file: string, way: string[]) => {
    if (way.includes(file)) found.push([...way.slice(way.indexOf(file)), file].join(' > '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of graph.get(file) ?? []) visit(next, [...way, file]);
  };
  for (const file of graph.keys()) visit(file, []);
  return found;
}

test('a cycle is found', () => {
  expect(cycles(new Map(Object.entries({ a: ['b', 'c'], b: ['c'], c: ['d'], d: ['b'] })))).toEqual(['b > c > d > b']);
});

test('no source file imports itself, however indirectly', () => {
  const graph = new Map(sources.map((file) => [withoutEnding(file), importsOf(file)]));
  expect([...graph.values()].flat().length).toBeGreaterThan(sources.length);
  expect(cycles(graph)).toEqual([]);
});
