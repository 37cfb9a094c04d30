import type { FastifyInstance, FastifyReply } from 'fastify';
import { InputError } from '../../../shared/errors.js';
import {
  describeChannelFile,
  listPresets,
  type PreparedScenario,
  parseScenario,
  prepareScenario,
  type ScenarioInput,
  scenarioJsonSchema,
  scenarioWarnings,
  valueAt,
} from '../../../shared/files/scenario/index.js';
import type { Plugins } from '../../../shared/radio/plugins.js';
import type { Medium } from '../medium.js';
import { addRoute, flag, parseJson } from './route.js';
import { PRESETS, RUN_SUMMARY, VALIDATION, type Validation } from './shapes.js';
import { RUN_NAME, summaryOf } from './summary.js';

/** JSON, or YAML under any other content type. An empty body is the paper's scenario. */
function readScenario(body: string, { request }: FastifyReply): ScenarioInput {
  if (body.trim() === '') return {};
  const json = /\bjson\b/i.test(request.headers['content-type'] ?? '');
  return json ? (parseJson(body) as ScenarioInput) : parseScenario(body, 'The body');
}

async function validate(prepare: () => Promise<PreparedScenario>): Promise<Validation> {
  try {
    const prepared = await prepare();
    const warnings = [...(describeChannelFile(prepared)?.warnings ?? []), ...scenarioWarnings(prepared)];
    return { valid: true, problems: [], scenario: prepared.scenario, warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const problems = error.problems.length > 0 ? [...error.problems] : [{ key: '', message: error.message }];
    return { valid: false, problems, warnings: [] };
  }
}

/** Without a data folder, a request can name no file. */
export function addScenarioRoutes(
  app: FastifyInstance,
  medium: Medium,
  dataDir: string | undefined,
  plugins?: Plugins,
): void {
  const { $schema: _, ...body } = scenarioJsonSchema();
  const prepare = async (text: string, reply: FastifyReply): Promise<PreparedScenario> => {
    const input = readScenario(text, reply);
    if (dataDir === undefined && valueAt(input, 'channel.file') !== undefined) {
      const message = 'channel.file needs a data folder, and the medium has none. Start it with --data-dir.';
      throw new InputError(message, [{ key: 'channel.file', message }]);
    }
    return prepareScenario(input, { dataDir, plugins });
  };

  addRoute(app, 'POST /api/runs', {
    name: 'submitRun',
    summary: 'Queue a run',
    description: "Takes a scenario as JSON or YAML. `channel.file` reaches only the medium's data folder.",
    input: {
      paused: flag(false).describe('Hold the run before its first round, to step through it.'),
      name: RUN_NAME.optional(),
    },
    body,
    status: 201,
    answer: RUN_SUMMARY,
    handle: async ({ paused, name }, { body, reply }) =>
      summaryOf(medium.submit(await prepare(body, reply), { paused, name: name || undefined })),
  });

  addRoute(app, 'POST /api/validate', {
    name: 'validateScenario',
    summary: 'Check a scenario without running it',
    description: 'Answers 200 either way: with the resolved scenario, or with its problems by key.',
    body,
    answer: VALIDATION,
    handle: (_, { body, reply }) => validate(() => prepare(body, reply)),
  });

  addRoute(app, 'GET /api/presets', {
    name: 'listPresets',
    summary: 'The example scenarios',
    answer: PRESETS,
    handle: listPresets,
  });
}
