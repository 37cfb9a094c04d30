import type { FastifyInstance } from 'fastify';
import { ACQUISITION } from '../../../shared/protocol/messages.js';
import type { Medium } from '../medium.js';
import { MessageLog } from './message-log.js';
import { addRoute, integer, NotFoundError, RUN_ID } from './route.js';
import { MESSAGE, MESSAGE_LIST, type MessageList } from './shapes.js';

/** Earlier runs keep their messages while they are this few, and take this little memory together. */
const EARLIER_RUNS = 16;
const EARLIER_BYTES = 96 * 2 ** 20;

function forgetOldest(logs: Map<string, MessageLog>): void {
  let bytes = 0;
  for (const [age, [id, log]] of [...logs].reverse().entries()) {
    bytes += log.bytes;
    if (age >= EARLIER_RUNS || bytes > EARLIER_BYTES) logs.delete(id);
  }
}

function keepLogs(medium: Medium): ReadonlyMap<string, MessageLog> {
  const logs = new Map<string, MessageLog>();
  medium.on('message', (id, record) => {
    const { body } = record.message;
    if (body.type === 'runStart' && !logs.has(id)) {
      forgetOldest(logs);
      const { ue, channel } = medium.run(id).scenario;
      logs.set(id, new MessageLog(body.settings, ue.speedKmh > 0 || channel.file !== undefined));
    }
    logs.get(id)?.add(record);
  });
  return logs;
}

export function addMessageRoutes(app: FastifyInstance, medium: Medium): void {
  const logs = keepLogs(medium);
  const logOf = (id: string): MessageLog | undefined => logs.get(medium.run(id).id);

  addRoute(app, 'GET /api/runs/:id/messages', {
    name: 'listMessages',
    summary: 'The messages of one round',
    description: 'Only the first and the newest rounds of recent runs are in memory. The capture has every message.',
    input: {
      ...RUN_ID,
      round: integer(ACQUISITION).optional().describe('-1 is acquisition. By default, the newest with a report.'),
    },
    answer: MESSAGE_LIST,
    handle: ({ id, round }): MessageList =>
      logOf(id)?.list(round) ?? { round: round ?? ACQUISITION, kept: [], sent: [], arrived: [], omitted: 0 },
  });

  addRoute(app, 'GET /api/runs/:id/messages/:index', {
    name: 'getMessage',
    summary: 'One message decoded, with its reports beside the true channel',
    input: { ...RUN_ID, index: integer(0) },
    answer: MESSAGE,
    handle: ({ id, index }) => {
      const message = logOf(id)?.decode(index);
      if (!message) throw new NotFoundError(`Message ${index} of run ${id} is not in memory. Look in the capture.`);
      return message;
    },
  });
}
