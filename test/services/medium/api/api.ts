import { expect } from 'vitest';
import type { ServerOptions } from '../../../../services/medium/server.js';
import type { ScenarioInput } from '../../../../shared/files/scenario/index.js';
import { scratchFolder } from '../../../support/cli.js';
import { type Network, small, startNetwork, TOKEN } from '../network/network.js';

export const AUTHORIZED = { authorization: `Bearer ${TOKEN}` };

export interface Api extends Network {
  /** A GET or, with a body, a POST. A text is sent as it is, and anything else as JSON. */
  call(path: string, body?: unknown, method?: string): Promise<Response>;
  /** The answer to a call that must succeed. */
  ask<Answer>(path: string, body?: unknown, method?: string): Promise<Answer>;
  /** Runs the small scenario with these changes to its end, and returns the run's id. */
  play(changes?: ScenarioInput): Promise<string>;
}

/** A medium with its API, and the nodes of the small scenario. */
export async function startApi(options: Partial<ServerOptions> = {}): Promise<Api> {
  const network = await startNetwork({ api: true, outDir: options.outDir ?? scratchFolder(), ...options });
  network.hostAll(small({ architecture: 'centralized' }));
  const api: Api = {
    ...network,
    call(path, body, method = 'POST') {
      if (body === undefined) return fetch(network.url + path, { headers: AUTHORIZED });
      const json = typeof body !== 'string';
      const headers = json ? { ...AUTHORIZED, 'content-type': 'application/json' } : AUTHORIZED;
      return fetch(network.url + path, { method, headers, body: json ? JSON.stringify(body) : body });
    },
    async ask(path, body, method) {
      const response = await api.call(path, body, method);
      const text = await response.text();
      expect(response.ok, text).toBe(true);
      return JSON.parse(text);
    },
    async play(changes) {
      const { id } = await api.ask<{ id: string }>('/api/runs', small(changes).scenario);
      await network.finish(id);
      return id;
    },
  };
  return api;
}
