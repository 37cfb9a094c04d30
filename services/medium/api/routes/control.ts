import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { Medium } from '../../medium.js';
import { addRoute, jsonSchema, RUN_ID, readBody } from '../route.js';
import { RUN_SUMMARY } from '../shapes.js';
import { RUN_NAME, summaryOf } from '../summary.js';

const ACTIONS = {
  pause: 'Pause a run before its next round',
  step: 'Run one more round, then pause',
  resume: 'Let a paused run go on',
  stop: 'End a run early and keep its rounds, or cancel a waiting one',
} as const;

const NAMING = z.strictObject({ name: RUN_NAME.describe('An empty one removes the name.') });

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

  addRoute(app, 'PATCH /api/runs/:id', {
    name: 'nameRun',
    summary: 'Name a run',
    input: RUN_ID,
    body: jsonSchema(NAMING),
    answer: RUN_SUMMARY,
    handle: async ({ id }, { body }) => summaryOf(await medium.rename(id, readBody(NAMING, body).name || undefined)),
  });

  addRoute(app, 'DELETE /api/runs/:id', {
    name: 'deleteRun',
    summary: 'Delete a run that has ended, with its result and capture',
    input: RUN_ID,
    answer: z.object(RUN_ID),
    handle: async ({ id }) => {
      await medium.delete(id);
      return { id };
    },
  });
}
