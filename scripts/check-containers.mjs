// Checks the compose stack in real containers against this checkout's `ecsi`. See docs/deployment.md.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { createStack, findTools, importRedis, run, succeeds, waitFor } from './compose-stack.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
for (const name of Object.keys(process.env)) if (/^(ECSI|COMPOSE)_/.test(name)) delete process.env[name];

const SCENARIO = 'scenarios/paper.yaml';
const PLUGINS = ['leakage.mjs', 'sparse.mjs'];
const PLUGIN_FLAGS = PLUGINS.flatMap((name) => ['--plugin', `examples/plugins/${name}`]);
/** ECSI has all but settled after this many rounds. */
const SETTLING_ROUNDS = 20;
/** Root may write anywhere, so under root the folders go to a user who is neither root nor the image's. */
const owner = process.getuid() === 0 ? { uid: 4321, gid: 4321 } : { uid: process.getuid(), gid: process.getgid() };

/** @type {Awaited<ReturnType<typeof createStack>>} */
let stack;
let token;

async function ecsi(...args) {
  return JSON.parse(await run([process.execPath, 'dist/lab/cli/main.js', ...args, '--json']));
}

async function api(route, body) {
  const reply = await fetch(`${stack.url}/api/${route}`, {
    headers: { authorization: `Bearer ${token}`, ...(body && { 'content-type': 'application/json' }) },
    ...(body && { method: 'POST', body: JSON.stringify(body) }),
  });
  if (!reply.ok) throw new Error(`/api/${route} answered ${reply.status}: ${await reply.text()}`);
  return reply.json();
}

function waitForRun(id, what, condition) {
  return waitFor(`run ${id} to ${what}`, async () => {
    const found = await api(`runs/${id}`);
    assert.notEqual(found.state, 'failed', `Run ${id} failed: ${found.error}`);
    return condition(found) && found;
  });
}

async function resultOf(id) {
  return (await waitForRun(id, 'end', ({ state }) => state === 'done')).result;
}

function waitForNodes(counts) {
  return waitFor(`the nodes ${JSON.stringify(counts)}`, async () => {
    const nodes = await api('nodes');
    return Object.entries(counts).every(([role, count]) => nodes.filter((node) => node.role === role).length === count);
  });
}

/** All of a result but the hosts and process ids must agree, to the last bit. */
function assertSameRun(actual, expected) {
  assert.deepEqual({ ...actual, nodes: [] }, { ...expected, nodes: [] });
  assert.equal(new Set(actual.nodes.map(({ host }) => host)).size, actual.nodes.length, 'Nodes share a container.');
}

async function refusesATypo() {
  const settings = path.join(stack.folder, '.env');
  fs.writeFileSync(settings, 'ECSI_SCENARIO=papr.yaml\n');
  await assert.rejects(stack.compose('up', '--detach', '--no-build', 'medium'), /validate|unhealthy|exited/);
  assert.match(await stack.compose('logs', 'validate'), /papr\.yaml/);
  assert.doesNotMatch(await stack.compose('logs', 'medium'), /papr\.yaml/);
  await stack.compose('down');
  fs.rmSync(settings);
  return 'a mistyped scenario ends "up", and the log says why';
}

async function comesUp() {
  await stack.compose('up', '--detach', '--no-build');
  token = await waitFor(
    "the medium's link",
    async () => /#token=(\S+)/.exec(await stack.compose('logs', 'medium'))?.[1],
  );
  await waitForNodes({ 'central-unit': 1, bs: 4, ue: 8 });
  assert.equal((await fetch(`${stack.url}/api/nodes`)).status, 401);
  const [medium] = await stack.containers('medium');
  const [{ Config }] = JSON.parse(await stack.engine('inspect', medium));
  await stack.engine('exec', medium, ...Config.Healthcheck.Test.slice(1));
  assert.notEqual(await stack.engine('exec', medium, 'id', '-u'), '0');
  return '13 nodes and a healthy medium, which is not root and asks for its token';
}

