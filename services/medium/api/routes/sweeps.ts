import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { clipped } from '../../../../shared/files/scenario/schema/wording.js';
import type { Medium } from '../../medium.js';
import type { Prepare } from '../../submission/prepare.js';
import { SWEEP, SWEEP_POINT, SWEEP_REQUEST, SWEEP_SUMMARY, type SweepPointView } from '../../sweeps/shapes.js';
import { summaryOfSweep, viewOfSweep } from '../../sweeps/sweep.js';
import type { Sweeps } from '../../sweeps/sweeps.js';
import { RunStateError } from '../../types.js';
import { addRoute, flag, integer, jsonSchema, NotFoundError, readBody } from '../route.js';
import { RUN_SUMMARY } from '../shapes.js';
import { summaryOf } from '../summary.js';

const ID = { id: z.string().describe('The id of a sweep.') };
const POINT = { ...ID, point: integer(0).describe("Its place in the sweep's `points`.") };

export function addSweepRoutes(app: FastifyInstance, medium: Medium, sweeps: Sweeps, prepare: Prepare): void {
  function pointOf(id: string, index: number): SweepPointView {
    const point = sweeps.get(id).points.at(index);
    if (!point) throw new NotFoundError(`Sweep ${id} has no point ${index}.`);
    return { values: point.values, scenario: point.scenario, sumRates: point.sumRates };
  }

  addRoute(app, 'POST /api/sweeps', {
    name: 'startSweep',
    summary: 'Start a sweep',
    description: "It is computed on the medium's machine, and needs no node.",
    body: jsonSchema(SWEEP_REQUEST),
    status: 201,
    answer: SWEEP_SUMMARY,
    handle: async (_, { body }) => summaryOfSweep(await sweeps.start(readBody(SWEEP_REQUEST, body))),
  });

  addRoute(app, 'GET /api/sweeps', {
    name: 'listSweeps',
    summary: 'All sweeps, oldest first',
    answer: z.array(SWEEP_SUMMARY),
    handle: () => sweeps.list().map(summaryOfSweep),
  });

  addRoute(app, 'GET /api/sweeps/:id', {
    name: 'getSweep',
    summary: 'One sweep, with its points so far',
    input: { ...ID, against: integer(0).optional().describe('A point to compare each with, drop by drop.') },
    answer: SWEEP,
    handle: ({ id, against }) =>
      viewOfSweep(sweeps.get(id), against === undefined ? [] : pointOf(id, against).sumRates),
  });

  addRoute(app, 'GET /api/sweeps/:id/result', {
    name: 'getSweepResult',
    summary: 'The result of a sweep that is done, as `ecsi sweep --json` prints it',
    input: ID,
    answer: z.looseObject({}),
    handle: ({ id }) => {
      const { result, state } = sweeps.get(id);
      if (!result) throw new RunStateError(`Sweep ${id} has no result: its state is ${state}.`);
      return result;
    },
  });

  addRoute(app, 'GET /api/sweeps/:id/points/:point', {
    name: 'getSweepPoint',
    summary: 'One point, with the sum rate of each drop so far',
    input: POINT,
    answer: SWEEP_POINT,
    handle: ({ id, point }) => pointOf(id, point),
  });

  addRoute(app, 'POST /api/sweeps/:id/points/:point/drops/:drop', {
    name: 'runSweepDrop',
    summary: 'Queue one drop of a point as a run',
    input: { ...POINT, drop: integer(0), paused: flag(false).describe('Hold the run before its first round.') },
    status: 201,
    answer: RUN_SUMMARY,
    handle: async ({ id, point, drop, paused }) => {
      const { values, scenario } = pointOf(id, point);
      const { drops } = sweeps.get(id);
      if (drop >= drops) throw new NotFoundError(`Sweep ${id} has drops 0 to ${drops - 1}.`);
      const settings = Object.entries(values).map(
        ([key, value]) => `${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
      );
      const name = clipped([`Sweep ${id}`, `drop ${drop}`, ...settings].join(', '), 150);
      return summaryOf(medium.submit(await prepare({ input: { ...scenario, drop } }), { name, paused }));
    },
  });

  addRoute(app, 'POST /api/sweeps/:id/stop', {
    name: 'stopSweep',
    summary: 'End a sweep early, and keep its drops',
    input: ID,
    answer: SWEEP_SUMMARY,
    handle: async ({ id }) => summaryOfSweep(await sweeps.stop(id)),
  });

  addRoute(app, 'DELETE /api/sweeps/:id', {
    name: 'deleteSweep',
    summary: 'Delete a sweep that has ended',
    input: ID,
    answer: z.object(ID),
    handle: async ({ id }) => {
      await sweeps.delete(id);
      return { id };
    },
  });
}
