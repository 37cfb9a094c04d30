import { devNull } from 'node:os';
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

/** The limits of a rehearsal: in real time, and as a multiple of what the run would take. */
const LONGEST_MS = 10_000;
const LONGEST_RUNS = 4;

/** Such rounds are spent in the kernels or on a link, and further ones would be no quicker. */
const SLOW_ROUND_MS = 100;

/** V8 discards optimized code that meets something new, so a run's start must not be new to it. */
const RESTARTS = [8, 24, 64, 160];

/** So that the timed rounds include the heavy ones. */
const LONGEST_PERIOD = FEWEST_ROUNDS / 2;

/** The scenario with every node on the air, for as many rounds as its channel has. */
function rehearsalOf(prepared: PreparedScenario): PreparedScenario {
  const scenario = structuredClone(prepared.scenario);
  const { pilots, feedback } = scenario;
  scenario.rounds = prepared.channelFile?.times ?? MAX_ROUNDS;
  scenario.nodeChanges &&= [];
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
  /** Since the rehearsal last began anew: the rounds timed, and when the one under way was let go and was scored. */
  private take: { timed: number; startMs?: number; scoredMs: number } = { timed: 0, scoredMs: 0 };
  private allowedRounds = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly prepared: PreparedScenario,
    players: readonly Player[],
    private readonly setup: Setup,
    private readonly listener: Listener,
  ) {
    this.players = new Map(players.map((player) => [player.name, player]));
    this.execution = this.newRehearsal();
  }

  get round(): number {
    return this.rehearsing ? ACQUISITION : this.execution.round;
  }

  get allowanceMs(): number {
    return this.execution.allowanceMs;
  }

  get captureCut(): string | undefined {
    return this.rehearsing ? undefined : this.execution.captureCut;
  }

  result(): RunResult | undefined {
    return this.rehearsing ? undefined : this.execution.result();
  }

  allow(rounds: number): void {
    this.allowedRounds = rounds;
    this.execution.allow(this.rehearsing ? this.take.timed + 1 : rounds);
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

  /** It does all the work of the run, and throws the records away. */
  private newRehearsal(): Execution {
    const { prepared, players, setup, listener } = this;
    const capture = setup.capture && { path: devNull, limitMb: Number.POSITIVE_INFINITY };
    const execution: Execution = new Execution(
      rehearsalOf(prepared),
      [...players.values()],
      { ...setup, capture, hurried: true },
      {
        drop: listener.drop,
        onMessage: listener.onMessage && (() => {}),
        onDigest: listener.onDigest && (() => {}),
        onRound: () => {
          this.take.scoredMs = performance.now();
        },
        onPause: () => queueMicrotask(() => this.afterRound()),
        onEnd: (error, inPlugin) => execution === this.execution && this.end(error, inPlugin),
      },
    );
    return execution;
  }

  /** Every step has been answered. */
  private afterRound(): void {
    const { execution, times, take } = this;
    const scored = execution.engine.ledger.rounds.length;
    if (!this.rehearsing || execution.ended || scored === take.timed) return;
    const nowMs = performance.now();
    // Round 0 follows the acquisition without a pause, so its start is not known.
    const startMs = take.startMs ?? take.scoredMs;
    times.push({ signalsMs: take.scoredMs - startMs, wholeMs: nowMs - startMs });
    take.timed = scored;
    try {
      if (this.isEnough(nowMs - this.firstMs)) this.begin();
      else if (RESTARTS.includes(times.length) || scored === execution.engine.scenario.rounds) {
        this.take = { timed: 0, scoredMs: 0 };
        this.switchTo(this.newRehearsal());
      } else take.startMs = performance.now();
    } catch (error) {
      execution.stop(messageOf(error));
    }
    this.allow(this.allowedRounds);
  }

  private isEnough(spentMs: number): boolean {
    const { times } = this;
    if (times.length % FEWEST_ROUNDS !== 0) return false;
    const { rounds, timing } = this.prepared.scenario;
    const kept = slowdownFor(times, timing.roundMs);
    return (
      kept <= timing.slowdown ||
      spentMs >= Math.min(LONGEST_RUNS * rounds * timing.roundMs * kept, LONGEST_MS) ||
      times.slice(-FEWEST_ROUNDS).every(({ wholeMs }) => wholeMs > SLOW_ROUND_MS)
    );
  }

  private begin(): void {
    const { prepared, setup, listener } = this;
    const { chooseSlowdown, ...timing } = prepared.scenario.timing;
    const keptSlowdown = Math.min(slowdownFor(this.times, timing.roundMs), MAX_SLOWDOWN);
    if (chooseSlowdown) timing.slowdown = Math.max(timing.slowdown, keptSlowdown);
    const rehearsal = { rounds: this.times.length, keptSlowdown, chosen: chooseSlowdown === true };
    const run = { ...prepared, scenario: { ...prepared.scenario, timing } };
    this.switchTo(new Execution(run, [...this.players.values()], { ...setup, rehearsal }, listener));
    this.rehearsing = false;
    listener.onRehearsal?.(rehearsal, timing.slowdown);
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private switchTo(execution: Execution): void {
    const earlier = this.execution;
    this.execution = execution;
    earlier.stop();
    for (const player of this.players.values()) {
      const reason = this.losses.get(player);
      if (reason !== undefined) execution.lose(player, reason);
    }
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
