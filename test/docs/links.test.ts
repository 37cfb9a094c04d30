import { existsSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../shared/package.js';
import { anchorsOf, linksOf, readPage } from './markdown.js';

function pagesIn(folder: string): string[] {
  const names = readdirSync(join(PACKAGE_ROOT, folder), { recursive: true, encoding: 'utf8' });
  return names.filter((name) => name.endsWith('.md')).map((name) => posix.join(folder, name));
}

function brokenLinks(page: string, markdown: string): string[] {
  return linksOf(markdown).filter((link) => {
    if (/^https?:/.test(link)) return false;
    const [path, anchor] = link.split('#');
    const target = posix.join(posix.dirname(page), path);
    if (!existsSync(join(PACKAGE_ROOT, target))) return true;
    return anchor !== undefined && !anchorsOf(path ? readPage(target) : markdown).includes(anchor);
  });
}

test('a missing file or heading is found', () => {
  const markdown =
    "# It's `a.b`\n## It's `a.b`\n[a](#its-ab-1) [b](#its) ![c](none.svg) [d](../README.md#none) `[e](f)`";
  expect(brokenLinks('docs/page.md', markdown)).toEqual(['#its', 'none.svg', '../README.md#none']);
});

test.each(['README.md', ...pagesIn('docs'), ...pagesIn('examples')])('the links of %s lead somewhere', (page) => {
  expect(brokenLinks(page, readPage(page))).toEqual([]);
});

test('the README leads to every page', () => {
  const linked = linksOf(readPage('README.md'));
  expect(pagesIn('docs').filter((page) => !linked.includes(page))).toEqual([]);
});
