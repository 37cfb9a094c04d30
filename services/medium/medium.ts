import { EventEmitter } from 'node:events';
import { statSync } from 'node:fs';
import { ProtocolError } from '../../shared/errors.js';
import type { NodeInfo, RunResult } from '../../shared/files/result/types.js';
import { describeChannelFile } from '../../shared/files/scenario/describe.js';
import type { PreparedScenario } from '../../shared/files/scenario/schema/types.js';
import { scenarioWarnings } from '../../shared/files/scenario/warnings.js';
import type { Envelope, Interface } from '../../shared/network/protocol/messages.js';
import type { RunSettings } from '../../shared/network/protocol/settings.js';
import { SILENT_BEATS } from '../../shared/network/transport/limits.js';
import { type Logger, SILENT_LOG } from '../../shared/network/transport/log.js';
import type { Port } from '../../shared/network/transport/port.js';
import type { Change } from './engine/changes.js';
import { checkFrameSize } from './nodes/needs.js';
import type { Peer } from './nodes/peer.js';
import { Registry } from './nodes/registry.js';
import { Run, type RunContext } from './run/run.js';
import { RunStore } from './run/store.js';
import {
  type MediumEvents,
  type RunCapture,
  RunStateError,
  type RunSummary,
  type SubmitOptions,
  UnknownRunError,
} from './types.js';

export * from './types.js';

const MAX_WAITING_RUNS = 100;

export interface MediumOptions {
  /** Where runs and their captures are kept. Without it there are no captures, and results stay in memory. */
  outDir?: string;
  /** A run's capture ends with the round that reaches this size. 0 turns captures off. */
  captureLimitMb?: number;
  /** How long a node may be silent. It is ten heartbeats. */
  nodeTimeoutMs?: number;
  /** How long a run without any BS, or without any UE, waits for one. Twice the node timeout by default. */
  rejoinMs?: number;
  log?: Logger;
}

/** The attached nodes, and the runs that they play, one at a time. */
export class Medium extends EventEmitter<MediumEvents> {
  private readonly registry: Registry;
  private readonly context: RunContext;
  private readonly log: Logger;
  private readonly unfinished = new Map<string, Run>();
  private readonly finished = new Map<string, { summary: RunSummary; result?: RunResult }>();
  private readonly heartbeat: NodeJS.Timeout;
  private active: Run | undefined;
  private lastId = 0;
  private lastNotice = '';
  private closed = false;

  constructor(options: MediumOptions = {}) {
    super();
    this.setMaxListeners(0);
    const { outDir, captureLimitMb = 500, nodeTimeoutMs = 10_000, log = SILENT_LOG } = options;
    const heartbeatMs = Math.ceil(nodeTimeoutMs / SILENT_BEATS);
    const store = outDir === undefined ? undefined : new RunStore(outDir);
    for (const summary of store?.load(log) ?? []) this.finished.set(summary.id, { summary });
    this.log = log;
    this.registry = new Registry(
      heartbeatMs,
      {
        attached: (peer) => this.attached(peer),
        detached: (peer, reason) => this.detached(peer, reason),
        received: (peer, envelope, socket, bytes) => this.received(peer, envelope, socket, bytes),
      },
      log,
    );
    this.context = {
      events: this,
      registry: this.registry,
      store,
      log,
      heartbeatMs,
      rejoinBeats: (options.rejoinMs ?? 2 * nodeTimeoutMs) / heartbeatMs,
      captureLimitMb,
      onFinished: (summary, result) => this.retire(summary, result),
    };
    this.heartbeat = setInterval(() => this.beat(), heartbeatMs).unref();
  }

  /** Takes a socket that has shown the token. Returns a function that drops whoever is on it, for rubbish. */
  accept(port: Port, socket: Interface): (reason: string) => void {
    if (this.closed) port.close();
    return this.registry.accept(port, socket);
  }

  nodes(): NodeInfo[] {
    return this.registry.list().map((peer) => peer.info);
  }

  /** Oldest first, with those that earlier mediums have stored. */
  runs(): RunSummary[] {
    const ids = [...this.finished.keys(), ...this.unfinished.keys()];
    return ids.sort((a, b) => Number(a) - Number(b)).map((id) => this.run(id));
  }

  run(id: string): RunSummary {
    const summary = this.unfinished.get(id)?.summary() ?? this.finished.get(id)?.summary;
    if (!summary) throw new UnknownRunError(`There is no run ${id}.`);
    return summary;
  }

  /** Of a run under way, it is the result so far, and its lists go on growing. A failed run has none. */
  async result(id: string): Promise<RunResult | undefined> {
    if (this.run(id).state !== 'done') return this.unfinished.get(id)?.execution?.result();
    return this.finished.get(id)?.result ?? this.context.store?.readResult(id);
  }

  /** Of the run under way. */
  settings(id: string): RunSettings | undefined {
    this.run(id);
    return this.unfinished.get(id)?.execution?.engine.settings;
  }

  async capture(id: string): Promise<RunCapture | undefined> {
    this.run(id);
    this.unfinished.get(id)?.recording?.flush();
    const path = this.context.store?.capturePath(id);
    const bytes = path && statSync(path, { throwIfNoEntry: false })?.size;
    return path && bytes ? { path, bytes } : undefined;
  }

