import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import { InputError } from '../../../../shared/errors.js';
import type { ChannelFile } from '../../../../shared/radio/channel/types.js';

/** A folder that is removed after the test file, and a way to put files in it. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'ecsi-scenario-')));
  afterAll(() => rmSync(folder, { recursive: true }));
  const write = (name: string, contents: string | Uint8Array) => {
    const file = path.join(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, contents);
    return file;
  };
  return { folder, write };
}

export async function refusal(action: () => unknown): Promise<InputError> {
  try {
    await action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('The input was accepted.');
}

/** 2 BSs × 4 antennas and 3 UEs × 2 antennas. Every entry of a link is j·`entry(bs, ue)`. */
export function channelFile(sizes: Partial<ChannelFile> = {}, entry = (_bs: number, _ue: number) => 1e-5): ChannelFile {
  const link = (bs: number) => ({
    rows: 6,
    cols: 4,
    data: Float64Array.from({ length: 48 }, (_, index) => (index % 2 ? entry(bs, Math.floor(index / 16)) : 0)),
  });
  return {
    bsCount: 2,
    bsAntennas: 4,
    ueCount: 3,
    ueAntennas: 2,
    subbands: 1,
    sample: () => [link(0), link(1)],
    ...sizes,
  };
}

/** A real .npy array of the given shape, filled with one value. */
export function npy(shape: number[], value: number): Uint8Array {
  const header = `${`{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`.padEnd(117)}\n`;
  const values = new Float64Array(shape.reduce((size, length) => size * length)).fill(value);
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'), Buffer.from(values.buffer)]);
}
