import path from 'node:path';
import staticFiles from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { FILE_LIMITS } from '../../../shared/files/scenario/schema/limits.js';
import { PACKAGE_ROOT } from '../../../shared/package.js';
import type { Plugins } from '../../../shared/radio/plugins.js';
import type { Medium } from '../medium.js';
import { preparer } from '../submission/prepare.js';
import type { Sweeps } from '../sweeps/sweeps.js';
import { isAuthorized, readOnlyToken } from './access/auth.js';
import { answerFailures, guardRoutes, SECURITY_HEADERS } from './access/guard.js';
import { Tickets } from './access/tickets.js';
import { addFeedRoute } from './feed.js';
import { addMetricsRoute } from './metrics.js';
import { addOpenApi } from './openapi.js';
import { ResultCache } from './results.js';
import { addRoute } from './route.js';
import { addChangeRoutes } from './routes/changes.js';
import { addControlRoutes } from './routes/control.js';
import { addDownloadRoutes } from './routes/downloads.js';
import { addMessageRoutes } from './routes/messages.js';
import { addRunRoutes } from './routes/runs.js';
import { addScenarioRoutes } from './routes/scenarios.js';
import { addSweepRoutes } from './routes/sweeps.js';
import { ACCESS, type AccessInfo, NODES } from './shapes.js';

export interface ApiOptions {
  token: string;
  /** The one folder from which a request may name a channel file. */
  dataDir?: string;
  /** Those that a request may name. */
  plugins?: Plugins;
  sweeps: Sweeps;
}

async function addApiRoutes(
  app: FastifyInstance,
  medium: Medium,
  { token, dataDir, plugins, sweeps }: ApiOptions,
): Promise<void> {
  const tickets = new Tickets();
  guardRoutes(app, token, tickets);
  // Routes read their bodies themselves, so that `curl -d` works without a content type.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser(
    '*',
    { parseAs: 'string', bodyLimit: FILE_LIMITS.bytes },
    async (_: unknown, body: string) => body,
  );

  await addOpenApi(app);
  addRoute(app, 'GET /healthz', {
    name: 'getHealth',
    summary: 'Liveness',
    answer: z.object({ status: z.literal('ok') }),
    access: 'open',
    handle: () => ({ status: 'ok' }),
  });
  addRoute(app, 'GET /api/access', {
    name: 'getAccess',
    summary: "What this request's token may do, and the read-only token",
    answer: ACCESS,
    handle: (_, { reply }): AccessInfo => ({
      readOnly: !isAuthorized(reply.request, token),
      readOnlyToken: readOnlyToken(token),
    }),
  });
  addMetricsRoute(app, medium);
  addRoute(app, 'GET /api/nodes', {
    name: 'listNodes',
    summary: 'The attached nodes',
    answer: NODES,
    handle: () => medium.nodes(),
  });
  addFeedRoute(app, medium, sweeps);
  const prepare = preparer(dataDir, plugins);
  addScenarioRoutes(app, medium, prepare);
  addRunRoutes(app, medium, new ResultCache(medium));
  addControlRoutes(app, medium);
  addChangeRoutes(app, medium);
  addDownloadRoutes(app, medium, tickets);
  addMessageRoutes(app, medium);
  addSweepRoutes(app, medium, sweeps, prepare);
}

/** Serves the HTTP API and the dashboard. Call it before the first run starts, or that run's messages are not listed. */
export async function registerApi(app: FastifyInstance, medium: Medium, options: ApiOptions): Promise<void> {
  await app.register(async (site) => {
    site.addHook('onRequest', async (_, reply) => void reply.headers(SECURITY_HEADERS));
    answerFailures(site);
    await site.register(staticFiles, { root: path.join(PACKAGE_ROOT, 'dist', 'dashboard'), wildcard: false });
    await site.register((api) => addApiRoutes(api, medium, options));
  });
}
