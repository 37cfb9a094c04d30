import { describe, expect, test, vi } from 'vitest';
import { PluginError } from '../../../../shared/errors.js';
import { loadPlugins } from '../../../../shared/files/plugins/index.js';
import { pluginFile, usePython } from '../../../support/plugins.js';

const ROW = { rows: 1, cols: 2, data: Float64Array.of(1, 0, 0, 1) };
const FORMAT = { subbands: 1, rows: 1, antennas: 2, options: {} };

const JAVASCRIPT = `const row = (...entries) => ({ rows: 1, cols: entries.length / 2, data: new Float64Array(entries) });
const coding = (encode, decode = () => row(1, 0, 0, 0)) => class { encode = encode; decode = decode; };
const byte = () => ({ bytes: Uint8Array.of(0), bitCount: 8 });
export default {
  precoders: {
    throws() { throw new RangeError('my fault'); },
    shape: () => row(1, 0),
    nothing() {},
    nan: () => row(0, 0, NaN, 0),
    loud: () => row(1, 0, 0.01, 0),
    full: () => row(0, 0, 0, 1),
    exits() { process.exit(0); },
    hangs() { for (;;); },
  },
  codings: {
    bits: coding(() => ({ bytes: Uint8Array.of(0, 0), bitCount: 8 })),
    smuggles: coding(() => ({ bytes: Uint8Array.of(1), bitCount: 7 })),
    shape: coding(byte, () => row(1, 0)),
    nan: coding(byte, () => row(Infinity, 0, 0, 0)),
  },
};`;

const PYTHON = `import os, sys
import numpy as np
def throws(*_):
    raise ValueError("my fault")
def hangs(*_):
    while True: pass
def coding(bits, rows=[[1, 0]]):
    return type("Coding", (), {"__init__": lambda *_: None, "encode": lambda *_: bits, "decode": lambda *_: rows})
PRECODERS = {
    "throws": throws, "hangs": hangs, "shape": lambda *_: np.ones(2), "nothing": lambda *_: None,
    "nan": lambda *_: [[0, np.nan]], "loud": lambda *_: [[1, 0.01]], "full": lambda *_: [[0, 1j]],
    "exits": lambda *_: sys.exit(0), "dies": lambda *_: os._exit(0),
}
CODINGS = {"bits": coding([0, 2]), "shape": coding([0], [1, 0]), "nan": coding([0], [[np.inf, 0]])}
`;

const LANGUAGES = {
  'bad.mjs': {
    text: JAVASCRIPT,
    precoders: {
      throws: /threw an error:\nRangeError: my fault\n +at .*bad\.mjs:6:\d+\)$/,
      shape: /returned a matrix of 1 × 1, but must return 1 × 2\./,
      nothing: /returned undefined, but must return a matrix/,
      exits: /exited with status 0\.\n +at .*bad\.mjs:12/,
      hangs: /has not returned after 1 s/,
    },
    codings: {
      bits: /^The encoder .* returned 2 bytes, but its 8 bits take 1\./,
      smuggles: /^The encoder .* set a bit beyond its 7\./,
      shape: /^The decoder .* returned a matrix of 1 × 1/,
    },
  },
  'bad.py': {
    text: PYTHON,
    precoders: {
      throws: /raised an error:\nTraceback.*\n +File ".*bad\.py", line 4, in throws\n.*\nValueError: my fault$/,
      shape: /returned an array of shape \(2,\), but must return \(1, 2\)\./,
      nothing: /returned None, but must return a complex array\./,
      exits: /exited:\nTraceback/,
      dies: /ended its Python process/,
      hangs: /has not returned after 1 s.*\nTraceback.*\n +File ".*bad\.py", line \d in hangs$/,
    },
    codings: {
      bits: /^The encoder .* returned 2 among its bits/,
      shape: /^The decoder .* returned an array of shape \(2,\)/,
    },
  },
};

function failureOf(call): string {
  try {
    call();
  } catch (error) {
    expect(error).toBeInstanceOf(PluginError);
    return error.message;
  }
  return 'no failure';
}

describe.for(Object.entries(LANGUAGES))('%s', ([file, { text, precoders, codings }]) => {
  test('each fault is an error that names the plug-in, and leaves it usable', (context) => {
    usePython(context);
    vi.stubEnv('ECSI_PLUGIN_TIMEOUT', '1');
    const plugins = loadPlugins([pluginFile(file, text)]);
    context.onTestFinished(plugins.close);
    const precode = (name) => plugins.designs[name].cell([{ channels: ROW, own: true }], 2, 1, {});
    const code = (name) => {
      const coding = plugins.codings[name];
      coding.decoder(FORMAT).decode(coding.encoder(FORMAT).encode(ROW, 1));
      plugins.settle();
    };

    const numbers = {
      nan: /returned NaN in row 0, column 1\./,
      loud: /power Σ‖w‖² of 1\.0001 W, but the limit is 1 W/,
    };
    for (const [name, cause] of Object.entries({ ...numbers, ...precoders })) {
      const message = failureOf(() => precode(name));
      expect(message).toContain(`The precoder "${name}" of the plug-in ${file} `);
      expect(message).toMatch(cause);
    }
    for (const [name, cause] of Object.entries({ ...codings, nan: /^The decoder .* returned Infinity in row 0/ })) {
      const message = failureOf(() => code(name));
      expect(message).toContain(`of the coding "${name}" of the plug-in ${file} `);
      expect(message).toMatch(cause);
    }
    expect([...precode('full').data]).toEqual([0, 0, 0, 1]);
  });
});
