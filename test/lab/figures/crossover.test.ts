import { expect, test } from 'vitest';
import { firstStepBelowZero, roundsLate } from '../../../lab/figures/analysis/crossing.js';
import { crossovers } from '../../../lab/figures/experiments/latency/tables.js';

test('information is on time up to one round', () => {
  expect([0, 2, 2.1, 4, 5, 20].map((delayMs) => roundsLate(delayMs, 2))).toEqual([0, 0, 1, 1, 2, 9]);
});

test.each([
  [[4, 2, -6], 7],
  [[4, 2, -0.01], 10],
  [[4, -4, 1], 3],
  [[4, 0, -1], 6],
  [[-1, 2, -3], 0],
  [[3, 2, 1], Infinity],
])('leads of %j at steps 0, 5 and 10 are first below zero at %d', (leads, step) => {
  expect(firstStepBelowZero([0, 5, 10], leads)).toBe(step);
});

test('the crossover is the edge of the first step on which coordination loses', () => {
  // ECSI-IC leads by 5 − speed, and loses a fixed amount with each round of lateness.
  // The drops differ only in what both share.
  const at = ({ scheme, architecture, 'ue.speedKmh': speedKmh, 'backhaul.latencyMs': latencyMs }) => {
    const late = roundsLate(architecture === 'centralized' ? 2 * latencyMs : latencyMs, 2);
    const lead = scheme === 'ecsi-sc' ? 0 : 5 - speedKmh - (speedKmh === 1 ? 0.15 : 0.9) * late;
    return { scenario: { timing: { roundMs: 2 } }, samples: { sumRates: [60, 90, 120].map((rate) => rate + lead) } };
  };
  const { table, data } = crossovers({ drops: 3, at });
  expect(table.rows.map((row) => row.slice(3))).toEqual([
    ['not up to 40 ms', 'over 40 ms'],
    ['above 27 ms', '27 ms'],
    ['above 6 ms', '6 ms'],
    ['above 3 ms', '3 ms'],
    ['at any latency', '0 ms'],
    ['at any latency', '0 ms'],
  ]);
  expect(data.rows.map((row) => row[5])).toEqual([null, 27, 6, 3, 0, 0]);
});
