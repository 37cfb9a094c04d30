import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, beforeEach, expect } from 'vitest';
// The built code, because the HDF5 reader starts a worker thread from a JavaScript file.
import { loadChannelFile } from '../../../../dist/shared/files/channel-file/index.js';
import { requirePython } from '../../../support/programs.js';

/** The files of a script in this folder, written once for the tests of the enclosing `describe`. */
export function channelFiles(script = 'make_files.py') {
  let folder = '';
  let expected = {};
  const file = (name) => path.join(folder, name);
  beforeEach((context) => {
    const python = requirePython(context, 'numpy', 'scipy', 'h5py');
    if (folder) return;
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'ecsi-channels-'));
    execFileSync(python, ['-B', path.join(import.meta.dirname, script)], { cwd: folder });
    expected = JSON.parse(fs.readFileSync(file('expected.json'), 'utf8'));
  });
  afterAll(() => folder && fs.rmSync(folder, { recursive: true }));
  return {
    file,
    expected: (name) => expected[name],
    load: (name, settings = {}) => loadChannelFile({ file: file(name), ...settings }),
  };
}

export function valuesOf(sample) {
  return sample.flatMap((matrix) => [...matrix.data]);
}

/** All of a channel, in the form of expected.json. */
export function contentOf(channel) {
  const { drops, times, bsCount, ueCount, subbands, ueAntennas, bsAntennas } = channel;
  const values = [];
  for (let drop = 0; drop < (drops ?? 1); drop++) {
    for (let time = 0; time < (times ?? 1); time++) values.push(...valuesOf(channel.sample(drop, time)));
  }
  const shape = [drops, times, bsCount, ueCount, subbands > 1 && subbands, ueAntennas, bsAntennas];
  return { shape: shape.filter(Boolean), values };
}

export function nearly({ shape, values }) {
  return { shape, values: values.map((value) => expect.closeTo(value, 12)) };
}
