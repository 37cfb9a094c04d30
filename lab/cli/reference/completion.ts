// What can follow on a command line. It is read from the commands' own definitions and from the scenario keys.
import type { Argument, Command, Option } from 'commander';
import { SCENARIO_KEYS, type ScenarioKey } from '../../../shared/files/scenario/schema/keys.js';

interface Candidate {
  value: string;
  description?: string;
}

export interface Completion {
  /** A path may stand here too. The shell lists those. */
  files: boolean;
  candidates: Candidate[];
}

const PATH_PLACEHOLDER = /^(file|dir|capture|scenario)$/i;

function among(values: readonly string[]): Completion {
  return { files: false, candidates: values.map((value) => ({ value })) };
}

function keyCandidates(before: string, after: string): Completion {
  const describe = ({ description }: ScenarioKey): string => description.replaceAll('`', '').split(/\.( |$)/)[0];
  const candidates = SCENARIO_KEYS.map((key) => ({ value: before + key.key + after, description: describe(key) }));
  return { files: false, candidates };
}

/** KEY=VALUE, where keys and values can be lists with commas. */
function assignment(word: string): Completion {
  const before = word.replace(/[^=,]*$/, '');
  const name = /([^,=]*)=/.exec(word)?.[1];
  if (name === undefined) return keyCandidates(before, '=');
  const key = SCENARIO_KEYS.find((each) => each.key === name);
  const values = key?.type === 'boolean' ? ['true', 'false'] : (key?.choices ?? []);
  return { ...among(values.map((value) => before + value)), files: key?.type === 'path' };
}

async function valuesOf(placeholder: string, choices: string[] | undefined, word: string): Promise<Completion> {
  if (choices) return among(choices);
  if (placeholder.startsWith('KEY=')) return assignment(word);
  if (placeholder === 'WORD') return keyCandidates('', '');
  if (placeholder === 'FIGURE') return among((await import('../../figures/catalogue.js')).FIGURE_NAMES);
  const presets = placeholder === 'SCENARIO' ? (await import('./presets.js')).presets() : [];
  return {
    files: PATH_PLACEHOLDER.test(placeholder),
    candidates: presets.map(({ name, description }) => ({ value: name, description })),
  };
}

function optionValues({ flags, argChoices }: Option, word: string): Promise<Completion> {
  return valuesOf(/[<[](.*?)[>\]]/.exec(flags)?.[1] ?? '', argChoices, word);
}

/** Where the finished words lead: a command, how many arguments it has been given, and a flag that awaits its value. */
function walk(program: Command, words: readonly string[]): { command: Command; given: number; open?: Option } {
  let [command, given] = [program, 0];
  let open: Option | undefined;
  for (const word of words) {
    const next = command.commands.find((each) => each.name() === word);
    if (open) open = undefined;
    else if (word.startsWith('-')) open = command.options.find((o) => o.required && [o.long, o.short].includes(word));
    else if (next) command = next;
    else if (word !== 'help' || command.commands.length === 0) given++;
  }
  return { command, given, open };
}

async function unfiltered(program: Command, words: readonly string[], word: string): Promise<Completion> {
  const { command, given, open } = walk(program, words);
  const help = command.createHelp();
  if (open) return optionValues(open, word);
  const joined = command.options.find(({ long, required }) => required && word.startsWith(`${long}=`));
  if (joined) {
    const flag = `${joined.long}=`;
    const { files, candidates } = await optionValues(joined, word.slice(flag.length));
    return { files, candidates: candidates.map((each) => ({ ...each, value: flag + each.value })) };
  }
  const last = command.registeredArguments.at(-1);
  const argument: Argument | undefined = command.registeredArguments[given] ?? (last?.variadic ? last : undefined);
  if (!word.startsWith('-') && argument) return valuesOf(argument.name(), argument.argChoices, word);
  const candidates =
    !word.startsWith('-') && command.commands.length > 0
      ? help.visibleCommands(command).map((each) => ({ value: each.name(), description: each.description() }))
      : help.visibleOptions(command).map(({ long, flags, description }) => ({ value: long ?? flags, description }));
  return { files: false, candidates };
}

/** `words` follow "ecsi". The last is the one under the cursor, and may be empty. */
export async function complete(program: Command, words: readonly string[]): Promise<Completion> {
  const word = words.at(-1) ?? '';
  const { files, candidates } = await unfiltered(program, words.slice(0, -1), word);
  return { files, candidates: candidates.filter(({ value }) => value.startsWith(word)) };
}
