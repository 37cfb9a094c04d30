import websocket from '@fastify/websocket';
import type { FastifyInstance } from 'fastify';
import { WebSocket } from 'ws';
import { MAX_FRAME_BYTES } from '../../../shared/network/transport/limits.js';
import { Port } from '../../../shared/network/transport/port.js';
import { isAuthorized, isSameOrigin } from '../api/access/auth.js';
import type { Medium } from '../medium.js';

/** The close codes with which ws itself ends a connection. */
const FRAMING_FAULTS: Record<number, string | undefined> = {
  1002: 'A frame breaks the WebSocket protocol.',
  1007: 'A text frame arrived. Each frame is one binary ecsi.v1.Envelope.',
  1009: `A frame is larger than the limit of ${MAX_FRAME_BYTES / 2 ** 20} MiB.`,
};

/** ws closes on a bad frame before it reports the error. Only here can the peer still be told why. */
class ExplainingSocket extends WebSocket {
  onFault: ((reason: string) => void) | undefined;

  override close(code?: number, data?: string | Buffer): void {
    // With `data`, this is the echo of a close that the peer began.
    const fault = this.readyState === this.OPEN && data === undefined ? FRAMING_FAULTS[code ?? 0] : undefined;
    if (fault) this.onFault?.(fault);
    super.close(code, data);
  }
}

/** Adds /air and /backhaul. */
export async function registerSockets(app: FastifyInstance, medium: Medium, token: string): Promise<void> {
  await app.register(websocket, {
    options: { maxPayload: MAX_FRAME_BYTES, WebSocket: ExplainingSocket as never },
    // A socket that fails is closing already, and ending it here could lose the Reject.
    errorHandler: () => {},
  });
  for (const name of ['air', 'backhaul'] as const) {
    app.get(
      `/${name}`,
      {
        websocket: true,
        async onRequest(request, reply) {
          if (!isSameOrigin(request))
            return reply.code(403).send({ error: 'A page from another origin cannot attach.' });
          if (!isAuthorized(request, token)) {
            return reply
              .code(401)
              .header('www-authenticate', 'Bearer')
              .send({ error: 'The token is missing or wrong.' });
          }
        },
      },
      (socket, request) => {
        (socket as ExplainingSocket).onFault = medium.accept(new Port(socket, request.raw.socket), name);
      },
    );
  }
}
