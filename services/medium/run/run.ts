import type { EventEmitter } from 'node:events';
import { messageOf } from '../../../shared/errors.js';
import type { RunObserver } from '../../../shared/files/result/observer.js';
import type { RunResult } from '../../../shared/files/result/types.js';
import type { PreparedScenario } from '../../../shared/files/scenario/schema/types.js';
import { ACQUISITION, type NodeId, nodeName } from '../../../shared/network/protocol/messages.js';
import type { Logger } from '../../../shared/network/transport/log.js';
import { Engine } from '../engine/engine.js';
import { neededNodes, nodeList } from '../nodes/needs.js';
import type { Peer } from '../nodes/peer.js';
import type { Registry } from '../nodes/registry.js';
import type { MediumEvents, RunState, RunSummary, SubmitOptions } from '../types.js';
import { Execution } from './execution.js';
import { Recording } from './recording.js';
import type { RunStore } from './store.js';

/** What a run uses of its medium. */
export interface RunContext {
  events: EventEmitter<MediumEvents>;
  registry: Registry;
  store?: RunStore;
  log: Logger;
  heartbeatMs: number;
  rejoinBeats: number;
  captureLimitMb: number;
  /** The run is over and stored. `result` is given where the store does not hold it. */
  onFinished(summary: RunSummary, result?: RunResult): void;
}

/** A run from its submission until it is stored. */
export class Run {
  state: RunState = 'waiting';
  execution: Execution | undefined;
  recording: Recording | undefined;
  /** It has ended, and is being stored. */
  ending = false;
  readonly needs: readonly NodeId[];

  private readonly times: Pick<RunSummary, 'submittedAt' | 'startedAt'> = { submittedAt: new Date().toISOString() };
  /** It pauses once it has scored this many rounds. */
  private roundLimit: number;
  private saving: Promise<void> = Promise.resolve();
  private waiters: (() => void)[] = [];

  constructor(
    readonly id: string,
    private readonly prepared: PreparedScenario,
    private readonly options: SubmitOptions,
    private readonly context: RunContext,
  ) {
    this.needs = neededNodes(prepared.scenario);
    this.roundLimit = options.paused ? 0 : Number.POSITIVE_INFINITY;
    void this.save(this.summary());
  }

  get missing(): NodeId[] {
    return this.execution?.missing ?? this.needs.filter((node) => !this.context.registry.get(node));
  }

  /** For log entries. */
  get place(): { run: string; round?: number } {
    return { run: this.id, round: this.execution?.engine.round };
  }

  summary(): RunSummary {
    const { id, state, missing } = this;
    const last = this.execution?.engine.ledger.rounds.at(-1);
    const lacks = missing.length > 0;
    const waitingFor = lacks ? `Waiting for ${nodeList(missing)} to attach.` : 'Waiting for another run to end.';
    return {
      id,
      state,
      round: last?.round ?? ACQUISITION,
      sumRate: last?.sumRate,
      scenario: this.execution?.engine.scenario ?? this.prepared.scenario,
      ...this.times,
      missing: lacks ? missing.map(nodeName) : undefined,
      waitingFor: state === 'waiting' || this.execution?.deserted ? waitingFor : undefined,
      captureCut: this.recording?.cut,
    };
  }

  announce(): void {
    if (!this.ending) this.context.events.emit('state', this.summary());
  }

  /** Every node that it needs must be attached. */
  start(): void {
    const { registry, store, log, heartbeatMs, rejoinBeats, captureLimitMb } = this.context;
    this.times.startedAt = new Date().toISOString();
    log.info(this.place, 'Started');
    try {
      if (store && captureLimitMb > 0) {
        this.recording = new Recording(store.capturePath(this.id), this.prepared.scenario, captureLimitMb);
      }
      this.execution = new Execution(new Engine(this.prepared, this.observer()), {
        number: Number(this.id),
        peers: this.needs.map((node) => registry.get(node) as Peer),
        heartbeatMs,
        rejoinBeats,
        drop: (peer, reason, retry) => registry.drop(peer, reason, retry),
        mayStartRound: () => this.mayStartRound(),
        onEnd: (error) => void this.finish(error),
      });
    } catch (error) {
      void this.finish(messageOf(error));
      return;
    }
    this.moveTo('running');
    this.execution.proceed();
  }