async function runsAsOnTheHost() {
  const result = await resultOf('1');
  assertSameRun(result, await ecsi('run', SCENARIO));
  const sumRate = result.rounds.at(-1).sumRate.toFixed(2);
  await waitFor('the table in the log', async () => (await stack.compose('logs', 'medium')).includes(sumRate));
  const { id } = await api('runs', { architecture: 'centralized' });
  assertSameRun(await resultOf(id), await ecsi('run', '--in-process', '--set', 'architecture=centralized'));
  return `${sumRate} bit/s/Hz, identical to "ecsi run", and so is a centralized run`;
}

async function leavesItsOutputToTheUser() {
  const folder = path.join(stack.folder, 'out/runs/1');
  assert.deepEqual(JSON.parse(fs.readFileSync(path.join(folder, 'result.json'), 'utf8')), await resultOf('1'));
  await run(['sh', '-ec', 'touch ../../mine result.json; mv result.json moved; mv moved result.json'], {
    cwd: folder,
    ...owner,
  });
  return `uid ${owner.uid} can change ./out and what the medium wrote there`;
}

async function healsAfterARestart() {
  const { serving } = await resultOf('1');
  const bs = (await api('nodes')).find((node) => node.role === 'bs' && node.id === serving[0]);
  const { id } = await api('runs', { rounds: 10_000 });
  await waitForRun(id, 'settle', ({ round }) => round >= SETTLING_ROUNDS);
  // A container's host name is its id.
  await stack.engine('restart', bs.host);
  const eventOf = (result, type) => result.events.find((e) => e.type === type && e.role === 'bs' && e.id === bs.id);
  const back = await waitFor('the BS to rejoin', async () =>
    eventOf(await api(`runs/${id}/overview`), 'node-regained'),
  );
  await waitForRun(id, 'settle again', ({ round }) => round >= back.round + SETTLING_ROUNDS);
  await api(`runs/${id}/stop`, {});
  const result = await resultOf(id);
  const [lost, regained] = ['node-lost', 'node-regained'].map((type) => eventOf(result, type).round);
  const { rounds } = result;
  const [before, during, after] = [
    rounds.slice(lost - 10, lost),
    rounds.slice(lost + 1, regained + 1),
    rounds.slice(-10),
  ].map((some) => some.reduce((sum, { sumRate }) => sum + sumRate, 0) / some.length);
  assert.equal(Math.max(...rounds[regained].streamRates[0]), 0, 'UE 0 was served while its BS was away.');
  assert.ok(Math.min(...rounds.at(-1).streamRates[0]) > 0, 'UE 0 is not served again.');
  assert.ok(after > 0.9 * before, `The sum rate fell from ${before} to ${after}.`);
  const rates = [before, during, after].map((sumRate) => sumRate.toFixed(1)).join(' → ');
  return `bs${bs.id} was away from round ${lost} to ${regained}; sum rate ${rates}`;
}

async function scales() {
  const runIds = async () => (await api('runs?result=false')).map(({ id }) => id);
  const earlier = await runIds();
  await stack.compose('up', '--detach', '--no-build', '--scale', 'ue=16');
  await waitForNodes({ ue: 16 });
  // If the new containers are slow to start, the medium also runs with those that came first.
  const id = await waitFor('a run with 16 UEs', async () => {
    const newest = (await runIds()).findLast((each) => !earlier.includes(each));
    return newest && (await resultOf(newest)).scenario.ue.count === 16 && newest;
  });
  assertSameRun(await resultOf(id), await ecsi('run', SCENARIO, '--in-process', '--set', 'ue.count=16'));
  return 'the medium ran the scenario with all 16, identical to "ecsi run"';
}

