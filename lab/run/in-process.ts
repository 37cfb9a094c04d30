import { hostname } from 'node:os';
import { createBs } from '../../services/bs/node.js';
import { createCentralUnit } from '../../services/central-unit/node.js';
import { Engine } from '../../services/medium/engine/engine.js';
import { createUe } from '../../services/ue/node.js';
import { InputError } from '../../shared/errors.js';
import type { EngineOptions } from '../../shared/files/result/observer.js';
import type { RunResult } from '../../shared/files/result/types.js';
import type { PreparedScenario } from '../../shared/files/scenario/schema/types.js';
import type { Role } from '../../shared/network/protocol/messages.js';
import { HostedNode, type NodeFactory } from '../../shared/network/runtime/node.js';

const FACTORIES: Record<Role, NodeFactory> = { bs: createBs, ue: createUe, 'central-unit': createCentralUnit };

const HOST = hostname();

/** A run whose nodes are called directly, one wave at a time. */
export class InProcessRun {
  readonly engine: Engine;
  private readonly nodes: HostedNode[];

  constructor(
    private readonly prepared: PreparedScenario,
    options?: EngineOptions,
  ) {
    if (prepared.scenario.timing.clock === 'wall') {
      const message = 'timing.clock is wall, but must be virtual in one process, where no real delay can arise.';
      throw new InputError(message, [{ key: 'timing.clock', message }]);
    }
    this.engine = new Engine(prepared, options);
    this.nodes = this.engine.nodes.map(({ role, id }) => new HostedNode(FACTORIES[role], id, prepared.plugins));
  }

  /** False once the run is over. */
  step(): boolean {
    const wave = this.engine.nextWave();
    if (!wave) return false;
    // Every node steps before the engine reads an answer, so that their calls of a plug-in travel together.
    const answers = wave.map(({ index, timeNs, messages }) => this.nodes[index].step(timeNs, messages));
    this.prepared.plugins?.settle();
    wave.forEach(({ node, index }, place) => {
      for (const message of answers[place]) this.engine.receive(node, message);
      this.engine.setWake(node, this.nodes[index].wakeAtNs);
    });
    return true;
  }

  result(): RunResult {
    return this.engine.result(this.engine.nodes.map(({ role, id }) => ({ role, id, pid: process.pid, host: HOST })));
  }
}

/** Runs one drop with the emulation's own nodes and scheduler, by direct calls. */
export function runInProcess(prepared: PreparedScenario, options?: EngineOptions): RunResult {
  const run = new InProcessRun(prepared, options);
  while (run.step());
  return run.result();
}
