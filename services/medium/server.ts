import type { AddressInfo } from 'node:net';
import { type FastifyInstance, fastify } from 'fastify';
import { InputError, messageOf } from '../../shared/errors.js';
import { Medium, type MediumOptions } from './medium.js';
import { registerSockets } from './nodes/sockets.js';
import { Sweeps, type SweepsOptions } from './sweeps/sweeps.js';

const LOOPBACK_OF: Record<string, string | undefined> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

/** The API checks its requests with Zod. Fastify's own compilers would take a tenth of a second to load. */
const NO_COMPILERS = { buildValidator: noCompiler, buildSerializer: noCompiler };

function noCompiler(): never {
  throw new Error('A route with a schema must bring its own compilers.');
}

export interface ServerOptions extends MediumOptions, SweepsOptions {
  /** 127.0.0.1 by default. */
  host?: string;
  /** By default, any free one. */
  port?: number;
  token: string;
  /** The only folder that `channel.file` in a request can reach. */
  dataDir?: string;
  /** False leaves out the HTTP API and the dashboard. */
  api?: boolean;
}

export interface MediumServer {
  medium: Medium;
  app: FastifyInstance;
  /** http://HOST:PORT, as seen from this machine. */
  url: string;
  close(): Promise<void>;
}

/** A medium that listens for nodes, and for the API. */
export async function startMedium(options: ServerOptions): Promise<MediumServer> {
  const { host = '127.0.0.1', port = 0, token, dataDir, plugins, api = true } = options;
  const medium = new Medium({ threads: api, ...options });
  const sweeps = new Sweeps(options);
  const app = fastify({ forceCloseConnections: true, schemaController: { compilersFactory: NO_COMPILERS } });
  async function close(): Promise<void> {
    await Promise.all([medium.close(), sweeps.close()]);
    await app.close();
  }

  await registerSockets(app, medium, token);
  if (api) await (await import('./api/index.js')).registerApi(app, medium, { token, dataDir, plugins, sweeps });
  await app.ready();
  try {
    await app.listen({ host, port });
  } catch (error) {
    await close();
    const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const cause = taken ? 'another program has that port. Choose another with --port' : messageOf(error);
    throw new InputError(`Cannot listen on ${host}:${port}: ${cause}.`);
  }
  const bound = app.server.address() as AddressInfo;
  const address = LOOPBACK_OF[bound.address] ?? bound.address;
  return { medium, app, url: `http://${address.includes(':') ? `[${address}]` : address}:${bound.port}`, close };
}
