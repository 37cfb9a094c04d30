import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { runFacts } from '../../../../shared/files/scenario/heading.js';
import type { Medium } from '../../medium.js';
import { resultPieces, textStream } from '../../store/result-file.js';
import { hasResult, type RunSummary } from '../../types.js';
import type { ResultCache } from '../results.js';
import { addRoute, flag, integer, NotFoundError, RUN_ID } from '../route.js';
import { OVERVIEW, type Overview, ROUND, RUN, SERIES, type Series } from '../shapes.js';
import { summaryOf } from '../summary.js';

const SHOWN_EVENTS = 200;
const ROUNDS_AT_ONCE = 10_000;

const WITH_RESULT = { result: flag(true).describe('False leaves results out, which suits polling.') };

export function addRunRoutes(app: FastifyInstance, medium: Medium, results: ResultCache): void {
  async function* runPieces(run: RunSummary, withResult: boolean): AsyncGenerator<string> {
    const summary = JSON.stringify(summaryOf(run));
    if (!withResult) return yield summary;
    // A result whose file is gone must not take the list of all runs with it. Its own route says what is wrong.
    const result = hasResult(run) ? await medium.result(run.id).catch(() => undefined) : undefined;
    yield `${summary.slice(0, -1)},"result":`;
    yield* result ? resultPieces(result) : ['null'];
    yield '}';
  }

  async function* listPieces(withResults: boolean): AsyncGenerator<string> {
    yield '[';
    for (const [index, run] of medium.runs().entries()) {
      if (index > 0) yield ',\n';
      yield* runPieces(run, withResults);
    }
    yield ']';
  }

  addRoute(app, 'GET /api/runs', {
    name: 'listRuns',
    summary: 'All runs, oldest first',
    input: WITH_RESULT,
    answer: z.array(RUN),
    handle: ({ result }) => textStream(listPieces(result)),
  });

  addRoute(app, 'GET /api/runs/:id', {
    name: 'getRun',
    summary: 'One run',
    input: { ...RUN_ID, ...WITH_RESULT },
    answer: RUN,
    handle: ({ id, result }) => textStream(runPieces(medium.run(id), result)),
  });

  addRoute(app, 'GET /api/runs/:id/overview', {
    name: 'getOverview',
    summary: "A run's scenario, layout, overhead and events so far",
    input: RUN_ID,
    answer: OVERVIEW,
    handle: async ({ id }): Promise<Overview> => {
      const {
        scenario = medium.run(id).scenario,
        serving,
        layout,
        overhead,
        sinrDb,
        events = [],
        warnings = medium.run(id).warnings ?? [],
      } = (await results.get(id)) ?? {};
      const facts = runFacts(scenario).map(([label, text]) => ({ label, text }));
      return {
        scenario,
        facts,
        serving,
        layout,
        overhead,
        sinrDb,
        nodeEvents: events.filter(({ type }) => type.startsWith('node-')),
        warnings,
        eventCount: events.length,
        events: events.slice(-SHOWN_EVENTS),
      };
    },
  });

  addRoute(app, 'GET /api/runs/:id/series', {
    name: 'getSeries',
    summary: 'Sum rate, bits, power and accuracy of each round so far',
    description: `At most ${ROUNDS_AT_ONCE} rounds at once.`,
    input: { ...RUN_ID, from: integer(0).default(0).describe('The first round.') },
    answer: SERIES,
    handle: async ({ id, from }): Promise<Series> => {
      const rounds = (await results.get(id))?.rounds.slice(from, from + ROUNDS_AT_ONCE) ?? [];
      const columns = SERIES.keyof().options.map((name) => [name, rounds.map((round) => round[name] ?? null)] as const);
      const needed = columns.filter(
        ([name, values]) => !(SERIES.shape[name] instanceof z.ZodOptional) || values.some((value) => value !== null),
      );
      return Object.fromEntries(needed) as Series;
    },
  });

  addRoute(app, 'GET /api/runs/:id/rounds/:round', {
    name: 'getRound',
    summary: 'One round, with the rate of each stream',
    input: { ...RUN_ID, round: integer(0) },
    answer: ROUND,
    handle: async ({ id, round }) => {
      const found = (await results.get(id))?.rounds[round];
      if (!found) throw new NotFoundError(`Run ${id} has not scored round ${round}.`);
      return found;
    },
  });
}
