import { hostname } from 'node:os';
import { messageOf, ProtocolError } from '../../errors.js';
import type { Plugins } from '../../radio/plugins.js';
import { FEATURES } from '../protocol/features.js';
import { type BodyOf, type Interface, nodeName, PROTOCOL_VERSION, type Role } from '../protocol/messages.js';
import type { NodeFactory } from '../runtime/node.js';
import { dial, TokenRefusedError } from './dial.js';
import { MEDIUM_SILENT_BEATS } from './limits.js';
import type { Logger } from './log.js';
import type { Port } from './port.js';
import { type Frames, Stepper } from './stepper.js';

const WELCOME_TIMEOUT_MS = 60_000;

/** A ping draws a reset from a host that has restarted, which ends the wait at once. */
const PROBE_AFTER_BEATS = 2;

export interface AttachmentOptions {
  role: Role;
  id?: number;
  create: NodeFactory;
  plugins?: Plugins;
  /** In the order in which they are opened. */
  sockets: readonly { name: Interface; url: string }[];
  token: string;
  patient?: boolean;
  log: Logger;
}

/** Why an attachment is over, and whether another one can succeed. */
export interface Parting {
  reason: string;
  kind: 'retry' | 'token' | 'fatal';
}

/** One node's stay with the medium, from its first Hello until one of its sockets closes. */
export class Attachment {
  readonly ended: Promise<Parting>;
  /** Every socket has been welcomed. */
  attached = false;

  private readonly ports: Partial<Record<Interface, Port>> = {};
  private readonly sockets = new AbortController();
  private resolve!: (parting: Parting) => void;
  private stepper: Stepper | undefined;
  private name: string;
  private timer = setTimeout(() => this.end('the medium does not answer Hello'), WELCOME_TIMEOUT_MS);

  constructor(private readonly options: AttachmentOptions) {
    const { role, id } = options;
    this.name = id === undefined ? role : nodeName({ role, id });
    this.ended = new Promise((resolve) => {
      this.resolve = resolve;
    });
    void this.open(0, options.id, '');
  }

  /** For log entries. */
  get context(): { node: string; run?: string; round?: number } {
    return { node: this.name, run: this.stepper?.run?.toString(), round: this.stepper?.round };
  }

  end(reason: string, kind: Parting['kind'] = 'retry'): void {
    clearTimeout(this.timer);
    this.resolve({ reason, kind });
    this.sockets.abort();
  }

  private async open(index: number, id: number | undefined, session: string): Promise<void> {
    const { role, sockets, token } = this.options;
    const { name, url } = sockets[index];
    let port: Port;
    try {
      port = await dial(url, token, this.sockets.signal);
    } catch (error) {
      this.end(messageOf(error), error instanceof TokenRefusedError ? 'token' : 'retry');
      return;
    }
    this.ports[name] = port;
    port.webSocket.once('close', () => this.end(`the connection to ${url} has closed`));
    port.listen(
      (envelope) => {
        const { body } = envelope;
        if (body.type === 'reject') this.end(`the medium says: ${body.reason}`, body.retry ? 'retry' : 'fatal');
        else if (body.type === 'welcome') this.welcomed(index, body);
        else if (!this.stepper) throw new ProtocolError(`The medium sent ${body.type} before Welcome.`);
        else {
          if (body.type === 'runStart')
            this.options.log.info({ node: this.name, run: `${envelope.run}` }, 'Joined the run');
          this.stepper.take(envelope, name);
        }
      },
      (error) => {
        this.options.log.debug({ ...this.context, err: error }, 'Failed');
        this.end(messageOf(error), 'fatal');
      },
    );
    const identity = { role, id, session, pid: process.pid, host: hostname(), plugins: this.options.plugins?.ids };
    port.send([{ body: { type: 'hello', protocolVersion: PROTOCOL_VERSION, features: FEATURES, ...identity } }]);
  }

  private welcomed(index: number, { id, session, heartbeatMs, features }: BodyOf<'welcome'>): void {
    const { role, create, plugins, sockets, log } = this.options;
    this.name = nodeName({ role, id });
    const send = (frames: Frames): void => {
      this.ports.backhaul?.send(frames.backhaul);
      this.ports.air?.send(frames.air);
    };
    this.stepper ??= new Stepper({ role, id }, create, send, plugins, features);
    if (index + 1 < sockets.length) {
      void this.open(index + 1, id, session);
      return;
    }
    this.attached = true;
    clearTimeout(this.timer);
    if (!this.options.patient) this.timer = setInterval(() => this.beat(heartbeatMs), heartbeatMs);
    log.info(this.context, `Attached to ${sockets.map(({ url }) => url).join(' and ')}`);
  }

  private beat(heartbeatMs: number): void {
    const limit = MEDIUM_SILENT_BEATS + (this.stepper?.allowanceMs ?? 0) / heartbeatMs;
    for (const [name, port] of Object.entries(this.ports)) {
      const silent = port.beat();
      if (silent >= limit) this.end(`the medium has been silent on /${name} for ${(silent * heartbeatMs) / 1e3} s`);
      else if (silent >= PROBE_AFTER_BEATS) port.ping();
    }
  }
}
