import { createHash } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { InputError } from '../../../../shared/errors.js';
import { loadPlugins } from '../../../../shared/files/plugins/index.js';
import { scratchFolder } from '../../../support/cli.js';
import { pluginFile, usePython } from '../../../support/plugins.js';

const named = (name) => `export default { precoders: { ${JSON.stringify(name)}: ([ue]) => ue.channels } };`;

function hashOf(file) {
  const plugins = loadPlugins([file]);
  plugins.close();
  return plugins.ids[0].hash;
}

test("the hash is the file's SHA-256, and a file that changes after loading is not run", () => {
  const file = pluginFile('mine.js', named('mine'));
  const plugins = loadPlugins([file, file]);
  plugins.close();
  expect(plugins.ids).toEqual([{ name: 'mine.js', hash: createHash('sha256').update(named('mine')).digest('hex') }]);
  expect(plugins.usedBy({ design: 'mine' })).toEqual(plugins.ids);
  expect(plugins.usedBy({ design: 'mmse', coding: 'mine' })).toEqual([]);
  appendFileSync(file, '// edited');
  expect(() => plugins.start({ design: 'mine' })).toThrow('The plug-in mine.js has changed');
  plugins.close();
});

test.for([
  ['mine.mjs', `import './helper.mjs';\n${named('mine')}`, 'helper.mjs'],
  ['mine.py', 'import helper\nPRECODERS = {"mine": print}', 'helper.py'],
  ['mine.py', 'FILES = ["weights"]\nPRECODERS = {"mine": print}', 'weights'],
])('the hash of %s follows what it depends on (%#)', ([name, text, other], context) => {
  usePython(context);
  const folder = scratchFolder();
  const file = pluginFile(name, text, folder);
  const [before, after] = ['', '\n'].map((contents) => pluginFile(other, contents, folder) && hashOf(file));
  expect(after).not.toBe(before);
});

test.for([
  ['mine.txt', '', /must be a file that ends in one of \.mjs, \.js, \.py/],
  ['mine.mjs', 'export const mine = () => {};', /mine\.mjs has no precoder and no coding\. It needs export default/],
  ['mine.mjs', '\nconst = 1;', /mine\.mjs has a syntax error:\n.*mine\.mjs:2/],
  ['mine.mjs', named('a,b'), /a name is a letter, then/],
  ['mine.mjs', named('Zero_Forcing'), /stands for the built-in zero-forcing/],
  ['mine.py', 'import nothing_such', /mine\.py raised an error:[\s\S]*line 1[\s\S]*ModuleNotFoundError/],
])('%s is refused as bad input (%#)', ([name, text, message], context) => {
  usePython(context);
  const refusal = expect.objectContaining({ name: InputError.name, message: expect.stringMatching(message) });
  expect(() => loadPlugins([pluginFile(name, text)])).toThrow(refusal);
});

test('Python plug-ins do not get the helpers of each other', (context) => {
  usePython(context);
  const files = ['a', 'b'].map((name) => {
    const folder = scratchFolder();
    pluginFile('helper.py', `NAME = "${name}"`, folder);
    return pluginFile('mine.py', 'import helper\nPRECODERS = {helper.NAME: print}', folder);
  });
  const plugins = loadPlugins(files);
  plugins.close();
  expect(Object.keys(plugins.designs)).toEqual(['a', 'b']);
});

test('two plug-ins cannot share a name', () => {
  const files = ['a.mjs', 'b.mjs'].map((name) => pluginFile(name, named('mine')));
  expect(() => loadPlugins(files)).toThrow(/b\.mjs has a precoder named "mine", and so has .*a\.mjs/);
});

test('a missing file or interpreter is named', (context) => {
  expect(() => loadPlugins(['absent.py'])).toThrow(/absent\.py is not a file/);
  usePython(context);
  vi.stubEnv('ECSI_PYTHON', 'no-such-python');
  expect(() => loadPlugins([pluginFile('mine.py', '')])).toThrow('ECSI_PYTHON is no-such-python, but there is no such');
});
