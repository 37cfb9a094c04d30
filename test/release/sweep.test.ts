import fs from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { expect, it, vi } from 'vitest';
import { runSweep } from '../../lab/sweep/index.js';
import { copyOf, expectKept, fixture } from './release.js';

vi.mock('../../lab/plot/index.js', async (original) => ({ ...(await original()), writePlot: async () => {} }));

const { options, result } = fixture('sweep.json');

async function resume(out) {
  const progress = [];
  return { now: await runSweep({ ...options, out, onProgress: (state) => progress.push(state) }), progress };
}

/** Raises the sum rate of every stored drop, as if other code had computed it. */
function shiftRates(out, shift) {
  const folder = join(out, 'checkpoint');
  for (const name of fs.readdirSync(folder).filter((each) => each.endsWith('.drops'))) {
    const bytes = fs.readFileSync(join(folder, name));
    const length = 8 * bytes.readUInt32LE(12);
    for (let start = 16; start < bytes.length; start += length + 8) {
      bytes.writeDoubleLE(bytes.readDoubleLE(start + 8) + shift, start + 8);
      bytes.writeDoubleLE(crc32(bytes.subarray(start, start + length)), start + length);
    }
    fs.writeFileSync(join(folder, name), bytes);
  }
}

it('a half-finished sweep resumes, and ends as it would have', async () => {
  const out = copyOf('sweep');
  const { now, progress } = await resume(out);
  expectKept(now, result);
  expect(progress[0].resumedDrops).toBeGreaterThan(8);
  expect(progress[0].resumedDrops).toBeLessThan(24);
  const again = await resume(out);
  expect(again.now).toEqual(now);
  expect(again.progress[0].resumedDrops).toBe(24);
});

it('stored drops whose rates differ by more than 1e-5 give their own result, and get no others', async () => {
  const out = copyOf('sweep');
  shiftRates(out, 1e-4);
  const { now } = await resume(out);
  expect(now.partial).toBe(true);
  expect(now.points.map(({ drops }) => drops < 8)).toEqual([false, true]);
  expect(now.points[0].meanSumRate).toBeCloseTo(result.points[0].meanSumRate + 1e-4, 5);
  expect(now.warnings.at(-1)).toMatch(
    /code that gave other results: drop 0 at scheme=csi-ic had a sum rate of .* --overwrite/,
  );
  expect((await resume(out)).now).toEqual(now);
  expectKept(await runSweep({ ...options, out, overwrite: true }), result);
});
