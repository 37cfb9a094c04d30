import { onTestFinished } from 'vitest';
import { createBs } from '../../../../services/bs/node.js';
import { createUe } from '../../../../services/ue/node.js';
import {
  type Bodies,
  type Envelope,
  type Interface,
  PROTOCOL_VERSION,
} from '../../../../shared/network/protocol/messages.js';
import { dial, socketUrl } from '../../../../shared/network/transport/dial.js';
import type { Port } from '../../../../shared/network/transport/port.js';
import { Stepper } from '../../../../shared/network/transport/stepper.js';
import { TOKEN } from './network.js';

export interface Rogue {
  air: Port;
  rejected: Promise<Bodies['reject']>;
}

/** Given each frame that a correct node would send, it returns those to send instead. */
export type Tamper = (envelope: Envelope, air: Port) => Envelope[];

export function hello(changes: Partial<Bodies['hello']> = {}): Envelope {
  const fields = { protocolVersion: PROTOCOL_VERSION, role: 'ue', pid: 1, host: 'rogue', session: '' } as const;
  return { body: { type: 'hello', ...fields, ...changes } };
}

/** A bare socket to the medium. */
export async function openSocket(
  url: string,
  name: Interface,
  onEnvelope: (envelope: Envelope) => void = () => {},
): Promise<{ port: Port; rejected: Rogue['rejected'] }> {
  const ending = new AbortController();
  onTestFinished(() => ending.abort());
  const port = await dial(socketUrl(url, name), TOKEN, ending.signal);
  const rejected: Rogue['rejected'] = new Promise((resolve, fail) => {
    port.listen((envelope) => (envelope.body.type === 'reject' ? resolve(envelope.body) : onEnvelope(envelope)), fail);
  });
  return { port, rejected };
}

/** Attaches bs0 or ue0, with the real state machine behind `tamper`. */
export async function attachRogue(url: string, role: 'bs' | 'ue', tamper: Tamper): Promise<Rogue> {
  const ports: Partial<Record<Interface, Port>> = {};
  const stepper = new Stepper({ role, id: 0 }, role === 'bs' ? createBs : createUe, (frames) => {
    for (const name of ['backhaul', 'air'] as const) {
      ports[name]?.send(frames[name].flatMap((frame) => tamper(frame, ports.air as Port)));
    }
  });
  const rejections: Rogue['rejected'][] = [];
  let session = '';
  for (const name of role === 'bs' ? (['air', 'backhaul'] as const) : (['air'] as const)) {
    let welcome: (session: string) => void;
    const { port, rejected } = await openSocket(url, name, (envelope) => {
      if (envelope.body.type === 'welcome') welcome(envelope.body.session);
      else stepper.take(envelope, name);
    });
    ports[name] = port;
    rejections.push(rejected);
    port.send([hello({ role, id: 0, session })]);
    session = await new Promise((resolve) => {
      welcome = resolve;
    });
  }
  return { air: ports.air as Port, rejected: Promise.race(rejections) };
}
