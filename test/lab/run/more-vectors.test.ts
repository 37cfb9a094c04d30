// The cases come from the NumPy models: see reference/make_more_vectors.py.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { applyOverrides, emulateScenario, readScenarioFile, runScenario } from '../../../index.js';
import { ARCHITECTURES, allRates, largestGap } from '../../services/medium/engine/support.js';
import { requirePython } from '../../support/programs.js';

const FIXTURES = 'test/fixtures/vectors';

function casesOf(base: string) {
  return JSON.parse(readFileSync(`${base}.expected.json`, 'utf8')).cases.map((expected) => ({
    settings: Object.entries(expected.set).map(([key, value]) => `${key}=${value}`),
    expected,
  }));
}

async function check(base: string, { settings, expected }, more: string[] = [], run = runScenario) {
  const result = await run(applyOverrides(await readScenarioFile(`${base}.scenario.json`), [...settings, ...more]));
  expect(largestGap(allRates(result), expected.streamRatesByRound.flat(2))).toBeLessThan(1e-4);
  if (expected.feedbackBitsByRound) {
    expect(result.rounds.map(({ feedbackBits }) => feedbackBits)).toEqual(expected.feedbackBitsByRound);
  }
  return result;
}

describe.each(ARCHITECTURES)('the wideband vectors, %s', (architecture) => {
  const base = `${FIXTURES}/wideband`;
  const cases = casesOf(base);

  test.each(cases)('$settings has the rates and bits of every round', async (each) => {
    await check(base, each, [architecture]);
  });

  test('separate processes give the same', { timeout: 60_000 }, async () => {
    const each = cases[architecture.endsWith('centralized') ? 2 : 3];
    const emulated = await check(base, each, [architecture], emulateScenario);
    expect(emulated.rounds).toEqual((await check(base, each, [architecture])).rounds);
  });
});

describe('the tracked vectors', () => {
  const base = `${FIXTURES}/tracked`;
  const cases = casesOf(base);

  test.each(cases)('$settings has the rates of every round', async (each) => {
    await check(base, each);
  });

  test.each([cases[0], cases[3]])('$settings is the same in separate processes', { timeout: 60_000 }, async (each) => {
    expect((await check(base, each, [], emulateScenario)).rounds).toEqual((await check(base, each)).rounds);
  });
});

test('random panels, sizes and subband counts match NumPy', { timeout: 120_000 }, async (context) => {
  const python = requirePython(context, 'numpy', 'scipy');
  const folder = mkdtempSync(path.join(tmpdir(), 'ecsi-vectors-'));
  context.onTestFinished(() => rmSync(folder, { recursive: true }));
  const count = 6;
  const script = `
import pathlib, sys, numpy as np, make_more_vectors as more
rng = np.random.default_rng(5)
for i in range(${count}):
    folder = pathlib.Path(sys.argv[1], str(i))
    folder.mkdir()
    draw = lambda low, high: int(rng.integers(low, high + 1))
    panel = (draw(1, 2), draw(3, 7), draw(2, 3))
    more.write_wideband(folder, rng, panel, draw(2, 7), draw(4, 6))
    more.write_tracked(folder, rng, bs_antennas=draw(9, 20), ue_count=draw(5, 7), ue_antennas=draw(2, 4), streams=2, rank=2, beams=draw(3, 6))
    # With very few beams, a UE's streams can start out parallel, and then rounding decides how they part.
    more.write_tracked_wideband(folder, np.random.default_rng(i), panel, 2 + i, 8 + i)
`;
  execFileSync(python, ['-B', '-c', script, folder], {
    cwd: 'reference',
    env: { ...process.env, OPENBLAS_NUM_THREADS: '1' },
  });
  for (let i = 0; i < count; i++) {
    const wideband = `${folder}/${i}/wideband`;
    for (const each of casesOf(wideband)) await check(wideband, each, [ARCHITECTURES[i % 2]]);
    for (const tracked of [`${folder}/${i}/tracked`, `${folder}/${i}/tracked-wideband`]) {
      for (const each of casesOf(tracked)) await check(tracked, each);
    }
  }
});
