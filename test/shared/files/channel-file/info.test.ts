import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runCli } from '../../../support/cli.js';
import { channelFiles } from './files.js';

describe('ecsi channel info', () => {
  const files = channelFiles();
  const info = (name, ...flags) => runCli(['channel', 'info', files.file(name), ...flags]);

  test('lists shapes, types and mean powers, and suggests settings', async () => {
    const { status, stdout } = await info('several.npz');
    expect(status).toBe(0);
    expect(stdout).toMatch(/^positions +3 × 2 +float64 +1\.00 \(0\.0 dB\)$/m);
    expect(stdout).toContain('settings holds pickled Python objects');
    expect(stdout).toContain('variable: H\n    axes: [bs, ue, ueAntenna, bsAntenna]\n    gainDb: -107');
  });

  test('--json gives the same for scripts', async () => {
    const { format, variables } = JSON.parse((await info('cells-v5.mat', '--json')).stdout);
    const { values } = files.expected('cells-v5.mat');
    const meanPower = values.reduce((sum, value) => sum + value ** 2, 0) / (values.length / 2);
    expect(format).toBe('MAT v5/v7');
    expect(variables).toMatchObject([
      { name: 's.H', shape: [2, 3, 4, 5], meanPower: expect.closeTo(meanPower, 12) },
      { name: 's.note', type: 'char', meanPower: null },
    ]);
  });

  test('a variable that is too large is still listed', async () => {
    const { status, stdout } = await info('huge.npz');
    expect(status).toBe(0);
    expect(stdout).toMatch(/1024 × 1024 × 1024 × 1024.*the limit is 2 GiB/s);
  });

  test('a cut-off HDF5 file exits 2 with one line and nothing from the library', async () => {
    fs.writeFileSync(files.file('cut.h5'), fs.readFileSync(files.file('plain.h5')).subarray(0, 3000));
    const { status, stdout, stderr } = await info('cut.h5');
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^[^\n]*cut\.h5: the file is cut off or damaged[^\n]*\n$/);
  });
});
