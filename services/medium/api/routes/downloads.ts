import { open } from 'node:fs/promises';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { z } from 'zod';
import type { RunResult } from '../../../../shared/files/result/types.js';
import type { Medium } from '../../medium.js';
import { resultPieces, textStream } from '../../store/result-file.js';
import { hasResult, type RunCapture, RunStateError, type RunSummary } from '../../types.js';
import type { Tickets } from '../access/tickets.js';
import { addRoute, NotFoundError, RUN_ID } from '../route.js';
import { RESULT } from '../shapes.js';

const LONGEST_STEM = 80;

const INPUT = {
  ...RUN_ID,
  ticket: z.string().optional().describe('In place of the token, from a link that works once.'),
};

/** Of a run's name, only plain letters and digits go into the name of a file. */
function saveAs(reply: FastifyReply, { id, name = '' }: RunSummary, extension: string): void {
  const words =
    name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .match(/[a-z\d]+/gi) ?? [];
  const stem = ['run', id, ...words].join('-').slice(0, LONGEST_STEM);
  reply.header('content-disposition', `attachment; filename="${stem}.${extension}"`);
}

export function addDownloadRoutes(app: FastifyInstance, medium: Medium, tickets: Tickets): void {
  const find = {
    result: async (id: string): Promise<RunResult> => {
      const run = medium.run(id);
      const result = hasResult(run) ? await medium.result(id) : undefined;
      if (!result) throw new RunStateError(`Run ${id} has no result: its state is ${run.state}.`);
      return result;
    },
    capture: async (id: string): Promise<RunCapture> => {
      if (medium.run(id).state === 'waiting') throw new RunStateError(`Run ${id} has not started.`);
      const capture = await medium.capture(id);
      if (!capture?.bytes) throw new NotFoundError(`The medium has no capture of run ${id}.`);
      return capture;
    },
  };

  addRoute(app, 'GET /api/runs/:id/result', {
    name: 'downloadResult',
    summary: 'The result of a finished run, as a file',
    input: INPUT,
    answer: RESULT,
    access: 'download',
    handle: async ({ id }, { reply }) => {
      const result = await find.result(id);
      saveAs(reply, medium.run(id), 'json');
      return textStream(resultPieces(result));
    },
  });

  addRoute(app, 'GET /api/runs/:id/capture', {
    name: 'downloadCapture',
    summary: 'The run as pcapng, as far as it has got',
    input: INPUT,
    answer: z.string().meta({ format: 'binary' }),
    contentType: 'application/x-pcapng',
    access: 'download',
    handle: async ({ id }, { reply }) => {
      const { path, bytes } = await find.capture(id);
      const file = await open(path);
      saveAs(reply.header('content-length', bytes), medium.run(id), 'pcapng');
      return file.createReadStream({ end: bytes - 1 });
    },
  });

  for (const file of ['result', 'capture'] as const) {
    addRoute(app, `POST /api/runs/:id/${file}/link`, {
      name: `${file}Link`,
      summary: `A link to the ${file} that needs no token, and works once within a minute`,
      input: RUN_ID,
      answer: z.object({ path: z.string() }),
      access: 'reading',
      handle: async ({ id }) => {
        await find[file](id);
        return { path: tickets.issue(`/api/runs/${encodeURIComponent(id)}/${file}`) };
      },
    });
  }
}
