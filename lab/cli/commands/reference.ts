import { Argument, type Command } from 'commander';
import { jsonOption } from '../options.js';
import { COMPLETE_COMMAND, COMPLETION_SCRIPTS } from '../reference/shell-scripts.js';

const KEYS_HELP = `
Examples:
  ecsi keys
  ecsi keys latency
  ecsi keys feedback.beams --json`;

const COMPLETION_HELP = `
To complete commands, flags, presets, keys and their values, add one line to the shell's start-up file:
  ~/.bashrc                    eval "$(ecsi completion bash)"
  ~/.zshrc, after compinit     eval "$(ecsi completion zsh)"
  ~/.config/fish/config.fish   ecsi completion fish | source`;

export function register(program: Command): void {
  program
    .command('keys')
    .description('list the scenario keys, or explain those that a word matches')
    .argument('[WORD]', "part of a key's name, values or meaning")
    .addOption(jsonOption())
    .addHelpText('after', KEYS_HELP)
    .action(async (word: string | undefined, { json }: { json?: boolean }) => {
      const { formatKeys, matchingKeys } = await import('../reference/keys.js');
      const keys = matchingKeys(word);
      console.log(json ? JSON.stringify(keys, null, 2) : formatKeys(keys, word !== undefined));
    });

  program
    .command('presets')
    .description('list the scenarios that come with ecsi')
    .addOption(jsonOption())
    .action(async ({ json }: { json?: boolean }) => {
      const { formatPresets, presets } = await import('../reference/presets.js');
      console.log(json ? JSON.stringify(presets(), null, 2) : formatPresets());
    });

  program
    .command('completion')
    .description('print the script that makes a shell complete ecsi commands')
    .addArgument(new Argument('<SHELL>', 'your shell').choices(Object.keys(COMPLETION_SCRIPTS)))
    .addHelpText('after', COMPLETION_HELP)
    .action((shell: keyof typeof COMPLETION_SCRIPTS) => console.log(COMPLETION_SCRIPTS[shell]));

  program
    .command(COMPLETE_COMMAND, { hidden: true })
    .argument('[WORD...]')
    .action(async (words: string[]) => {
      const { complete } = await import('../reference/completion.js');
      const { files, candidates } = await complete(program, words);
      const lines = candidates.map(({ value, description = '' }) => `${value}\t${description}`);
      console.log([files ? 'files' : 'words', ...lines].join('\n'));
    });
}
