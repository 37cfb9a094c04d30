import { expect, onTestFinished, test } from 'vitest';
import { loadPlugins } from '../../../../shared/files/plugins/index.js';
import { pluginFile } from '../../../support/plugins.js';
import { small, startNetwork, until } from './network.js';

const TEXT = `let calls = 0;
function mine(known, antennas, powerW, { failsAt }) {
  if (++calls === failsAt) throw new Error('my fault');
  const rows = known.reduce((sum, { own, channels }) => sum + (own ? channels.rows : 0), 0);
  return { rows, cols: antennas, data: new Float64Array(2 * rows * antennas).fill(1e-3) };
}
export default { precoders: { mine } };`;

function load(text = TEXT) {
  const plugins = loadPlugins([pluginFile('mine.mjs', text)]);
  onTestFinished(() => plugins?.close());
  return plugins;
}

async function start(options = {}) {
  const plugins = load();
  const network = await startNetwork({ plugins });
  network.host('ue', { count: 4 });
  const prepared = { ...small({ precoding: { design: 'mine', csiIterations: 2 }, options }), plugins };
  return { network, medium: network.medium, plugins, prepared };
}

test('a node with another hash is refused, and a run waits for nodes that have its plug-in', async () => {
  const { network, medium, plugins, prepared } = await start();
  const edited = network.host('bs', { plugins: load(`${TEXT}\n`) });
  await expect(edited.done).rejects.toThrow(/plug-in mine\.mjs has the hash \w{8}, and the medium's \w{8}/);

  network.host('bs', { id: 0, plugins });
  const bare = network.host('bs', { id: 1 });
  const { id } = medium.submit(prepared);
  await until(() => expect(medium.run(id).waitingFor).toBe('Waiting for bs1 to be started with the plug-in mine.mjs.'));
  await bare.stop();
  network.host('bs', { id: 1, plugins });
  expect((await network.finish(id)).plugins).toEqual(plugins?.ids);
});

test('a fault after some rounds leaves no result, and the nodes play the next run', async () => {
  const { network, medium, plugins, prepared } = await start({ failsAt: 12 });
  network.host('bs', { count: 2, plugins });
  const { id } = medium.submit(prepared);
  const { state, round, sumRate, error } = await medium.ended(id);
  expect(round).toBeGreaterThan(0);
  expect([state, sumRate, await medium.result(id)]).toEqual(['failed', undefined, undefined]);
  expect(error).toMatch(/^At bs\d: The precoder "mine" of the plug-in mine\.mjs threw an error:\nError: my fault/);
  expect((await network.run(prepared)).events).toEqual([]);
});

test('a node that is lost in a step fails the run, since its plug-in may be the cause', async () => {
  const { network, medium, plugins, prepared } = await start();
  network.host('bs', { id: 0, plugins });
  const dying = network.host('bs', { id: 1, plugins: { ...plugins, settle: () => void dying.stop() } });
  const { error } = await medium.ended(medium.submit(prepared).id);
  expect(error).toMatch(/^bs1 was lost in a step in which it may have called the plug-in mine\.mjs/);
});
