import type { FastifyInstance } from 'fastify';
import { ACQUISITION } from '../../../shared/network/protocol/messages.js';
import type { Medium } from '../medium.js';
import { MessageLogs } from './message-logs.js';
import { addRoute, integer, NotFoundError, RUN_ID } from './route.js';
import { MESSAGE, MESSAGE_LIST, type MessageList } from './shapes.js';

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
