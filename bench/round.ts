import { runEmulation } from '../lab/run/emulation.js';
import { runInProcess } from '../lab/run/in-process.js';
import { resolveScenario } from '../shared/files/scenario/index.js';
import { IMPLIED_PILOTS } from '../shared/network/protocol/implied-pilots.js';
import { collectLessOften } from '../shared/network/transport/tuning.js';
import { printTable, spread } from './measure.js';
import { type Exchange, framesOfRound } from './round-frames.js';
import { relayRounds } from './round-relay.js';

/** Each process compiles its own code, so all three times fall for some thousand rounds. Both ends are shown. */
const ROUNDS = 4000;
const WINDOWS = [
  [0, 1000],
  [3000, ROUNDS],
];
const REPEATS = 5;

/** The mean wall time of a round in each window, in ms. */
async function roundMs(run: (onRound: (round: number) => void) => unknown): Promise<number[]> {
  const stampsMs: number[] = [];
  await run((round) => {
    stampsMs[round] = performance.now();
  });
  return WINDOWS.map(([from, to]) => (stampsMs[to] - stampsMs[from]) / (to - from));
}

function sizeOf(waves: Exchange[][]): string {
  const frames = waves.flat().flatMap(({ frames, answer }) => [...frames, ...answer.air, ...answer.backhaul]);
  return `${frames.length} frames, ${(frames.reduce((sum, frame) => sum + frame.length, 0) / 1e3).toFixed(0)} kB`;
}

/** What separate processes add to a round. */
export async function benchRound(): Promise<void> {
  // As `ecsi run` does.
  collectLessOften();
  const prepared = { scenario: resolveScenario({ rounds: ROUNDS }) };
  const relays = Object.entries({ 'whole pilots': [], 'implied pilots': [IMPLIED_PILOTS] }).map(([name, features]) => ({
    name,
    waves: framesOfRound(prepared, 5, features),
    times: [] as number[][],
  }));

  const [inProcess, emulated]: number[][][] = [[], []];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    for (const { waves, times } of relays) times.push(await roundMs((onRound) => relayRounds(waves, ROUNDS, onRound)));
    inProcess.push(await roundMs((onRound) => runInProcess(prepared, { onRound: ({ round }) => onRound(round) })));
    emulated.push(await roundMs((onRound) => runEmulation(prepared, { onRound: ({ round }) => onRound(round) })));
  }
  const row = (name: string, repeats: number[][]): string[] => [
    name,
    ...WINDOWS.map((_, i) =>
      spread(
        repeats.map((values) => values[i]),
        2,
      ),
    ),
  ];
  const ratiosTo = (relay: number[][]): number[][] =>
    emulated.map((times, repeat) => times.map((ms, i) => ms / (relay[repeat][i] + inProcess[repeat][i])));
  printTable([
    [
      `A round of the paper's scenario, median and range of ${REPEATS}`,
      ...WINDOWS.map(([from, to]) => `${from + 1} to ${to}`),
    ],
    row('in one process, ms', inProcess),
    row('in a process a node, ms', emulated),
    ...relays.flatMap(({ name, waves, times }) => [
      row(`bare ws relay with ${name} (${sizeOf(waves)}), ms`, times),
      row('  ratio to that plus one process', ratiosTo(times)),
    ]),
  ]);
}
