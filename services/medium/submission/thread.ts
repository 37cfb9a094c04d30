// Reads the channel file of a request, and answers with all but the file.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../../shared/errors.js';
import { openPlugins } from '../../../shared/files/plugins/index.js';
import { prepareScenario } from '../../../shared/files/scenario/index.js';
import { submissionOf } from './check.js';
import { type Answer, inputOf, type Question } from './prepare.js';

async function answer({ source, dataDir, plugins }: Question): Promise<Answer> {
  try {
    const prepared = await prepareScenario(inputOf(source), { dataDir, plugins: plugins && openPlugins(plugins) });
    const { channelFile: _, plugins: __, ...rest } = submissionOf(prepared);
    return rest;
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message, problems: error.problems };
    throw error;
  }
}

parentPort?.postMessage(await answer(workerData));
