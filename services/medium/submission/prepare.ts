import { once } from 'node:events';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { InputError, type Problem } from '../../../shared/errors.js';
import type { LoadedPlugins, PluginFile } from '../../../shared/files/plugins/index.js';
import { parseScenario, prepareScenario, type ScenarioInput, valueAt } from '../../../shared/files/scenario/index.js';
import { PACKAGE_ROOT } from '../../../shared/package.js';
import type { Plugins } from '../../../shared/radio/plugins.js';
import { type Submission, submissionOf } from './check.js';

const THREAD_FILE = path.join(PACKAGE_ROOT, 'dist/services/medium/submission/thread.js');

/** A scenario's keys, or its text as YAML. */
export type Source = { input: ScenarioInput } | { text: string };

export type Prepare = (source: Source) => Promise<Submission>;

export interface Question {
  source: Source;
  dataDir: string;
  plugins?: readonly PluginFile[];
}

export type Answer = Omit<Submission, 'channelFile' | 'plugins'> | { refusal: string; problems: readonly Problem[] };

export function inputOf(source: Source): ScenarioInput {
  return 'text' in source ? parseScenario(source.text, 'The body') : source.input;
}

async function ask(question: Question): Promise<Answer> {
  const worker = new Worker(THREAD_FILE, { workerData: question, execArgv: [] });
  const [answer] = await once(worker, 'message');
  await worker.terminate();
  return answer;
}

/** Prepares the scenarios of requests. A channel file can take long to unpack, so one at a time is read in a thread. */
export function preparer(dataDir: string | undefined, plugins?: Plugins): Prepare {
  let reading: Promise<unknown> = Promise.resolve();
  return async (source) => {
    const input = inputOf(source);
    if (valueAt(input, 'channel.file') === undefined)
      return submissionOf(await prepareScenario(input, { dataDir, plugins }));
    if (dataDir === undefined) {
      const message = 'channel.file needs a data folder, and the medium has none. Start it with --data-dir.';
      throw new InputError(message, [{ key: 'channel.file', message }]);
    }
    const asked = reading.then(() => ask({ source, dataDir, plugins: (plugins as LoadedPlugins | undefined)?.files }));
    reading = asked.catch(() => {});
    const answer = await asked;
    if ('refusal' in answer) throw new InputError(answer.refusal, answer.problems);
    return { ...answer, plugins };
  };
}
