import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openHdf5 } from '../../../../dist/shared/files/channel-file/formats/hdf5/hdf5.js';
import { channelFiles, contentOf } from './files.js';

const place = fc.nat({ max: 2 ** 20 }).map((value) => value / 2 ** 20);
// Headers and directories are at the ends of a file, so a third of the edits go to each end.
const editPlace = fc.oneof(
  place,
  place.map((value) => value / 8),
  place.map((value) => 1 - value / 8),
);
const editBytes = fc.oneof(
  fc.uint8Array({ minLength: 1, maxLength: 4 }),
  fc.constantFrom([0], [0, 0, 0, 0], [255, 255, 255, 255], [255, 255, 255, 127]),
);
const edits = fc.array(fc.tuple(editPlace, editBytes), { minLength: 1, maxLength: 4 });

// Each HDF5 case starts the library afresh, so those formats get few.
const FORMATS = [
  { name: 'version2.npy', runs: 200 },
  { name: 'stored.npz', runs: 200, checksummed: true },
  { name: 'zip64.npz', runs: 200, checksummed: true, settings: { variable: 'H' } },
  { name: 'cells-v5.mat', runs: 200 },
  { name: 'big-endian.mat', runs: 200 },
  { name: 'nested-v7.mat', runs: 200, checksummed: true },
  { name: 'chunked.h5', runs: 6 },
  { name: 'cells-v73.mat', runs: 6 },
];

describe('damaged channel files', () => {
  const files = channelFiles();

  /** The content, or undefined after a clear refusal. */
  async function attempt(bytes, settings) {
    fs.writeFileSync(files.file('damaged'), bytes);
    try {
      return contentOf(await files.load('damaged', settings));
    } catch (error) {
      if (error.name !== 'InputError') throw error;
      expect(error.message).toMatch(/^Channel file .*damaged: \S.{8}/s);
      return undefined;
    }
  }

  test.each(FORMATS)('$name, cut off anywhere, is refused', async ({ name, runs, settings }) => {
    const whole = fs.readFileSync(files.file(name));
    const property = fc.asyncProperty(place, async (share) => {
      expect(await attempt(whole.subarray(0, share * (whole.length - 1)), settings)).toBeUndefined();
    });
    await fc.assert(property, { seed: 1, numRuns: runs / 2, unbiased: true });
  });

  test.each(FORMATS)('$name, overwritten in places, is refused or read', async (format) => {
    const whole = fs.readFileSync(files.file(format.name));
    const property = fc.asyncProperty(edits, async (changes) => {
      const bytes = Buffer.from(whole);
      for (const [share, values] of changes) bytes.set(values, Math.floor(share * (whole.length - 4)));
      const content = await attempt(bytes, format.settings);
      if (content && format.checksummed) expect(content).toEqual(files.expected(format.name));
      else if (content) expect(content.values.every(Number.isFinite)).toBe(true);
    });
    await fc.assert(property, { seed: 2, numRuns: format.runs, unbiased: true });
  });

  test('an HDF5 heap whose free list leads back to itself is refused', async () => {
    const bytes = fs.readFileSync(files.file('plain.h5'));
    const heap = bytes.indexOf('HEAP');
    const [firstFree, data] = [16, 24].map((field) => bytes.readUInt32LE(heap + field));
    bytes.writeUInt32LE(firstFree, data + firstFree);
    fs.writeFileSync(files.file('loop.h5'), bytes);
    await expect(files.load('loop.h5')).rejects.toThrow(/cut off or damaged/);
  });

  test('an HDF5 library that stays silent is given up on', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => vi.useRealTimers());
    const container = openHdf5(files.file('plain.h5'), false);
    const listing = container.list();
    vi.advanceTimersByTime(600_000);
    await expect(listing).rejects.toThrow('makes no progress');
    await container.close();
  });
});
