import { expect, it } from 'vitest';
import { ecsiError, emulateScenario, errorOverSnr, InputError, runScenario, runSweep } from '../../index.js';

it.each([
  ['runScenario', () => runScenario({}, { onRuond() {} })],
  ['emulateScenario', () => emulateScenario({}, { timeoutMs: 5 })],
  ['runSweep', () => runSweep({ drop: 2 })],
  ['errorOverSnr', () => errorOverSnr({ drop: 2 })],
  ['ecsiError', () => ecsiError({}, { conditional: true })],
])('%s refuses an unknown option, and lists its own', async (name, call) => {
  const error = await Promise.resolve()
    .then(call)
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(new RegExp(`^${name} has no option "\\w+"\\. Its options are \\w+`));
});

it('takes an observer that has fields of its own', async () => {
  class Counter {
    rounds = 0;
    onRound() {
      this.rounds++;
    }
  }
  const counter = new Counter();
  await runScenario({ rounds: 1, bs: { count: 1 }, ue: { count: 1 } }, counter);
  expect(counter.rounds).toBe(2);
});
