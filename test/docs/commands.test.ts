// Follows a page as its reader does: saves its files, runs its commands, and looks for the output that it shows.
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../shared/package.js';
import { CLI, scratchFolder, startProgram } from '../support/cli.js';
import { requireProgram } from '../support/programs.js';
import { blocksOf, readPage } from './markdown.js';

const PATIENCE_MS = 240_000;
/** The first is what runs this test, and `npm run check:containers` tries the second. */
const NOT_RUN = ['npm test', 'docker compose up'];

/** The first shown line that the output lacks, in that order. `…` stands for anything, and spaces do not count. */
function missingLine(shown: string, output: string): string | undefined {
  const linesOf = (text: string) => text.split('\n').map((line) => line.replaceAll(' ', ''));
  const printed = linesOf(output).values();
  return linesOf(shown).find((line) => {
    if (line === '' || line === '…') return false;
    const pattern = new RegExp(`^${line.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&').replaceAll('…', '.*')}$`);
    for (let next = printed.next(); !next.done; next = printed.next()) if (pattern.test(next.value)) return false;
    return true;
  });
}

/** Runs one command. `ecsi up` gets its Ctrl-C once it has finished its run and served its dashboard. */
async function run(command: string, cwd: string, env: NodeJS.ProcessEnv): Promise<string> {
  const { child, output, exited } = startProgram('bash', ['-c', `exec ${command}`], { cwd, env });
  if (command.startsWith('ecsi up')) {
    const over = () => output.stdout.includes('Sum rate:') || child.exitCode !== null;
    await expect.poll(over, { timeout: PATIENCE_MS }).toBe(true);
    const link = /^Dashboard: (\S+)/m.exec(output.stdout)?.[1];
    expect(link, output.stderr).toBeDefined();
    expect((await fetch(String(link))).status).toBe(200);
    child.kill('SIGINT');
  }
  const { status, stdout, stderr } = await exited;
  expect(status, `${command}\n${stderr}`).toBe(0);
  return stdout;
}

/** Gives the number of outputs that it has compared. `prefix/bin` comes first on the PATH. */
async function follow(page: string, cwd: string, prefix: string): Promise<number> {
  const env = {
    PATH: join(prefix, 'bin') + delimiter + process.env.PATH,
    npm_config_prefix: prefix,
    npm_config_cache: join(prefix, 'cache'),
    npm_config_offline: 'true',
    ECSI_PORT: '0',
    ECSI_COUNT: '8',
  };
  let [output, compared] = ['', 0];
  for (const { language, code, intro } of blocksOf(readPage(page))) {
    if (language === 'sh') {
      output = '';
      const commands = code.replaceAll('\\\n', '').replace(/ +#.*/g, '').trim().split('\n');
      for (const command of commands) if (!NOT_RUN.includes(command)) output += await run(command, cwd, env);
    } else if (language === 'text') {
      expect(missingLine(code, output), `${page} shows a line that is not in:\n${output}`).toBeUndefined();
      compared++;
    } else {
      const name = /Save\sthis\sas\s`(.+)`:\s*$/.exec(intro)?.[1];
      expect(name, `${page} does not say where to save:\n${code}`).toBeDefined();
      writeFileSync(join(cwd, String(name)), code);
    }
  }
  return compared;
}

test('a wrong number or order in a shown output is found', () => {
  const output = 'a  1.50  x\nb  (2)\nc  3\n';
  expect(missingLine('a 1.50 …\n…\nc 3\n', output)).toBeUndefined();
  expect(missingLine('a 1.51 …\n', output)).toBe('a1.51…');
  expect(missingLine('c 3\nb (2)\n', output)).toBe('b(2)');
});

test('the README works as written, in a clone', { timeout: PATIENCE_MS }, async (context) => {
  for (const program of ['bash', 'npm']) requireProgram(context, program);
  const clone = scratchFolder();
  copyFileSync(join(PACKAGE_ROOT, 'package.json'), join(clone, 'package.json'));
  symlinkSync(join(PACKAGE_ROOT, 'dist'), join(clone, 'dist'));
  // `npm test` has just installed and built with these scripts, and other tests are using that build.
  mkdirSync(join(clone, 'scripts'));
  for (const script of ['setup.mjs', 'build.mjs']) writeFileSync(join(clone, 'scripts', script), '');
  expect(await follow('README.md', clone, scratchFolder())).toBeGreaterThan(0);
});

test('the tutorial works as written, in an empty folder', { timeout: PATIENCE_MS }, async (context) => {
  requireProgram(context, 'bash');
  const prefix = scratchFolder();
  mkdirSync(join(prefix, 'bin'));
  symlinkSync(CLI, join(prefix, 'bin/ecsi'));
  expect(await follow('docs/tutorial.md', scratchFolder(), prefix)).toBeGreaterThan(5);
});
