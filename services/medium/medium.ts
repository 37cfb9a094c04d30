import { EventEmitter } from 'node:events';
import { statSync } from 'node:fs';
import type { NodeInfo, RunResult } from '../../shared/files/result/types.js';
import type { PreparedScenario } from '../../shared/files/scenario/schema/types.js';
import { decodeEnvelope } from '../../shared/network/protocol/codec.js';
import type { Interface } from '../../shared/network/protocol/messages.js';
import { SILENT_BEATS } from '../../shared/network/transport/limits.js';
import { type Logger, SILENT_LOG } from '../../shared/network/transport/log.js';
import type { Port } from '../../shared/network/transport/port.js';
import type { Plugins } from '../../shared/radio/plugins.js';
import type { Change } from './engine/changes.js';
import { checkStray } from './execution/types.js';
import { checkFrameSize } from './nodes/needs.js';
import type { Peer } from './nodes/peer.js';
import { Registry } from './nodes/registry.js';
import { Run, type RunContext } from './run.js';
import { Archive } from './store/archive.js';
import { type Submission, submissionOf } from './submission/check.js';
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

/** How often the store is held to its limit, and offered what it has refused. */
const TIDY_EVERY_MS = 5000;

export interface MediumOptions {
  /** Where runs and their captures are kept. Without it there are no captures, and results stay in memory. */
  outDir?: string;
  /** A run's capture ends with the round that reaches this size. 0 turns captures off. */
  captureLimitMb?: number;
  /** Old captures, and then old runs, are deleted to keep the stored runs to this size. By default nothing is. */
  storeLimitMb?: number;
  /** False computes large runs in this thread too, which then answers nothing during a step. */
  threads?: boolean;
  /** How long a node may be silent. It is ten heartbeats. */
  nodeTimeoutMs?: number;
  /** How long a run without any BS, or without any UE, waits for one. Twice the node timeout by default. */
  rejoinMs?: number;
  /** Those that requests may name. A node with another version of one is refused. */
  plugins?: Plugins;
  log?: Logger;
}

/** The attached nodes, and the runs that they play, one at a time. */
export class Medium extends EventEmitter<MediumEvents> {
  private readonly registry: Registry;
  private readonly context: RunContext;
  private readonly log: Logger;
  private readonly unfinished = new Map<string, Run>();
  private readonly archive: Archive;
  private readonly timers: NodeJS.Timeout[];
  private active: Run | undefined;
  private lastId = 0;
  private lastNotice = '';
  private closed = false;

  constructor(options: MediumOptions = {}) {
    super();
    this.setMaxListeners(0);
    const {
      outDir,
      captureLimitMb = 500,
      storeLimitMb: limitMb,
      threads = true,
      nodeTimeoutMs = 10_000,
      log = SILENT_LOG,
    } = options;
    const heartbeatMs = Math.ceil(nodeTimeoutMs / SILENT_BEATS);
    this.archive = new Archive({ outDir, limitMb, log, onChange: (id) => this.emit('archive', id) });
    this.log = log;
    this.registry = new Registry(
      heartbeatMs,
      {
        attached: (peer) => this.attached(peer),
        detached: (peer, reason) => this.detached(peer, reason),
        received: (peer, frame, socket) => this.received(peer, frame, socket),
      },
      log,
      options.plugins?.ids,
    );
    this.context = {
      events: this,
      registry: this.registry,
      archive: this.archive,
      log,
      heartbeatMs,
      rejoinBeats: (options.rejoinMs ?? 2 * nodeTimeoutMs) / heartbeatMs,
      // A capture that filled the store would push every result out of it.
      captureLimitMb: Math.min(captureLimitMb, (limitMb ?? Number.POSITIVE_INFINITY) / 2),
      threads,
      onFinished: (id) => this.retire(id),
      onNodeFree: () => this.startNext(),
    };
    this.timers = [setInterval(() => this.beat(), heartbeatMs), setInterval(() => this.tidy(), TIDY_EVERY_MS)];
    for (const timer of this.timers) timer.unref();
    void this.tidy();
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
    const ids = [...new Set([...this.archive.ids, ...this.unfinished.keys()])];
    return ids.sort((a, b) => Number(a) - Number(b)).map((id) => this.run(id));
  }

  run(id: string): RunSummary {
    const summary = this.unfinished.get(id)?.summary() ?? this.archive.summary(id);
    if (!summary) throw new UnknownRunError(`There is no run ${id}.`);
    return summary;
  }

  /** Of a run under way, it is the result so far, and its lists go on growing. One that failed before round 0 has none. */
  async result(id: string): Promise<RunResult | undefined> {
    return this.run(id).finishedAt ? this.archive.result(id) : this.unfinished.get(id)?.execution?.result();
  }

