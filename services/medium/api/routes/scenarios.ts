import type { FastifyInstance, FastifyReply } from 'fastify';
import { InputError } from '../../../../shared/errors.js';
import { listPresets, type ScenarioInput, scenarioJsonSchema } from '../../../../shared/files/scenario/index.js';
import type { Medium } from '../../medium.js';
import type { Submission } from '../../submission/check.js';
import type { Prepare, Source } from '../../submission/prepare.js';
import { addRoute, flag, parseJson } from '../route.js';
import { PRESETS, RUN_SUMMARY, VALIDATION, type Validation } from '../shapes.js';
import { RUN_NAME, summaryOf } from '../summary.js';

/** JSON, or YAML under any other content type. An empty body is the paper's scenario. */
function readScenario(body: string, { request }: FastifyReply): Source {
  if (body.trim() === '') return { input: {} };
  const json = /\bjson\b/i.test(request.headers['content-type'] ?? '');
  return json ? { input: parseJson(body) as ScenarioInput } : { text: body };
}

async function validate(prepare: () => Promise<Submission>): Promise<Validation> {
  try {
    const { scenario, warnings } = await prepare();
    return { valid: true, problems: [], scenario, warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const problems = error.problems.length > 0 ? [...error.problems] : [{ key: '', message: error.message }];
    return { valid: false, problems, warnings: [] };
  }
}

export function addScenarioRoutes(app: FastifyInstance, medium: Medium, prepare: Prepare): void {
  const { $schema: _, ...body } = scenarioJsonSchema();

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
      summaryOf(medium.submit(await prepare(readScenario(body, reply)), { paused, name: name || undefined })),
  });

  addRoute(app, 'POST /api/validate', {
    name: 'validateScenario',
    summary: 'Check a scenario without running it',
    description: 'Answers 200 either way: with the resolved scenario, or with its problems by key.',
    body,
    answer: VALIDATION,
    handle: (_, { body, reply }) => validate(() => prepare(readScenario(body, reply))),
  });

  addRoute(app, 'GET /api/presets', {
    name: 'listPresets',
    summary: 'The example scenarios',
    answer: PRESETS,
    handle: listPresets,
  });
}
