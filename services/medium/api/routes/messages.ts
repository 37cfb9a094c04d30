import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { ACQUISITION } from '../../../../shared/network/protocol/messages.js';
import type { Medium } from '../../medium.js';
import { JOURNEY } from '../journey.js';
import { MessageLogs, SEARCH } from '../messages/logs.js';
import { addRoute, flag, integer, NotFoundError, RUN_ID } from '../route.js';
import { MESSAGE, MESSAGE_LIST, type MessageList } from '../shapes.js';

const MOST_REPORTS_FOLLOWED = 100;
const MOST_ROUNDS_SEARCHED = 1000;

export function addMessageRoutes(app: FastifyInstance, medium: Medium): void {
  const logs = new MessageLogs(medium);
  app.addHook('onClose', async () => logs.close());

  addRoute(app, 'GET /api/runs/:id/messages', {
    name: 'listMessages',
    summary: 'The messages of one round',
    description: 'The lists are empty if the round is neither in memory nor in the capture of an ended run.',
    input: {
      ...RUN_ID,
      round: integer(ACQUISITION).optional().describe('-1 is acquisition. By default, a round with reports.'),
    },
    answer: MESSAGE_LIST,
    handle: async ({ id, round = logs.defaultRound(id) }): Promise<MessageList> =>
      (await logs.withRound(id, round, (log) => log.list(round, medium.run(id).state === 'paused'))) ?? {
        round,
        sent: [],
        arrived: [],
        omitted: 0,
      },
  });

  addRoute(app, 'GET /api/runs/:id/search', {
    name: 'searchMessages',
    summary: 'The rounds in which a message was sent that passes a filter',
    input: {
      ...RUN_ID,
      round: integer(ACQUISITION).default(ACQUISITION).describe('The first round to search.'),
      count: integer(1)
        .default(MOST_ROUNDS_SEARCHED)
        .describe(`How many. More than ${MOST_ROUNDS_SEARCHED} count as that.`),
      node: z.string().optional().describe('Its sender or its receiver, such as `ue3`.'),
      type: z.string().optional().describe('Such as `report`.'),
      dropped: flag(false).describe('True finds dropped messages only.'),
    },
    answer: SEARCH,
    handle: ({ id, round, count, ...filter }) =>
      logs.search(id, [round, round + Math.min(count, MOST_ROUNDS_SEARCHED) - 1], filter),
  });

  addRoute(app, 'GET /api/runs/:id/journeys/:ue', {
    name: 'listJourneys',
    summary: "The way of a UE's reports to the precoders of each BS, with the time on each leg",
    description: 'The list is empty if the UE made no report in those rounds, or their messages are not at hand.',
    input: {
      ...RUN_ID,
      ue: integer(0),
      round: integer(ACQUISITION)
        .optional()
        .describe('Of the first report. By default, recent ones that have arrived.'),
      count: integer(1)
        .default(1)
        .describe(`How many rounds' reports. More than ${MOST_REPORTS_FOLLOWED} count as that.`),
      bs: integer(0).optional().describe('Only the link from this BS.'),
    },
    answer: z.array(JOURNEY),
    handle: async ({ id, ue, round, count, bs }) => {
      const { scenario } = medium.run(id);
      if (ue >= scenario.ue.count) throw new NotFoundError(`Run ${id} has no ue${ue}.`);
      if ((bs ?? 0) >= scenario.bs.count) throw new NotFoundError(`Run ${id} has no bs${bs}.`);
      const further = Math.min(count, MOST_REPORTS_FOLLOWED) - 1;
      const last = round === undefined ? await logs.settledRound(id, ue) : round + further;
      // Acquisition takes long, so it is not among the recent rounds.
      return logs.journeys(id, ue, [round ?? Math.max(last - further, Math.min(last, 0)), last], bs);
    },
  });

  addRoute(app, 'GET /api/runs/:id/messages/:round/:index', {
    name: 'getMessage',
    summary: 'One message decoded, with its reports beside the true channel',
    input: { ...RUN_ID, round: integer(ACQUISITION), index: integer(0) },
    answer: MESSAGE,
    handle: async ({ id, round, index }) => {
      const message = await logs.withRound(id, round, (log) => log.decode(round, index));
      if (!message) throw new NotFoundError(`The medium holds no message ${index} in round ${round} of run ${id}.`);
      return message;
    },
  });
}
