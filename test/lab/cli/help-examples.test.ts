// Every line below "Examples:" in any command's help, in order, in a folder that starts empty.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Command } from 'commander';
import { expect, onTestFinished, test } from 'vitest';
import { scenarioInput } from '../../../lab/cli/options.js';
import { pluginsOf } from '../../../lab/cli/plugins.js';
import { createProgram } from '../../../lab/cli/program.js';
import { chooseExperiments } from '../../../lab/figures/catalogue.js';
import { listPoints, parseVary } from '../../../lab/sweep/plan/points.js';
import { applyOverrides, prepareScenario } from '../../../shared/files/scenario/index.js';
import { PACKAGE_ROOT } from '../../../shared/package.js';
import { scratchFolder, startProgram } from '../../support/cli.js';
import { requireProgram } from '../../support/programs.js';

/** These compute for long or stay up, so they are taken only as far as their input. All others really run. */
const SLOW = /^ecsi (run|sweep|reproduce|up|medium|bs|ue|central-unit|worker)\b|--(wireshark|tshark)\b/;
/** A later example may read such a file. */
const MAKES_A_FILE = /^ecsi run\b.* --(capture|export) /;

function commandsOf(command: Command): Command[] {
  return [command, ...command.commands.flatMap(commandsOf)];
}

function examplesOf(command: Command): string[] {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  const block = /^Examples?:\n((?: {2}.*\n?)+)/m.exec(help)?.[1] ?? '';
  return block.replaceAll('\\\n', '').match(/\S.*/g) ?? [];
}

/** Parses the words as the command does, and then loads and checks all that they name. */
async function checkInput(words: string[]): Promise<void> {
  const program = createProgram();
  for (const command of commandsOf(program).filter(({ commands }) => commands.length === 0)) {
    command.action(async () => {
      const [flags, [first]] = [command.opts(), command.processedArgs];
      const plugins = await pluginsOf(flags);
      const argument = command.registeredArguments[0]?.name();
      if (argument === 'FIGURE') chooseExperiments(first);
      if (argument !== 'SCENARIO') return;
      const input = await scenarioInput(first, flags.set);
      for (const point of listPoints([{}], parseVary(flags.vary ?? []))) {
        const values = Object.entries(point).map(([key, value]) => `${key}=${value}`);
        await prepareScenario(applyOverrides(input, values), { plugins });
      }
    });
  }
  await program.parseAsync(words, { from: 'user' });
}

/** A folder with the command, which sees only the files that the package ships. */
function install(): string {
  const folder = scratchFolder();
  const { files, bin } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'));
  for (const name of ['package.json', ...files.filter((each: string) => !/[!*]/.test(each))]) {
    cpSync(join(PACKAGE_ROOT, name), join(folder, name), { recursive: true });
  }
  symlinkSync(join(PACKAGE_ROOT, 'node_modules'), join(folder, 'node_modules'));
  const script = `#!/bin/sh\nexec "${process.execPath}" "${join(folder, bin.ecsi)}" "$@"\n`;
  writeFileSync(join(folder, 'ecsi'), script, { mode: 0o755 });
  return folder;
}

const PAGES = commandsOf(createProgram()).map((command) => ({ name: command.name(), examples: examplesOf(command) }));

test('the examples are found', () => {
  expect(PAGES.find(({ name }) => name === 'run')?.examples).toContain('ecsi run');
});

test('every example works from an installed package, in an empty folder', async (context) => {
  const [bash, bin, before] = [requireProgram(context, 'bash'), install(), process.cwd()];
  onTestFinished(() => process.chdir(before));
  for (const { examples } of PAGES) {
    const cwd = scratchFolder();
    const env = { PATH: `${bin}${delimiter}${process.env.PATH}`, HOME: cwd, XDG_CONFIG_HOME: cwd };
    const shell = async (line: string): Promise<string> => {
      const { status, stdout, stderr } = await startProgram(bash, ['-c', line], { cwd, env }).exited;
      expect(status, `${line}\n${stderr}`).toBe(0);
      return stdout;
    };
    process.chdir(cwd);
    for (const line of examples) {
      if (MAKES_A_FILE.test(line) || !SLOW.test(line)) await shell(line);
      else await checkInput((await shell(`ecsi() { printf '%s\\n' "$@"; }; ${line}`)).trimEnd().split('\n'));
    }
  }
});
