import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { CHANNEL_FILE_LIMITS } from '../../../../shared/files/channel-file/limits.js';
import { channelFiles, contentOf } from './files.js';

const LINK = ['bs', 'ue', 'ueAntenna', 'bsAntenna'];

describe('channel files that cannot be used', () => {
  const files = channelFiles();

  async function refusal(name, settings) {
    const error = await files.load(name, settings).then(
      () => undefined,
      (thrown) => thrown,
    );
    expect(error?.name).toBe('InputError');
    expect(error.message).toContain(files.file(name));
    return error;
  }

  test.each([
    ['nan.npy', {}, 'nan[1, 2, 0, 3] holds NaN'],
    ['nan-unused.npy', { axes: [...LINK, 1] }, '[0, 0, 0, 0, 1] holds NaN'],
    ['users.npy', { ues: [2, 1] }, 'users[0, 1, 0, 0] holds NaN'],
    ['infinite.npz', { variable: ['re', 'im'] }, 'im[0, 1, 2, 3] holds -Infinity'],
    ['nan-v7.mat', {}, 'H(2,3,1,4) holds NaN'],
    ['nan-cell-v7.mat', {}, 'H{2,1}(3,5) holds NaN'],
    ['nan-cell-v73.mat', {}, 'H{2,1}(3,5) holds NaN'],
    ['version1.npy', { gainDb: 400 }, 'the limit is 1e+15'],
    ['ragged-v7.mat', { variable: 'H' }, 'H{1,3} is 2 × 5, but H{1,1} is 4 × 5'],
    ['ragged-v7.mat', {}, 'ragged cells'],
    ['gap-v7.mat', {}, 'H{1,1} is empty'],
    ['gap-v73.mat', {}, 'H{1,1} is empty'],
    ['pickled.npy', {}, 'pickled holds pickled Python objects'],
    ['several.npz', { variable: 'settings' }, 'settings holds pickled Python objects'],
    ['pickle.pkl', {}, 'a Python pickle'],
    ['torch.pt', {}, 'a PyTorch file'],
    ['empty.npy', {}, 'is empty (2 × 0 × 4 × 5)'],
    ['extended.npy', {}, '.astype(complex)'],
    ['sparse.mat', {}, 'H is a sparse matrix'],
    ['objects.mat', { variable: 'c' }, 'c is a QuaDRiGa object'],
    ['double-v7.mat', { variable: 'note' }, 'note is of class char'],
    ['unreadable.h5', { variable: 'plugin' }, 'Save it with gzip or LZF'],
    ['unreadable.h5', { variable: 'virtual' }, 'a virtual dataset'],
    ['unreadable.h5', { variable: 'outside' }, 'kept in another file'],
    ['absent.npy', {}, 'no such file'],
    ['.', {}, 'a folder'],
    ['expected.json', {}, 'not an .npy, .npz, MAT'],
  ])('%s with %j: %s', async (name, settings, cause) => {
    expect((await refusal(name, settings)).message).toContain(cause);
  });

  test.each([
    ['', 'the file is empty'],
    ['version https://git-lfs.github.com/spec/v1\n', 'Git LFS pointer'],
    ['\n<!DOCTYPE html>', 'a web page'],
    ['Octave-1-L\0', "save('-v7'"],
    ['\x01\x02\x03\x04'.repeat(64), 'numpy.fromfile'],
  ])('a file that starts %j is named for what it is', async (text, cause) => {
    fs.writeFileSync(files.file('lookalike.mat'), text);
    expect((await refusal('lookalike.mat')).message).toContain(cause);
  });

  test.each([
    ['several.npz', { variable: 'h' }, 'variable', 'names h, which is no array in it'],
    ['several.npz', { variable: ['H', 'early'] }, 'variable', 'two real arrays of one shape'],
    ['split.npz', { variable: ['H_re', 'H_re'] }, 'variable', 'two real arrays of one shape'],
    ['several.npz', { variable: 'H', acquisitionVariable: 'small' }, 'acquisitionVariable', 'is 1 × 1 × 3 × 4 × 5'],
    ['version1.npy', { axes: ['ue', 'ueAntenna', 'bsAntenna'] }, 'axes', 'which is 4 axes'],
    ['version1.npy', { axes: [...LINK, 'drop'] }, 'axes', 'which is 4 axes'],
    ['version1.npy', { axes: ['ue', 'ue', 'ueAntenna', 'bsAntenna'] }, 'axes', 'names ue twice'],
    ['version1.npy', { axes: [2, 'ue', 'ueAntenna', 'bsAntenna'] }, 'axes', 'indices are 0 to 1'],
    ['version1.npy', { axes: ['complex', 'ue', 'ueAntenna', 'bsAntenna'] }, 'axes', 'complex already'],
    ['f8-big-C.npy', { axes: ['ue', 'complex', 'ueAntenna', 'bsAntenna'] }, 'axes', 'needs size 2'],
    ['version1.npy', { ues: [0, 3] }, 'ues', 'ues[1] is 3, but the ue axis has the indices 0 to 2'],
    ['dropped-v7.mat', {}, 'axes', 'H is 4 × 5 × 3'],
  ])('%s with %j is the fault of channel.%s', async (name, settings, key, cause) => {
    const { problems } = await refusal(name, settings);
    expect(problems).toEqual([{ key: `channel.${key}`, message: expect.stringContaining(cause) }]);
  });

  test.each([
    ['several.npz', /positions +3 × 2 +float64/],
    ['split.npz', /H_im +2 × 3 × 4 × 5 +float32/],
    ['struct-v7.mat', /run\.link\.other +2 × 3 × 4 × 5 +double/],
    ['complex-axis.npy', /is 2 × 3 × 4 × 5 × 2 \(float64\)/],
    ['parts-first.npy', /is 2 × 2 × 3 × 4 × 5/],
    ['impulse.npz', /tau +3 × 2 × 6/],
    ['dropped-v7.mat', /is 4 × 5 × 3/],
    ['miso.npy', /is 3 × 5 \(complex128\)/],
  ])('%s is ambiguous, and the error shows its content and a setting that works', async (name, content) => {
    const { message } = await refusal(name);
    expect(message).toMatch(content);
    const pasted = parse(message.slice(message.indexOf('  channel:\n')).split('\n\n')[0]);
    expect(contentOf(await files.load(name, { ...pasted.channel, gainDb: 0 }))).toEqual(files.expected(name));
  });

  test.each([
    ['huge.npy', {}, 'the limit is 2 GiB'],
    ['huge.npz', {}, 'the limit is 2 GiB'],
    ['huge.mat', { axes: LINK }, 'the limit is 2 GiB'],
    ['unreadable.h5', { variable: 'huge' }, 'the limit is 2 GiB'],
    ['understated.npz', {}, 'more than its stated size'],
    ['many-cells.mat', {}, '1000000 elements'],
    ['deep.mat', {}, '32 levels of nesting'],
  ])('%s is refused by its header', async (name, settings, cause) => {
    expect((await refusal(name, settings)).message).toContain(cause);
  });

  test('an oversized file is refused unread', async () => {
    fs.writeFileSync(files.file('oversized.npy'), '');
    fs.truncateSync(files.file('oversized.npy'), CHANNEL_FILE_LIMITS.fileBytes + 2 ** 30);
    expect((await refusal('oversized.npy')).message).toContain('its size is 17 GiB, and the limit is 16 GiB');
  });

  test('without h5wasm, a MAT v7.3 file gets advice and a MAT v7 file is still read', () => {
    const copy = files.file('bare');
    fs.cpSync(new URL('../../../../dist/shared', import.meta.url), copy, { recursive: true });
    fs.writeFileSync(`${copy}/package.json`, '{"type": "module"}');
    const program = `
      import { loadChannelFile } from '${pathToFileURL(`${copy}/files/channel-file/index.js`)}';
      console.log((await loadChannelFile({ file: 'double-v7.mat' })).bsAntennas);
      await loadChannelFile({ file: 'double-v73.mat' }).catch((error) => console.log(error.name, error.message));`;
    const options = { cwd: files.file('.'), encoding: 'utf8' };
    const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', program], options);
    expect(stdout).toMatch(/^5\nInputError .*MAT v7\.3 file.*npm install h5wasm/);
    expect(stderr).toBe('');
  });
});
