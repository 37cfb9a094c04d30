import type { FastifyError, FastifyInstance } from 'fastify';
import { InputError } from '../../../../shared/errors.js';
import { clipped } from '../../../../shared/files/scenario/schema/wording.js';
import { RunStateError, UnknownRunError } from '../../types.js';
import { NotFoundError } from '../route.js';
import type { Failure } from '../shapes.js';
import { isAuthorized, isSameOrigin, readOnlyToken } from './auth.js';
import type { Tickets } from './tickets.js';

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  'img-src data:',
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** On every answer. No CORS header is ever sent, so no other origin can read one. */
export const SECURITY_HEADERS = {
  'content-security-policy': POLICY,
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

/** Admits only holders of a token, and no page from another origin, before any body is read. */
export function guardRoutes(app: FastifyInstance, token: string, tickets: Tickets): void {
  const viewToken = readOnlyToken(token);
  app.addHook('onRequest', async (request, reply) => {
    const { access } = request.routeOptions.config;
    reply.header('cache-control', 'no-store');
    if (access === 'open') return;
    if (!isSameOrigin(request))
      return reply.code(403).send({ error: 'A page from another origin cannot use this API.' });
    if (isAuthorized(request, token) || (access === 'download' && tickets.redeem(request.url))) return;
    if (isAuthorized(request, viewToken)) {
      if (access) return;
      return reply.code(403).send({ error: 'This link is read-only. It cannot steer, start or delete anything.' });
    }
    const error = request.headers.authorization
      ? 'The token is wrong. The medium prints its own in the link to the dashboard.'
      : 'Send the token as "Authorization: Bearer TOKEN". The medium prints it in the link to the dashboard.';
    return reply.code(401).header('www-authenticate', 'Bearer').send({ error });
  });
}

function statusOf(error: FastifyError): number {
  if (error instanceof InputError) return 400;
  if (error instanceof UnknownRunError || error instanceof NotFoundError) return 404;
  return error instanceof RunStateError ? 409 : (error.statusCode ?? 500);
}

/** Every failure is answered as `{error, problems?}`. */
export function answerFailures(app: FastifyInstance): void {
  app.setErrorHandler((error: FastifyError, request, reply) => {
    const status = statusOf(error);
    if (status >= 500) request.log.error({ err: error, route: request.routeOptions.url }, 'A request failed');
    const failure: Failure = { error: status >= 500 ? 'The medium failed. Its log says why.' : error.message };
    if (error instanceof InputError) failure.problems = [...error.problems];
    return reply.code(status).type('application/json').send(failure);
  });
  app.setNotFoundHandler(({ method, url }, reply) => {
    const error = `There is no route ${method} ${clipped(url.split('?')[0])}. GET /openapi.json lists them.`;
    return reply.code(404).send({ error });
  });
}
