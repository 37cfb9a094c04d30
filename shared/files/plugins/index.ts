// Users' own precoders and codings, in JavaScript or Python. docs/plugins.md has the user's side.

import { realpathSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError, PluginError } from '../../errors.js';
import { CODINGS } from '../../radio/feedback/index.js';
import type { Choices, PluginId, Plugins } from '../../radio/plugins.js';
import { DESIGNS } from '../../radio/precoding/index.js';
import { absolutePath } from '../scenario/source/paths.js';
import { fold } from '../scenario/values/spelling.js';
import { codingOf } from './coding.js';
import { designOf } from './precoder.js';
import { HOSTS, Session } from './session.js';
import type { PluginFile } from './types.js';

export type * from './types.js';

export interface LoadedPlugins extends Plugins {
  /** For `openPlugins` in another thread or a child process. */
  readonly files: readonly PluginFile[];
  /** Frees what finished runs have left in the hosts. No run may be under way. */
  clear(): void;
  /** Ends the hosts, as the end of this thread does. A later call starts them again. */
  close(): void;
}

/** A name that `--set` and `--vary` take as it is. */
const NAME = /^[A-Za-z][\w.-]{0,63}$/;

const idOf = ({ name, hash }: PluginFile): PluginId => ({ name, hash });

function locate(path: string): string {
  const file = absolutePath(path, '.');
  if (!Object.hasOwn(HOSTS, extname(file))) {
    throw new InputError(`The plug-in ${path} must be a file that ends in one of ${Object.keys(HOSTS).join(', ')}.`);
  }
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new InputError(`The plug-in ${file} is not a file.`);
  return extname(realpathSync(file)) === extname(file) ? realpathSync(file) : file;
}

function checkNames(files: readonly PluginFile[]): void {
  for (const { name, precoders, codings } of files) {
    if (precoders.length + codings.length > 0) continue;
    const form = name.endsWith('.py')
      ? 'PRECODERS = {"mine": mine}, or CODINGS'
      : 'export default { precoders: { mine } }, or codings';
    throw new InputError(`The plug-in ${name} has no precoder and no coding. It needs ${form}.`);
  }
  for (const kind of ['precoder', 'coding'] as const) {
    const holders = new Map<string, string>();
    for (const plugin of files) {
      for (const name of plugin[`${kind}s`]) {
        const start = `The plug-in ${plugin.name} has a ${kind} named ${JSON.stringify(name)}`;
        if (!NAME.test(name))
          throw new InputError(`${start}, but a name is a letter, then up to 63 letters, digits or . _ -`);
        // A scenario may spell a built-in name loosely, and would then get that in place of the plug-in's.
        const builtIn = Object.keys(kind === 'coding' ? CODINGS : DESIGNS).find((other) => fold(other) === fold(name));
        if (builtIn) throw new InputError(`${start}, which stands for the built-in ${builtIn}. Rename it.`);
        if (holders.has(name)) throw new InputError(`${start}, and so has ${holders.get(name)}. Rename one.`);
        holders.set(name, plugin.file);
      }
    }
  }
}

/** Plug-ins that `loadPlugins` has looked at. None runs before its first call, which fails if it has changed since. */
export function openPlugins(files: readonly PluginFile[], session: Session = new Session()): LoadedPlugins {
  const table = <Entry>(
    kind: 'precoders' | 'codings',
    make: (session: Session, plugin: PluginFile, name: string) => Entry,
  ) => Object.fromEntries(files.flatMap((plugin) => plugin[kind].map((name) => [name, make(session, plugin, name)])));
  const suppliers = ({ design = '', coding = '' }: Choices): PluginFile[] =>
    files.filter(({ precoders, codings }) => precoders.includes(design) || codings.includes(coding));
  return {
    files,
    ids: files.map(idOf),
    designs: table('precoders', designOf),
    codings: table('codings', codingOf),
    usedBy: (choices) => suppliers(choices).map(idOf),
    start(choices) {
      for (const plugin of suppliers(choices)) session.start(plugin);
    },
    settle: () => session.settle(),
    clear: () => session.forget(),
    close: () => session.close(),
  };
}

/**
 * Runs the files, which only a flag, the variable or the library's option may name. It gives undefined for no files,
 * and throws an `InputError` if one cannot be used.
 */
export function loadPlugins(paths: readonly string[] = []): LoadedPlugins | undefined {
  if (!Array.isArray(paths) || paths.some((path) => typeof path !== 'string')) {
    throw new InputError("plugins must be a list of paths, such as ['mine.mjs'].");
  }
  if (paths.length === 0) return undefined;
  const session = new Session();
  try {
    const files = [...new Set(paths.map(locate))].map((file) => session.load(file));
    checkNames(files);
    return openPlugins(files, session);
  } catch (error) {
    session.close();
    throw error instanceof PluginError ? new InputError(error.message) : error;
  }
}
