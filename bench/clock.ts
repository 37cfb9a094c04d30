import type { RunResult } from '../shared/files/result/types.js';
import { measure, nodeCommand, printTable, spread } from './measure.js';

const ROUNDS = 300;
const REPEATS = 5;

const CASES = [
  { each: 'node', count: 1, slowdowns: [5, 3, 'auto'] },
  { each: 'role', count: 8, slowdowns: [2, 1, 'auto'] },
];

async function run(count: number, slowdown: number | string): Promise<RunResult> {
  const keys = [`rounds=${ROUNDS}`, 'timing.clock=wall', `timing.slowdown=${slowdown}`];
  const args = ['run', '--json', '--count', String(count), ...keys.flatMap((key) => ['--set', key])];
  return JSON.parse((await measure(nodeCommand('lab/cli/main.js', args))).output);
}

/** Each BS has a deadline in every round, and each UE in all but the last. */
function missedPercent({ missedDeadlines, scenario: { bs, ue } }: RunResult): number {
  return (100 * missedDeadlines) / ((ROUNDS + 1) * bs.count + ROUNDS * ue.count);
}

/** A report can be in time at the medium, and still reach another BS after the next round has begun. */
function stalePercent({ rounds, scenario }: RunResult): number {
  const stale = rounds.filter(({ round, otherCellAgeMs }) => round > 0 && otherCellAgeMs !== scenario.timing.roundMs);
  return (100 * stale.length) / ROUNDS;
}

/** The paper's scenario on the wall clock. Each run is an `ecsi run`, so all its processes are new. */
export async function benchClock(): Promise<void> {
  const cases = CASES.flatMap(({ each, count, slowdowns }) =>
    slowdowns.map((slowdown) => ({ each, count, slowdown, results: [] as RunResult[] })),
  );
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    for (const { count, slowdown, results } of cases) results.push(await run(count, slowdown));
  }
  console.log(`${ROUNDS} rounds: the median of ${REPEATS} runs, and their range`);
  printTable([
    ['A process for', 'Slowdown', 'Missed deadlines, %', 'Rounds with a late report, %'],
    ...cases.map(({ each, slowdown, results }) => [
      `each ${each}`,
      `${slowdown === 'auto' ? 'chosen: ' : ''}${spread(
        results.map(({ scenario }) => scenario.timing.slowdown),
        0,
      )}`,
      spread(results.map(missedPercent), 2),
      spread(results.map(stalePercent), 1),
    ]),
  ]);
}
