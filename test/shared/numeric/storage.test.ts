import { expect, test } from 'vitest';
import { runInProcess } from '../../../lab/run/in-process.js';
import { applyOverrides, resolveScenario } from '../../../shared/files/scenario/index.js';
import { rootsOfUnity } from '../../../shared/numeric/linalg/fourier.js';
import { clone, normSquared, recycling, zeros } from '../../../shared/numeric/linalg/index.js';
import { range } from '../../support/matrices.js';

/** Leaves NaN in the arrays that the next task will get. */
function spoil(): void {
  recycling(() => {
    for (const cols of range(200)) for (const _ of range(40)) zeros(1, cols).data.fill(Number.NaN);
  });
}

test('a task gets the memory of the one before, cleared', () => {
  const first = recycling(() => zeros(3, 5).data.fill(1));
  const second = recycling(() => zeros(5, 3));
  expect(second.data).toBe(first);
  expect(normSquared(second)).toBe(0);
});

test('no memory is handed out twice within a task, also when tasks nest or fail', () => {
  expect(() => recycling(() => zeros(-1, 1))).toThrow(RangeError);
  const outside = zeros(2, 2);
  recycling(() => {
    const matrices = [outside, zeros(2, 2), recycling(() => zeros(2, 2)), zeros(2, 2)];
    expect(new Set(matrices.map(({ data }) => data)).size).toBe(4);
  });
});

test('a cached table outlives the task that made it', () => {
  const table = recycling(() => rootsOfUnity(77));
  const copy = clone(table);
  spoil();
  expect(table).toEqual(copy);
});

test.each([
  [['scheme=ecsi-ic', 'feedback.differential=true', 'ue.speedKmh=3', 'backhaul.latencyMs=3']],
  [['scheme=ecsi-jt', 'precoding.weighted=true']],
  [['scheme=csi-sc', 'precoding.acquisition=srs', 'pilots.csiRs=ports']],
])('recycling does not change a run with %j', (settings) => {
  const scenario = resolveScenario(applyOverrides({}, ['bs.antennas=6', 'ue.count=3', 'rounds=4', ...settings]));
  const run = (drop) => runInProcess({ scenario: { ...scenario, drop } });
  const recycled = range(3).map((drop) => {
    spoil();
    return recycling(() => run(drop));
  });
  expect(recycled).toEqual(range(3).map(run));
});
