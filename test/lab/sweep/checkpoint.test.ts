import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { digestOfCode } from '../../../lab/sweep/build-id.js';
import { recordLayout, SLOT } from '../../../lab/sweep/compute/record.js';
import { runSweep } from '../../../lab/sweep/index.js';
import { planSweep } from '../../../lab/sweep/plan/plan.js';
import { appendToCheckpoint, dropsFile, readCheckpoint } from '../../../lab/sweep/store/checkpoint.js';
import { claimOutputFolder } from '../../../lab/sweep/store/output-folder.js';
import { Tally } from '../../../lab/sweep/tally.js';
import { scratchFolder } from '../../support/cli.js';
import { SMALL, writeChannel } from './support.js';

const [task] = (await planSweep({ scenario: SMALL })).tasks;
const { width } = recordLayout(task.scenario);
const recordOf = (drop) =>
  Float64Array.from({ length: width }, (_, slot) => (slot === 0 ? drop : Math.sin(drop * slot) + 1));
const savedDrops = (folder) => Array.from(readCheckpoint(dropsFile(folder, task), task), (record) => record[0]);
const append = (folder, drop) =>
  appendToCheckpoint(dropsFile(folder, task), task, { records: recordOf(drop), warnings: [] });

function checkpointWith(...drops) {
  const folder = scratchFolder();
  for (const drop of drops) append(folder, drop);
  const file = dropsFile(folder, task);
  return { folder, file, bytes: fs.readFileSync(file) };
}

describe('a checkpoint file', () => {
  it('keeps its whole entries wherever it is cut off, and takes more', () => {
    const { folder, file, bytes } = checkpointWith(2, 0);
    for (let length = 0; length < bytes.length; length += 7) {
      fs.writeFileSync(file, bytes.subarray(0, length));
      append(folder, 5);
      expect(savedDrops(folder)).toEqual(length < 16 + (width + 1) * 8 ? [5] : [2, 5]);
    }
  });

  it('is mended without truncating, which Windows refuses to a handle that appends', () => {
    const { folder, file, bytes } = checkpointWith(2, 0);
    const truncate = vi.spyOn(fs, 'ftruncateSync').mockImplementation(() => {
      throw new Error('EPERM');
    });
    onTestFinished(() => truncate.mockRestore());
    fs.writeFileSync(file, bytes.subarray(0, -20));
    append(folder, 5);
    expect(savedDrops(folder)).toEqual([2, 5]);
  });

  it('is named, with the cause, if it cannot be written', () => {
    const folder = scratchFolder();
    fs.mkdirSync(dropsFile(folder, task));
    expect(() => append(folder, 0)).toThrow(/^Cannot write .*\.drops: E[A-Z]+: /);
  });

  it('skips a damaged entry', () => {
    const { folder, file, bytes } = checkpointWith(0, 1, 2);
    bytes[Math.floor(bytes.length / 2)] ^= 1;
    fs.writeFileSync(file, bytes);
    expect(savedDrops(folder)).toEqual([0, 2]);
  });

  it('is refused if its format is newer', () => {
    const { folder, file, bytes } = checkpointWith(0);
    bytes.writeUInt32LE(3, 8);
    fs.writeFileSync(file, bytes);
    expect(() => savedDrops(folder)).toThrow(/checkpoint of format 3.*Upgrade/);
  });
});

it('the figures do not depend on the order of the records, or on repeats', () => {
  const figuresOf = (order) => {
    const tally = new Tally(task.scenario, 5, false);
    for (const drop of order) tally.add(recordOf(drop));
    return tally.complete && tally.figures();
  };
  expect(figuresOf([4, 2, 2, 0, 7, 3, 0, 1])).toEqual(figuresOf([0, 1, 2, 3, 4]));
  expect(figuresOf([0, 1, 3, 4])).toBe(false);
});

