import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { InputError, type Problem } from '../../../shared/errors.js';
import { type LinkQuality, SCENARIO_KEYS, type ScenarioKey } from '../../../shared/files/scenario/index.js';
import { mappingSchema } from '../../../shared/files/scenario/schema/value-schema.js';
import { clipped, listed } from '../../../shared/files/scenario/schema/wording.js';
import { entriesOf } from '../../../shared/files/scenario/values/mapping.js';
import { adviceOnName, readValue } from '../../../shared/files/scenario/values/values.js';
import type { Medium } from '../medium.js';
import { RunStateError } from '../types.js';
import { addRoute, jsonSchema, parseJson, RUN_ID } from './route.js';
import { RUN_SUMMARY } from './shapes.js';
import { summaryOf } from './summary.js';

const ACTIONS = {
  pause: 'Pause a run before its next round',
  step: 'Run one more round, then pause',
  resume: 'Let a paused run go on',
  stop: 'End a run early and keep its rounds, or cancel a waiting one',
} as const;

const CHANGES = SCENARIO_KEYS.find(({ key }) => key === 'backhaul.changes') as Required<ScenarioKey>;
const QUALITIES = CHANGES.fields.filter(({ key }) => key !== 'round');

function readChange(body: string): Partial<LinkQuality> {
  const names = QUALITIES.map(({ key }) => key);
  const entries = entriesOf(parseJson(body)) ?? [];
  if (entries.length === 0) throw new InputError(`Give at least one of ${listed(names, 'and')}, as a JSON object.`);
  const problems: Problem[] = [];
  const values = entries.slice(0, names.length + 1).map(({ name, value }) => {
    const complain = (message: string): void => void problems.push({ key: clipped(name), message });
    const quality = QUALITIES.find(({ key }) => key === name);
    if (!quality) complain(`${clipped(name)} is not a key. ${adviceOnName(name, names)}`);
    return [name, quality && readValue(quality, value, complain)];
  });
  if (problems.length > 0) throw new InputError(problems.map(({ message }) => message).join(' '), problems);
  return Object.fromEntries(values);
}

export function addControlRoutes(app: FastifyInstance, medium: Medium): void {
  for (const action of Object.keys(ACTIONS) as (keyof typeof ACTIONS)[]) {
    addRoute(app, `POST /api/runs/:id/${action}`, {
      name: `${action}Run`,
      summary: ACTIONS[action],
      description: 'Answers once it has taken effect.',
      input: RUN_ID,
      answer: RUN_SUMMARY,
      handle: async ({ id }) => summaryOf(await medium[action](id)),
    });
  }

  addRoute(app, 'POST /api/runs/:id/backhaul', {
    name: 'changeBackhaul',
    summary: 'Change the backhaul from the next round on',
    description: "The change is recorded in `backhaul.changes` of the run's scenario, which therefore repeats the run.",
    input: RUN_ID,
    body: jsonSchema(mappingSchema(QUALITIES)),
    answer: z.object({ round: z.int().describe('The first round that the change holds for.') }),
    handle: async ({ id }, { body }) => {
      const [, most] = CHANGES.range;
      if ((medium.run(id).scenario.backhaul.changes?.length ?? 0) >= most) {
        throw new RunStateError(`Run ${id} has ${most} backhaul changes, which is all that a scenario can record.`);
      }
      return { round: await medium.change(id, { key: 'backhaul.changes', values: readChange(body) }) };
    },
  });
}
