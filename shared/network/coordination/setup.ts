// A run's settings, with the modules behind the seams that they name.

import { InputError } from '../../errors.js';
import { CODINGS, type Coding } from '../../radio/feedback/index.js';
import { tracked } from '../../radio/feedback/tracked/index.js';
import type { Options } from '../../radio/options.js';
import type { Plugins } from '../../radio/plugins.js';
import { DESIGNS, type Design } from '../../radio/precoding/index.js';
import type { RunSettings } from '../protocol/settings.js';

/** A node looks up only what it calls, so a UE needs no precoder's plug-in. */
export interface Setup extends RunSettings {
  readonly subbands: number;
  readonly options: Options;
  readonly plugins: Plugins | undefined;
  precoder(): Design;
  coding(): Coding;
}

type Table<Entry> = Readonly<Record<string, Entry>>;

function lookUp<Entry>(what: string, name: string, builtIn: Table<Entry>, added: Table<Entry> = {}): Entry {
  if (Object.hasOwn(builtIn, name)) return builtIn[name];
  if (Object.hasOwn(added, name)) return added[name];
  const known = Object.keys({ ...builtIn, ...added }).join(', ');
  throw new InputError(`This node knows the ${what}s ${known}, but not ${name}. Load its plug-in with --plugin.`);
}

/** The nodes of one process share it. */
const cache = new WeakMap<RunSettings, Setup>();

export function setupOf(settings: RunSettings, plugins?: Plugins): Setup {
  const known = cache.get(settings);
  if (known && known.plugins === plugins) return known;
  const setup: Setup = {
    plugins,
    ...settings,
    subbands: settings.subbands ?? 1,
    options: JSON.parse(settings.optionsJson ?? '{}'),
    precoder: () => lookUp('precoder', settings.design ?? 'mmse', DESIGNS, plugins?.designs),
    coding: () => (settings.tracking ? tracked : lookUp('coding', settings.feedbackScheme, CODINGS, plugins?.codings)),
  };
  cache.set(settings, setup);
  return setup;
}
