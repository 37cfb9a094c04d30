import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { joinProgram } from '../scripts/bundle.mjs';
import { PACKAGE_ROOT } from '../shared/package.js';
import { scratchFolder, startProgram } from './support/cli.js';

test('a joined program runs from its cached code, but not from that of another source of the same length', async () => {
  const name = join(scratchFolder(), 'program');
  copyFileSync(join(PACKAGE_ROOT, 'scripts/joined-loader.cjs'), join(name, '../joined-loader.cjs'));
  const printed = async () => (await startProgram(process.execPath, [`${name}.cjs`]).exited).stdout.trim();
  async function build(word: string): Promise<void> {
    writeFileSync(`${name}.js`, `console.log('${word}');`);
    for (const [file, contents] of await joinProgram(name, [])) writeFileSync(file, contents);
  }

  await build('old');
  const cache = readFileSync(`${name}.cache`);
  writeFileSync(`${name}.joined.cjs`, readFileSync(`${name}.joined.cjs`, 'utf8').replace('"old"', '"odd"'));
  expect(await printed()).toBe('old');

  await build('new');
  writeFileSync(`${name}.cache`, cache);
  expect(await printed()).toBe('new');
});
