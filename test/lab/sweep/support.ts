import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../support/cli.js';

/** A drop of this takes well under a millisecond. */
export const SMALL = { rounds: 3, bs: { count: 2, antennas: 4 }, ue: { count: 3, antennas: 2, streams: 2 } };

export const SMALL_FLAGS = [
  'rounds=3',
  'bs.count=2',
  'bs.antennas=4',
  'ue.count=3',
  'ue.antennas=2',
  'ue.streams=2',
].flatMap((assignment) => ['--set', assignment]);

/** Writes a complex .npy file of `drops` × 2 BSs × 3 UEs × 2 × 4 antennas, and returns its scenario keys. */
export function writeChannel(file, drops, variant = 1) {
  const header = `{'descr': '<c16', 'fortran_order': False, 'shape': (${drops}, 2, 3, 2, 4), }`.padEnd(117);
  const values = Float64Array.from({ length: drops * 96 }, (_, index) => 1e-5 * Math.sin(variant * index ** 2));
  writeFileSync(
    file,
    Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, 'latin1'), Buffer.from(values.buffer)]),
  );
  return { file, axes: ['drop', 'bs', 'ue', 'ueAntenna', 'bsAntenna'] };
}

export const PLUGGED = { ...SMALL, precoding: { design: 'scaled' } };

/** The precoder `scaled` is MMSE at `options.share` of the power. It runs `statement` first. */
export function writePlugin(statement = '') {
  const file = join(scratchFolder(), 'scaled.mjs');
  writeFileSync(
    file,
    `import { mmsePrecoders } from 'ecsi-emulator';
    function scaled(known, antennas, powerW, { share = 1 }) {
      ${statement}
      return mmsePrecoders(known, antennas, share * powerW);
    }
    export default { precoders: { scaled } };`,
  );
  return file;
}
