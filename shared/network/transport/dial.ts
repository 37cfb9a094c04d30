import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import { InputError } from '../../errors.js';
import type { Interface } from '../protocol/messages.js';
import { Port } from './port.js';

// Importing ws as a module makes Node.js scan each of its files for exports, which doubles its load time.
const { WebSocket }: typeof import('ws') = createRequire(import.meta.url)('ws');

const HANDSHAKE_TIMEOUT_MS = 10_000;
const SCHEMES: Record<string, string | undefined> = { 'ws:': 'ws:', 'wss:': 'wss:', 'http:': 'ws:', 'https:': 'wss:' };

/** The medium answered 401. */
export class TokenRefusedError extends Error {}

/** The address of one of the medium's sockets. A path in `address` is kept as a prefix, for a reverse proxy. */
export function socketUrl(address: string, name: Interface): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const scheme = url && SCHEMES[url.protocol];
  if (!scheme) throw new InputError(`"${address}" is not an address such as ws://HOST:PORT or wss://HOST.`);
  return `${scheme}//${url.host}${url.pathname.replace(/\/(air|backhaul)\/?$|\/$/, '')}/${name}`;
}

/** Opens a socket to the medium. Aborting `signal` ends the attempt, or the socket. */
export function dial(url: string, token: string, signal: AbortSignal): Promise<Port> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const webSocket = new WebSocket(url, {
      headers: { authorization: `Bearer ${token}` },
      handshakeTimeout: HANDSHAKE_TIMEOUT_MS,
      perMessageDeflate: false,
      // What the medium sends is bounded by the scenario's limits.
      maxPayload: 0,
      // Masking guards proxies against scripts in a browser. Both ends skip the work for a mask of zeros.
      generateMask: (mask) => mask.fill(0),
    });
    let socket: Socket;
    signal.addEventListener('abort', () => webSocket.terminate(), { once: true });
    webSocket.once('upgrade', (response) => {
      socket = response.socket;
    });
    webSocket.once('unexpected-response', (_, { statusCode }) => {
      reject(
        statusCode === 401
          ? new TokenRefusedError(`${url} refuses the token`)
          : new Error(`${url} answers HTTP ${statusCode}`),
      );
      webSocket.terminate();
    });
    webSocket.on('error', (error: NodeJS.ErrnoException) => {
      reject(new Error(`cannot reach ${url}: ${error.message.trim() || error.code}`));
    });
    webSocket.once('open', () => resolve(new Port(webSocket, socket)));
  });
}