  /** Queues a run. It starts when no other is under way and its nodes are attached. */
  submit(prepared: PreparedScenario, options: SubmitOptions = {}): RunSummary {
    if (this.closed) throw new RunStateError('The medium is shutting down.');
    if (this.unfinished.size > MAX_WAITING_RUNS)
      throw new RunStateError(`${MAX_WAITING_RUNS} runs are waiting already.`);
    checkFrameSize(prepared.scenario);
    const id = this.context.store?.claimId() ?? String(++this.lastId);
    const run = new Run(id, prepared, options, this.context);
    this.unfinished.set(id, run);
    const channel = describeChannelFile(prepared);
    if (channel) this.log.info(run.place, `Channel ${channel.summary}`);
    for (const warning of [...(channel?.warnings ?? []), ...scenarioWarnings(prepared)])
      this.log.warn(run.place, warning);
    run.announce();
    this.startNext();
    this.emit('submitted', id);
    return this.run(id);
  }

  /** Resolves when the round under way is over. */
  async pause(id: string): Promise<RunSummary> {
    await this.steerable(id).pause();
    return this.run(id);
  }

  /** Scores one more round, and pauses. */
  async step(id: string): Promise<RunSummary> {
    await this.steerable(id).step();
    return this.run(id);
  }

  async resume(id: string): Promise<RunSummary> {
    this.steerable(id).resume();
    return this.run(id);
  }

  /** A run under way is done, with the rounds so far. A waiting one fails. */
  async stop(id: string): Promise<RunSummary> {
    await this.steerable(id).stop();
    return this.run(id);
  }

  /** Returns the round from which the change holds. The values must be valid. */
  change(id: string, change: Change): number {
    const run = this.steerable(id);
    const engine = run.execution?.engine;
    if (!engine) throw new RunStateError(`Run ${id} has not started.`);
    if (engine.round >= engine.scenario.rounds) throw new RunStateError(`Run ${id} has no round left.`);
    const round = engine.change(change);
    run.announce();
    return round;
  }

  /** Resolves when the run is done or has failed. */
  async ended(id: string): Promise<RunSummary> {
    while (this.unfinished.has(id)) await EventEmitter.once(this, 'state');
    return this.run(id);
  }

  /** Fails the unfinished runs, and tells the nodes to come back later. */
  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.heartbeat);
    const failing = [...this.unfinished.values()].map((run) =>
      run.fail('The medium was stopped before the run ended.'),
    );
    this.registry.close('The medium is shutting down.');
    await Promise.all(failing);
  }

  private steerable(id: string): Run {
    const run = this.unfinished.get(id);
    if (run && !run.ending) return run;
    throw new RunStateError(`Run ${this.run(id).id} has ended.`);
  }

  private waiting(): Run[] {
    return [...this.unfinished.values()].filter((run) => run !== this.active && !run.ending);
  }

  private startNext(): void {
    if (this.active || this.closed) return;
    this.active = this.waiting().find((run) => run.missing.length === 0);
    this.active?.start();
  }

  private retire(summary: RunSummary, result?: RunResult): void {
    this.unfinished.delete(summary.id);
    this.finished.set(summary.id, { summary, result });
    if (this.active?.id === summary.id) this.active = undefined;
    this.emit('state', summary);
    this.startNext();
  }

  private attached(peer: Peer): void {
    const place = this.active?.place;
    const rejoined = this.active?.execution?.rejoin(peer);
    const entry = { ...(rejoined && place), node: peer.name };
    this.log.info(entry, `${rejoined ? 'Rejoined' : 'Attached'}: process ${peer.info.pid} on ${peer.info.host}`);
    this.nodesChanged();
  }

  private detached(peer: Peer, reason: string): void {
    const place = this.active?.place;
    if (this.active?.execution?.lose(peer, reason)) this.log.warn({ ...place, node: peer.name }, `Lost: ${reason}`);
    else this.log.info({ node: peer.name }, `Detached: ${reason}`);
    this.nodesChanged();
  }

  private nodesChanged(): void {
    this.emit('nodes');
    this.startNext();
    for (const run of this.unfinished.values()) run.announce();
  }

  private received(peer: Peer, envelope: Envelope, socket: Interface, bytes: number): void {
    const { run = 0, body } = envelope;
    if (this.active?.execution?.receive(peer, envelope, socket, bytes) || peer.runs.has(run)) return;
    throw new ProtocolError(`This ${body.type} has Envelope.run ${run}, and ${peer.name} is in no such run.`);
  }

  private beat(): void {
    const { active } = this;
    this.registry.beat(active?.execution?.allowanceMs ?? 0);
    active?.execution?.beat(active.state === 'paused');
    const next = this.active ?? this.waiting().at(0);
    if (!next || next.ending) return;
    this.registry.fillGaps(next.needs);
    const { waitingFor = '' } = next.summary();
    if (waitingFor && waitingFor + next.id !== this.lastNotice) this.log.info(next.place, waitingFor);
    this.lastNotice = waitingFor + next.id;
  }
}
