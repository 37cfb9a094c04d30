import { runEmulation } from '../lab/run/emulation.js';
import { runInProcess } from '../lab/run/in-process.js';
import { resolveScenario } from '../shared/files/scenario/index.js';
import { collectLessOften } from '../shared/network/transport/tuning.js';
import { printTable } from './measure.js';
import { framesOfRound } from './round-frames.js';
import { relayRounds } from './round-relay.js';

/** Each process compiles its own code, so all three times fall for some thousand rounds. Both ends are shown. */
const ROUNDS = 4000;
const WINDOWS = [
  [0, 1000],
  [3000, ROUNDS],
];
const REPEATS = 5;
const CLEAN_RUNS = 3;

const SLOWDOWNS = [1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500];

/** The mean wall time of a round in each window, in ms. */
async function roundMs(run: (onRound: (round: number) => void) => unknown): Promise<number[]> {
  const stampsMs: number[] = [];
  await run((round) => {
    stampsMs[round] = performance.now();
  });
  return WINDOWS.map(([from, to]) => (stampsMs[to] - stampsMs[from]) / (to - from));
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function rangeOf(values: readonly number[]): string {
  return `${Math.min(...values).toFixed(2)} to ${Math.max(...values).toFixed(2)}`;
}

async function benchOverhead(): Promise<void> {
  // As `ecsi run` does.
  collectLessOften();
  const prepared = { scenario: resolveScenario({ rounds: ROUNDS }) };
  const waves = framesOfRound(prepared, 5);
  const frames = waves.flat().flatMap(({ frames, answer }) => [...frames, ...answer.air, ...answer.backhaul]);
  const kilobytes = frames.reduce((sum, frame) => sum + frame.length, 0) / 1e3;
  console.log(
    `A round of the paper's scenario: ${frames.length} frames, ${kilobytes.toFixed(0)} kB, ${waves.length} waves`,
  );

  const [relay, inProcess, emulated]: number[][][] = [[], [], []];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    relay.push(await roundMs((onRound) => relayRounds(waves, ROUNDS, onRound)));
    inProcess.push(await roundMs((onRound) => runInProcess(prepared, { onRound: ({ round }) => onRound(round) })));
    emulated.push(await roundMs((onRound) => runEmulation(prepared, { onRound: ({ round }) => onRound(round) })));
  }
  const ratios = emulated.map((times, repeat) => times.map((ms, i) => ms / (relay[repeat][i] + inProcess[repeat][i])));
  const row = (name: string, repeats: number[][]): string[] => [
    name,
    ...WINDOWS.map((_, i) => median(repeats.map((values) => values[i])).toFixed(2)),
  ];
  printTable([
    [`median of ${REPEATS}, over rounds`, ...WINDOWS.map(([from, to]) => `${from + 1} to ${to}`)],
    row('bare ws relay of the same frames, ms', relay),
    row('in one process, ms', inProcess),
    row('in a process a node, ms', emulated),
    row('its ratio to the sum of the other two', ratios),
    ['the range of that ratio', ...WINDOWS.map((_, i) => rangeOf(ratios.map((values) => values[i])))],
  ]);
}

async function keepsDeadlines(slowdown: number): Promise<boolean> {
  const scenario = resolveScenario({ timing: { clock: 'wall', slowdown } });
  for (let repeat = 0; repeat < CLEAN_RUNS; repeat++)
    if ((await runEmulation({ scenario })).missedDeadlines > 0) return false;
  return true;
}

async function benchSlowdown(): Promise<void> {
  const what = `the paper's scenario, in new processes, misses no deadline in ${CLEAN_RUNS} runs`;
  for (const slowdown of SLOWDOWNS) {
    if (!(await keepsDeadlines(slowdown))) continue;
    console.log(`Smallest slowdown at which ${what}: ${slowdown}`);
    return;
  }
  console.log(`There is no slowdown up to ${SLOWDOWNS.at(-1)} at which ${what}.`);
}

/** What separate processes add to a round, and how close to real time the wall clock can run. */
export async function benchRound(): Promise<void> {
  await benchOverhead();
  await benchSlowdown();
}
