// A medium and its nodes in the test's own process, over real sockets. That costs far less than a process a node.
import { expect, onTestFinished, vi } from 'vitest';
import { startBs } from '../../../../services/bs/main.js';
import { startCentralUnit } from '../../../../services/central-unit/main.js';
import type { Medium, SubmitOptions } from '../../../../services/medium/medium.js';
import { neededNodes } from '../../../../services/medium/nodes/needs.js';
import { type ServerOptions, startMedium } from '../../../../services/medium/server.js';
import { startUe } from '../../../../services/ue/main.js';
import type { RunResult } from '../../../../shared/files/result/types.js';
import { type PreparedScenario, resolveScenario, type ScenarioInput } from '../../../../shared/files/scenario/index.js';
import { nodeName, type Role } from '../../../../shared/network/protocol/messages.js';
import type { NodeHost, NodeOptions } from '../../../../shared/network/transport/node-host.js';

export const TOKEN = 'token-of-the-tests';

const STARTERS = { bs: startBs, ue: startUe, 'central-unit': startCentralUnit };

/** Two cells with two UEs each. */
export function small(changes: ScenarioInput = {}): PreparedScenario {
  const ue = { count: 4, antennas: 2, streams: 1, serving: [0, 0, 1, 1], ...changes.ue };
  const positionsM = [10, 40, 60, 90].map((x): [number, number] => [x, 30 - x / 2]);
  const bs = { count: 2, antennas: 8 };
  return {
    scenario: resolveScenario({
      rounds: 8,
      bs,
      precoding: { csiIterations: 3 },
      ...changes,
      ue: { positionsM, ...ue },
    }),
  };
}

/** Waits for as long as a loaded machine may need. */
export function until<T>(check: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(check, { timeout: 60_000, interval: 20 });
}

/** All of a result that does not depend on where the nodes ran. */
export function withoutNodes({ nodes: _, ...rest }: RunResult): unknown {
  return JSON.parse(JSON.stringify(rest));
}

export function faults({ events }: RunResult): string[] {
  return events.flatMap(({ type, role, id = 0 }) => (role ? `${type} ${nodeName({ role, id })}` : []));
}

export interface Network {
  medium: Medium;
  url: string;
  host(role: Role, options?: Partial<NodeOptions>): NodeHost;
  /** Hosts every node of the scenario but those named. */
  hostAll(prepared: PreparedScenario, ...but: string[]): void;
  attached(): string[];
  /** Submits a run, and returns its id once it is paused with this many rounds scored. */
  pausedAfter(prepared: PreparedScenario, rounds: number): Promise<string>;
  step(id: string, rounds: number): Promise<void>;
  /** Lets a run go on until it is done. */
  finish(id: string): Promise<RunResult>;
  run(prepared: PreparedScenario, options?: SubmitOptions): Promise<RunResult>;
}

export function host(role: Role, options: NodeOptions): NodeHost {
  const nodes = STARTERS[role](options);
  onTestFinished(() => nodes.stop().catch(() => {}));
  return nodes;
}

export async function startNetwork(options: Partial<ServerOptions> = {}): Promise<Network> {
  const { medium, url, close } = await startMedium({ token: TOKEN, api: false, ...options });
  onTestFinished(close);
  const network: Network = {
    medium,
    url,
    host: (role, changes) => host(role, { medium: url, token: TOKEN, ...changes }),
    hostAll({ scenario }, ...but) {
      for (const node of neededNodes(scenario))
        if (!but.includes(nodeName(node))) network.host(node.role, { id: node.id });
    },
    attached: () => medium.nodes().map(nodeName),
    async pausedAfter(prepared, rounds) {
      const { id } = medium.submit(prepared, { paused: true });
      await until(() => expect(medium.run(id).state).toBe('paused'));
      await network.step(id, rounds);
      return id;
    },
    async step(id, rounds) {
      for (let count = 0; count < rounds; count++) await medium.step(id);
    },
    async finish(id) {
      if (medium.run(id).state === 'paused') await medium.resume(id);
      const { state, error } = await medium.ended(id);
      expect(error ?? state).toBe('done');
      return (await medium.result(id)) as RunResult;
    },
    run: (prepared, submitOptions) => network.finish(medium.submit(prepared, submitOptions).id),
  };
  return network;
}