  async capture(id: string): Promise<RunCapture | undefined> {
    this.run(id);
    this.unfinished.get(id)?.execution?.flushCapture();
    const path = this.archive.store?.capturePath(id);
    const bytes = path && statSync(path, { throwIfNoEntry: false })?.size;
    return path && bytes ? { path, bytes } : undefined;
  }

  /** Queues a run. It starts when no other is under way and its nodes are attached. */
  submit(prepared: PreparedScenario | Submission, options: SubmitOptions = {}): RunSummary {
    if (this.closed) throw new RunStateError('The medium is shutting down.');
    if (this.unfinished.size > MAX_WAITING_RUNS)
      throw new RunStateError(`${MAX_WAITING_RUNS} runs are waiting already.`);
    checkFrameSize(prepared.scenario);
    const submission = 'warnings' in prepared ? prepared : submissionOf(prepared);
    const id = this.archive.store?.claimId() ?? String(++this.lastId);
    const run = new Run(id, submission, options, this.context);
    this.unfinished.set(id, run);
    run.announce();
    this.emit('submitted', id, submission);
    this.startNext();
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

  /** Resolves to the round from which the change holds. The values must be valid. */
  async change(id: string, change: Change): Promise<number> {
    const run = this.steerable(id);
    if (!run.execution) throw new RunStateError(`Run ${id} has not started.`);
    const round = await run.execution.change(change);
    if (round === undefined) throw new RunStateError(`Run ${id} has no round left.`);
    run.announce();
    return round;
  }

  async rename(id: string, name: string | undefined): Promise<RunSummary> {
    this.run(id);
    const run = this.archive.summary(id) ? undefined : this.unfinished.get(id);
    await (run ? run.rename(name) : this.archive.amend(id, { name }));
    run?.announce();
    return this.run(id);
  }

  /** Removes an ended run, with its files. */
  async delete(id: string): Promise<void> {
    if (!this.run(id).finishedAt) throw new RunStateError(`Run ${id} has not ended. Stop it first.`);
    await this.archive.remove(id);
    await this.tidy();
  }

  /** Resolves when the run is done or has failed. */
  async ended(id: string): Promise<RunSummary> {
    while (this.unfinished.has(id)) await EventEmitter.once(this, 'state');
    return this.run(id);
  }

  /** Fails the unfinished runs, which keep their rounds, and tells the nodes to come back later. */
  async close(): Promise<void> {
    this.closed = true;
    for (const timer of this.timers) clearInterval(timer);
    const failing = [...this.unfinished.values()].map((run) =>
      run.stop('The medium was stopped before the run ended.'),
    );
    this.registry.close('The medium is shutting down.');
    await Promise.all(failing);
    await this.tidy();
  }

  private tidy(): Promise<void> {
    return this.archive.tidy([...this.unfinished.keys()]);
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
    this.active = this.waiting().find((run) => run.cast.obstacle() === undefined);
    this.active?.start();
  }

  private retire(id: string): void {
    this.unfinished.delete(id);
    if (this.active?.id === id) this.active = undefined;
    const summary = this.archive.summary(id);
    if (summary) this.emit('state', summary);
    this.startNext();
    void this.tidy();
  }

  private attached(peer: Peer): void {
    const place = this.active?.place;
    const rejoined = this.active?.rejoin(peer);
    const entry = { ...(rejoined && place), node: peer.name };
    this.log.info(entry, `${rejoined ? 'Rejoined' : 'Attached'}: process ${peer.info.pid} on ${peer.info.host}`);
    this.nodesChanged();
  }

  private detached(peer: Peer, reason: string): void {
    const place = this.active?.place;
    if (this.active?.lose(peer, reason)) this.log.warn({ ...place, node: peer.name }, `Lost: ${reason}`);
    else this.log.info({ node: peer.name }, `Detached: ${reason}`);
    this.nodesChanged();
  }

  private nodesChanged(): void {
    this.emit('nodes');
    this.startNext();
    for (const run of this.unfinished.values()) run.announce();
  }

  private received(peer: Peer, frame: Uint8Array, socket: Interface): void {
    if (this.active?.cast.has(peer)) this.active.execution?.receive(peer, frame, socket);
    else checkStray(peer, decodeEnvelope(frame));
  }

  private beat(): void {
    const { active } = this;
    this.registry.beat(active?.execution?.allowanceMs ?? 0);
    active?.execution?.beat(active.state === 'paused');
    for (const run of this.active ? [this.active] : this.waiting()) run.cast.explainLacks();
    const next = this.active ?? this.waiting().at(0);
    if (!next || next.ending) return;
    this.registry.fillGaps(next.cast.needs);
    const { waitingFor = '' } = next.summary();
    if (waitingFor && waitingFor + next.id !== this.lastNotice) this.log.info(next.place, waitingFor);
    this.lastNotice = waitingFor + next.id;
  }
}