  pause(): Promise<void> {
    this.roundLimit = 0;
    return this.atRest();
  }

  step(): Promise<void> {
    const pending = Number.isFinite(this.roundLimit) ? this.roundLimit : 0;
    this.carryOn(Math.max(pending, this.scored) + 1);
    return this.atRest();
  }

  resume(): void {
    this.carryOn(Number.POSITIVE_INFINITY);
  }

  stop(): Promise<void> {
    if (this.execution) this.execution.stop();
    else void this.finish('It was cancelled before it started.');
    return this.atRest();
  }

  fail(cause: string): Promise<void> {
    if (this.execution) this.execution.end(cause);
    else void this.finish(cause);
    return this.atRest();
  }

  private get scored(): number {
    return this.execution?.engine.ledger.rounds.length ?? 0;
  }

  private observer(): RunObserver {
    const { id, recording } = this;
    const { events, log } = this.context;
    const own = this.options.observer ?? {};
    const watched = recording || own.onMessage || events.listenerCount('message') > 0;
    const onMessage: RunObserver['onMessage'] = (record) => {
      recording?.addMessage(record);
      own.onMessage?.(record);
      events.emit('message', id, record);
    };
    return {
      onMessage: watched ? onMessage : undefined,
      onSnapshot: own.onSnapshot,
      onRound: (round) => {
        recording?.addRound(round, round.round === this.prepared.scenario.rounds);
        own.onRound?.(round);
        events.emit('round', id, round);
        log.debug({ run: id, round: round.round, sumRate: round.sumRate }, 'Scored');
      },
      onEvent: (event) => {
        own.onEvent?.(event);
        events.emit('event', id, event);
      },
    };
  }

  private mayStartRound(): boolean {
    const may = this.scored < this.roundLimit;
    if (!may) this.moveTo('paused');
    return may;
  }

  private carryOn(roundLimit: number): void {
    this.roundLimit = roundLimit;
    if (this.state !== 'paused') return;
    this.moveTo('running');
    this.execution?.proceed();
  }

  private moveTo(state: RunState): void {
    if (this.state === state) return;
    this.state = state;
    this.announce();
    if (state !== 'running') for (const resolve of this.waiters.splice(0)) resolve();
  }

  private atRest(): Promise<void> {
    if (this.state !== 'running' && !this.ending) return Promise.resolve();
    return new Promise((resolve) => this.waiters.push(resolve));
  }

  /** Saves one after another, and returns whether the store holds it now. */
  private save(summary: RunSummary, result?: RunResult): Promise<boolean> {
    const { store, log } = this.context;
    const saved = this.saving.then(async () => {
      if (!store) return false;
      try {
        if (result) await store.saveResult(this.id, result);
        await store.saveSummary(summary);
        return true;
      } catch (error) {
        log.error(
          { run: this.id },
          `Cannot store the run, so it lasts only as long as this medium: ${messageOf(error)}`,
        );
        return false;
      }
    });
    this.saving = saved.then(() => {});
    return saved;
  }

  private async finish(error?: string): Promise<void> {
    if (this.ending) return;
    this.ending = true;
    const result = error === undefined ? this.execution?.result() : undefined;
    if (result) this.recording?.close(result.scenario);
    else this.recording?.abandon('The run failed.');
    const summary: RunSummary = {
      ...this.summary(),
      ...(result ? { state: 'done' } : { state: 'failed', error, sumRate: undefined }),
      finishedAt: new Date().toISOString(),
      waitingFor: undefined,
    };
    const stored = await this.save(summary, result);
    const { log } = this.context;
    if (result) log.info(this.place, 'Done');
    else log.error(this.place, `Failed: ${error}`);
    if (result && summary.captureCut) log.warn(this.place, `The capture is not whole. ${summary.captureCut}`);
    this.context.onFinished(summary, stored ? undefined : result);
    for (const resolve of this.waiters.splice(0)) resolve();
  }
}
