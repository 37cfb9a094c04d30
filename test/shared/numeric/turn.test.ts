import { expect, test } from 'vitest';
import { setTurn } from '../../../shared/numeric/turn.js';

test('a turn is the cosine and sine of its fraction of a cycle', () => {
  const out = new Float64Array(2);
  let worst = 0;
  for (let cycles = -40; cycles < 1e7; cycles += 0.0137 + Math.abs(cycles) / 300) {
    setTurn(out, 0, cycles);
    const radians = 2 * Math.PI * (cycles - Math.round(cycles));
    worst = Math.max(worst, Math.abs(out[0] - Math.cos(radians)), Math.abs(out[1] - Math.sin(radians)));
  }
  expect(worst).toBeLessThan(2e-15);
});
