import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../errors.js';
import type { Plugins } from '../../radio/plugins.js';
import type { Interface, Role } from '../protocol/messages.js';
import type { NodeFactory } from '../runtime/node.js';
import { Attachment, type AttachmentOptions } from './attachment.js';
import { socketUrl } from './dial.js';
import { type Logger, SILENT_LOG } from './log.js';
import { checkedToken, readTokenFile } from './token.js';

const FIRST_RETRY_MS = 50;
const LONGEST_RETRY_MS = 1000;

const INTERFACES: Record<Role, readonly Interface[]> = {
  bs: ['air', 'backhaul'],
  ue: ['air'],
  'central-unit': ['backhaul'],
};

export interface NodeOptions {
  /** ws://HOST:PORT or wss://HOST, with a path if a reverse proxy needs one. */
  medium: string;
  /** Another way to the same medium, for the /backhaul socket. */
  backhaul?: string;
  /** The id of the first node. Without it, each gets the lowest free one. */
  id?: number;
  /** How many nodes to host. */
  count?: number;
  token?: string;
  /** Used without `token`. It is read at every attempt, and need not exist yet. */
  tokenFile?: string;
  plugins?: Plugins;
  /** Never leaves a silent medium. It suits a node that ends with the medium's process. */
  patient?: boolean;
  log?: Logger;
}

export interface NodeHost {
  /** Resolves after `stop`. Rejects if the medium refuses a node for good, and the other nodes then stop too. */
  readonly done: Promise<void>;
  stop(): Promise<void>;
}

/** Keeps nodes attached to the medium: they wait until it is up, and come back after it has restarted. */
export function hostNodes(role: Role, create: NodeFactory, options: NodeOptions): NodeHost {
  const { medium, backhaul = medium, id: firstId, count = 1, token, tokenFile, plugins, log = SILENT_LOG } = options;
  const { patient } = options;
  if (!token && !tokenFile) {
    throw new InputError("A node needs the medium's token. Set ECSI_TOKEN, or name the medium's --token-file.");
  }
  if (token) checkedToken(token, 'ECSI_TOKEN');
  const sockets = INTERFACES[role].map((name) => ({ name, url: socketUrl(name === 'air' ? medium : backhaul, name) }));
  const stopping = new AbortController();
  const { signal } = stopping;
  setMaxListeners(0, signal);
  let everAttached = false;
  const said = new Set<string>();

  /** Nodes that wait for the same thing say so once. */
  function notice(context: object, text: string): void {
    if (!said.has(text)) log.warn(context, text);
    said.add(text);
  }

  /** Returns whether the node got as far as being attached. */
  async function attempt(attachmentOptions: AttachmentOptions): Promise<boolean> {
    const attachment = new Attachment(attachmentOptions);
    const stop = (): void => attachment.end('stopped');
    signal.addEventListener('abort', stop);
    const { reason, kind } = await attachment.ended;
    signal.removeEventListener('abort', stop);
    if (signal.aborted) return false;
    const { attached, context } = attachment;
    everAttached ||= attached;
    if (kind === 'fatal') throw new Error(`${context.node} gives up: ${reason}`);
    if (kind === 'token' && token && !everAttached) {
      throw new InputError(`${reason}. Set ECSI_TOKEN to the token in the link that the medium printed.`);
    }
    if (attached) said.clear();
    notice(context, `${attached ? 'Detached' : 'Waiting'}: ${reason}`);
    return attached;
  }

  async function keepAttached(id: number | undefined): Promise<void> {
    for (let delayMs = FIRST_RETRY_MS; !signal.aborted; delayMs = Math.min(2 * delayMs, LONGEST_RETRY_MS)) {
      const current = token || (await readTokenFile(tokenFile ?? ''));
      if (signal.aborted) return;
      if (!current) notice({ node: role }, `Waiting: there is no token in ${tokenFile} yet`);
      else if (await attempt({ role, id, create, plugins, sockets, token: current, patient, log }))
        delayMs = FIRST_RETRY_MS;
      await sleep(delayMs, undefined, { signal }).catch(() => {});
    }
  }

  const ids = Array.from({ length: count }, (_, index) => (firstId === undefined ? undefined : firstId + index));
  const done = Promise.all(ids.map(keepAttached))
    .then(() => {})
    .finally(() => stopping.abort());
  return {
    done,
    stop() {
      stopping.abort();
      return done;
    },
  };
}
