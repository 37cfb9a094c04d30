import { messageOf } from '../../../../shared/errors.js';
import type { RunResult } from '../../../../shared/files/result/types.js';
import { MAX_ROUNDS } from '../../../../shared/files/scenario/schema/keys/define.js';
import { MAX_SLOWDOWN } from '../../../../shared/files/scenario/schema/keys/run.js';
import type { PreparedScenario } from '../../../../shared/files/scenario/schema/types.js';
import { ACQUISITION, type Interface } from '../../../../shared/network/protocol/messages.js';
import type { Change } from '../../engine/changes.js';
import { Execution } from '../execution.js';
import { CANCELLED, type Listener, type Player, type Playing, type Setup } from '../types.js';
import { type RoundTimes, slowdownFor } from './pace.js';

const FEWEST_ROUNDS = 8;
const LONGEST_MS = 5000;

/** So that the timed rounds include the heavy ones. */
const LONGEST_PERIOD = FEWEST_ROUNDS / 2;

/** The scenario in virtual time, with every node on the air, for as many rounds as its channel has. */
function rehearsalOf(prepared: PreparedScenario): PreparedScenario {
  const scenario = structuredClone(prepared.scenario);
  const { timing, pilots, feedback } = scenario;
  timing.clock = 'virtual';
  scenario.rounds = prepared.channelFile?.times ?? MAX_ROUNDS;
  scenario.nodeChanges = undefined;
  if (pilots.csiRsPeriod !== 'once') pilots.csiRsPeriod = Math.min(pilots.csiRsPeriod, LONGEST_PERIOD);
  feedback.reacquirePeriod &&= Math.min(feedback.reacquirePeriod, LONGEST_PERIOD);
  return { ...prepared, scenario };
}

/**
 * A run on the wall clock. Its nodes first play rounds that nobody records. Those get the code of every process
 * compiled, and show which slowdown the machine keeps. The run's own RunStart then makes the nodes forget them.
 */
class Rehearsed implements Playing<Player> {
  /** The rehearsal, and later the run. */
  private execution: Execution;
  private rehearsing = true;
  private readonly players: Map<string, Player>;
  private readonly losses = new Map<Player, string>();
  private readonly times: RoundTimes[] = [];
  private readonly firstMs = performance.now();
  /** When the round under way was let go, and when it was scored. */
  private stamps = { startMs: 0, scoredMs: 0 };
  private allowedRounds = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly prepared: PreparedScenario,
    players: readonly Player[],
    private readonly setup: Setup,
    private readonly listener: Listener,
  ) {
    this.players = new Map(players.map((player) => [player.name, player]));
    this.execution = new Execution(
      rehearsalOf(prepared),
      players,
      { ...setup, capture: undefined },
      {
        drop: listener.drop,
        onRound: () => {
          this.stamps.scoredMs = performance.now();
        },
        onPause: () => queueMicrotask(() => this.afterRound()),
        onEnd: (error, inPlugin) => this.end(error, inPlugin),
      },
    );
  }

  get round(): number {
    return this.rehearsing ? ACQUISITION : this.execution.round;
  }

  get allowanceMs(): number {
    return this.execution.allowanceMs;
  }

  get captureCut(): string | undefined {
    return this.execution.captureCut;
  }

  result(): RunResult | undefined {
    return this.rehearsing ? undefined : this.execution.result();
  }

  allow(rounds: number): void {
    this.allowedRounds = rounds;
    this.execution.allow(this.rehearsing ? this.times.length + 1 : rounds);
  }

  receive(player: Player, frame: Uint8Array, socket: Interface): void {
    this.execution.receive(player, frame, socket);
  }

  rejoin(player: Player): void {
    this.players.set(player.name, player);
    this.execution.rejoin(player);
  }

  lose(player: Player, reason: string): void {
    if (this.rehearsing) this.losses.set(player, reason);
    this.execution.lose(player, reason);
  }

  beat(paused: boolean): void {
    this.execution.beat(paused);
  }

  async change(change: Change): Promise<number | undefined> {
    if (this.rehearsing && !this.execution.ended) await new Promise<void>((resolve) => this.waiting.push(resolve));
    return this.execution.change(change);
  }

  flushCapture(): void {
    this.execution.flushCapture();
  }

  stop(cause?: string): void {
    this.execution.stop(cause);
  }

  /** Every step has been answered. */
  private afterRound(): void {
    const { execution, times, stamps } = this;
    if (!this.rehearsing || execution.ended || execution.engine.ledger.rounds.length === times.length) return;
    const nowMs = performance.now();
    // Round 0 is timed with the acquisition before it, and never counts unless it is the only one.
    const startMs = stamps.startMs || stamps.scoredMs;
    times.push({ signalsMs: stamps.scoredMs - startMs, wholeMs: nowMs - startMs });
    if (times.length >= execution.engine.scenario.rounds || this.isEnough(nowMs - this.firstMs)) {
      this.begin();
    } else {
      stamps.startMs = performance.now();
      execution.allow(times.length + 1);
    }
  }

  /** More rounds would lower the slowdown, which is worth it only while the run would take longer than they do. */
  private isEnough(spentMs: number): boolean {
    if (this.times.length % FEWEST_ROUNDS !== 0) return false;
    const { rounds, timing } = this.prepared.scenario;
    const kept = slowdownFor(this.times, timing.roundMs);
    return kept <= timing.slowdown || spentMs >= Math.min(rounds * timing.roundMs * kept, LONGEST_MS);
  }

  private begin(): void {
    const { prepared, setup, listener } = this;
    const { chooseSlowdown, ...timing } = prepared.scenario.timing;
    const keptSlowdown = Math.min(slowdownFor(this.times, timing.roundMs), MAX_SLOWDOWN);
    if (chooseSlowdown) timing.slowdown = Math.max(timing.slowdown, keptSlowdown);
    const rehearsal = { rounds: this.times.length, keptSlowdown, chosen: chooseSlowdown === true };
    const players = [...this.players.values()];
    try {
      const scenario = { ...prepared.scenario, timing };
      this.execution = new Execution({ ...prepared, scenario }, players, { ...setup, rehearsal }, listener);
    } catch (error) {
      this.execution.stop(messageOf(error));
      return;
    }
    this.rehearsing = false;
    listener.onRehearsal?.(rehearsal, timing.slowdown);
    for (const player of players) {
      const reason = this.losses.get(player);
      if (reason !== undefined) this.execution.lose(player, reason);
    }
    for (const resolve of this.waiting.splice(0)) resolve();
    this.execution.allow(this.allowedRounds);
  }

  private end(error = CANCELLED, inPlugin?: true): void {
    for (const resolve of this.waiting.splice(0)) resolve();
    this.listener.onEnd(error, inPlugin);
  }
}

/** A run in this thread. `players` has one for each node of the scenario. */
export function execute(
  prepared: PreparedScenario,
  players: readonly Player[],
  setup: Setup,
  listener: Listener,
): Playing<Player> {
  return new (prepared.scenario.timing.clock === 'wall' ? Rehearsed : Execution)(prepared, players, setup, listener);
}
