import swagger from '@fastify/swagger';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { PACKAGE_VERSION } from '../../../shared/package.js';
import { addRoute } from './route.js';

function socket(name: string, users: string): object {
  const description = `A WebSocket for ${users}, with one binary ecsi.v1.Envelope in each frame.`;
  const responses = { 101: { description: 'The socket is open.' } };
  return {
    get: {
      operationId: `attach${name}`,
      summary: `Attach a node to the ${name.toLowerCase()}`,
      description,
      responses,
    },
  };
}

/** Describes the routes that are added after it. */
export async function addOpenApi(app: FastifyInstance): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'ecsi-emulator medium', version: PACKAGE_VERSION },
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      security: [{ token: [] }],
      paths: { '/air': socket('Air', 'UEs and BSs'), '/backhaul': socket('Backhaul', 'BSs and the central unit') },
    },
  });
  addRoute(app, 'GET /openapi.json', {
    name: 'getOpenApi',
    summary: 'This description',
    answer: z.looseObject({}),
    handle: () => app.swagger(),
  });
}