it('a sweep reuses its checkpoint for more drops, more points and fewer drops', async () => {
  const checkpoint = scratchFolder();
  async function sweep(options) {
    let resumed = 0;
    const onProgress = ({ resumedDrops }) => {
      resumed = resumedDrops;
    };
    return { result: await runSweep({ scenario: SMALL, workers: 1, checkpoint, onProgress, ...options }), resumed };
  }
  const first = await sweep({ vary: { seed: [2] }, drops: 7 });
  const larger = { vary: { seed: [1, 2] }, drops: 20 };
  const fresh = await sweep({ ...larger, checkpoint: undefined });
  expect(await sweep(larger)).toEqual({ result: fresh.result, resumed: 7 });
  expect(await sweep({ vary: { seed: [2] }, drops: 7 })).toEqual({ result: first.result, resumed: 7 });
});

it('a shared checkpoint keeps the drops of another build where they agree, and computes the others anew', async () => {
  const checkpoint = scratchFolder();
  const options = { scenario: SMALL, vary: { seed: [1, 2] }, drops: 5, workers: 1, checkpoint };
  const fresh = await runSweep(options);
  const { tasks } = await planSweep(options);
  for (const [index, each] of tasks.entries()) {
    const own = dropsFile(checkpoint, each);
    for (const records of readCheckpoint(own, each)) {
      records[SLOT.sumRate] += index * 1e-4;
      appendToCheckpoint(dropsFile(checkpoint, each, '0.1.0+00000000'), each, { records, warnings: [] });
    }
    fs.rmSync(own);
  }
  const resumed = [];
  expect(await runSweep({ ...options, onProgress: ({ resumedDrops }) => resumed.push(resumedDrops) })).toEqual(fresh);
  expect(resumed[0]).toBe(5);
});

it('a build is named by all the code that computes a drop, and by no other', () => {
  const code = {
    'main.js': 'import { a } from "./a.js";',
    'a.js': 'await import("./main.js"); new URL("./kernels.wasm", import.meta.url);',
    'kernels.wasm': 'one',
    'unused.js': 'one',
  };
  function digestWith(changes) {
    const folder = scratchFolder();
    for (const [name, text] of Object.entries({ ...code, ...changes })) fs.writeFileSync(join(folder, name), text);
    return digestOfCode(join(folder, 'main.js'));
  }
  expect(digestWith({ 'unused.js': 'two' })).toBe(digestWith({}));
  expect(digestWith({ 'kernels.wasm': 'two' })).not.toBe(digestWith({}));
});

describe('an output folder', () => {
  const claim = async (out, options, overwrite = false) => claimOutputFolder(out, await planSweep(options), overwrite);

  async function usedFolder(options) {
    const out = scratchFolder();
    await claim(out, options);
    fs.writeFileSync(join(out, 'sweep.json'), 'earlier');
    return out;
  }

  it.each([
    [{ scenario: { seed: 2 }, vary: { rounds: [3, 4] } }, /seed is 1 there and 2 here/],
    [{ vary: { rounds: [3] } }, /rounds is 4 there and 3 here/],
    [{ vary: { rounds: [3, 4] }, lastRounds: 2 }, /--last-rounds is 1 there and 2 here/],
  ])('is kept from a different sweep, with the difference named (%#)', async (options, difference) => {
    const out = await usedFolder({ vary: { rounds: [3, 4] } });
    await expect(claim(out, options)).rejects.toThrow(difference);
    expect(fs.readFileSync(join(out, 'sweep.json'), 'utf8')).toBe('earlier');
    await claim(out, { vary: { rounds: [5, 4, 3] } });
  });

  it('knows a channel file by its contents', async () => {
    const data = scratchFolder();
    const out = await usedFolder({ scenario: { channel: writeChannel(join(data, 'a.npy'), 2) } });
    await claim(out, { scenario: { channel: writeChannel(join(data, 'moved.npy'), 2) } });
    const changed = { scenario: { channel: writeChannel(join(data, 'a.npy'), 2, 3) } };
    await expect(claim(out, changed)).rejects.toThrow(/channel file's SHA-256/);
  });

  it('protects results without a checkpoint, and gives up only its own files to --overwrite', async () => {
    const out = scratchFolder();
    for (const name of ['sweep.csv', 'notes.txt']) fs.writeFileSync(join(out, name), 'mine');
    await expect(claim(out, {})).rejects.toThrow(/holds sweep\.csv, without its checkpoint/);
    await claim(out, {}, true);
    expect(fs.readdirSync(out).sort()).toEqual(['checkpoint', 'notes.txt']);
  });
});