async function runsPlugins() {
  await stack.compose('down');
  stack.env.ECSI_PLUGINS = PLUGINS.map((name) => `/plugins/${name}`).join();
  await stack.compose('up', '--detach', '--no-build');
  await waitFor('the medium', () => api('nodes').catch(() => false));
  const { id } = await api('runs', { precoding: { design: 'leakage' }, feedback: { coding: 'sparse' } });
  const keys = ['--set', 'precoding.design=leakage', '--set', 'feedback.coding=sparse'];
  assertSameRun(await resultOf(id), await ecsi('run', '--in-process', ...PLUGIN_FLAGS, ...keys));
  return 'a precoder and a coding from the mounted folder, identical to "ecsi run"';
}

async function sweepsOnTheQueue() {
  await stack.compose('down');
  await stack.compose('--profile', 'queue', 'up', '--detach', '--no-build', '--scale', 'worker=3', 'worker');
  const workers = await stack.containers('worker');
  assert.equal(workers.length, 3);
  const flags = ['--vary', 'precoding.design=mmse,leakage', '--drops', '300'];
  const out = path.join(stack.folder, 'out/sweeps/check');
  const halfDone = async () =>
    fs.existsSync(`${out}/checkpoint`) &&
    fs.readdirSync(`${out}/checkpoint`).filter((name) => name.endsWith('.drops')).length === 2;
  await Promise.all([
    stack.compose('--profile', 'queue', 'run', '--rm', '-T', 'sweep', ...flags, '--out', '/out/sweeps/check'),
    waitFor('the second point', halfDone).then(() => stack.engine('kill', workers[0])),
  ]);
  assert.deepEqual(
    JSON.parse(fs.readFileSync(`${out}/sweep.json`, 'utf8')),
    await ecsi('sweep', ...PLUGIN_FLAGS, ...flags),
  );
  assert.ok(fs.statSync(`${out}/sweep.png`).size > 0);
  for (const worker of workers) await stack.engine('inspect', worker);
  return 'three workers, one killed half way, gave the result of "ecsi sweep"';
}

const CHECKS = {
  typo: refusesATypo,
  up: comesUp,
  run: runsAsOnTheHost,
  output: leavesItsOutputToTheUser,
  restart: healsAfterARestart,
  'ue=16': scales,
  plugins: runsPlugins,
  queue: sweepsOnTheQueue,
};

/** Docker builds and pulls. Under Podman, or with --offline, the image must be there already. */
async function provideImages({ engine, compose }, offline) {
  // The docker command may be a client of Podman's socket.
  if (!offline && !/podman/i.test(`${engine} ${await run([engine, 'version'])}`)) {
    // Math.pow and its kin may round differently in another major version.
    process.env.NODE_IMAGE ||= `node:${Number.parseInt(process.versions.node, 10)}-slim`;
    console.log(`Building the image ecsi-emulator on ${process.env.NODE_IMAGE}`);
    await run([...compose, 'build']);
    return;
  }
  const exists = (image) => succeeds([engine, 'image', 'inspect', image]);
  if (!exists('ecsi-emulator')) throw new Error('There is no image ecsi-emulator. Build it from the Dockerfile first.');
  console.log('Using the image ecsi-emulator as it is');
  if (process.env.REDIS_IMAGE || exists('redis:7-alpine')) return;
  process.env.REDIS_IMAGE = 'localhost/ecsi-check-redis';
  if (!exists(process.env.REDIS_IMAGE)) await importRedis(engine, process.env.REDIS_IMAGE);
}

try {
  const { offline, compose } = parseArgs({
    options: { offline: { type: 'boolean' }, compose: { type: 'string' } },
  }).values;
  const tools = findTools(compose);
  await provideImages(tools, offline);
  stack = await createStack(tools, owner);
  for (const [name, check] of Object.entries(CHECKS)) console.log(`ok  ${name.padEnd(8)}${await check()}`);
  console.log(`${Object.keys(CHECKS).length} passed, 0 failed`);
} catch (error) {
  console.error((await stack?.compose('logs', '--no-color', '--tail', '10').catch(() => '')) ?? '');
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
} finally {
  await stack?.remove();
  // A check that failed may still be polling.
  process.exit();
}
