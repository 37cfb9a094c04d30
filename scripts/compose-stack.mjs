// A disposable copy of the compose stack, with a project name, port and folders of its own.
import { execFile, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createServer } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

const PATIENCE_MS = 300_000;
const PUBLISHED_PORT = '127.0.0.1:8080:8080';

/** Ctrl-C cuts short whatever is being waited for, so that the stack is still removed. */
const interruption = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interruption.abort());

/** Returns what the command prints.
 * @param {string[]} command @param {import('node:child_process').ExecFileOptions} options */
export async function run([program, ...args], options = {}) {
  const running = promisify(execFile)(program, args, { maxBuffer: 1 << 28, signal: interruption.signal, ...options });
  running.child.stdin.end();
  return (await running).stdout.trim();
}

/** @param {string[]} command */
export function succeeds([program, ...args]) {
  return spawnSync(program, args, { stdio: 'ignore' }).status === 0;
}

/** Polls until `probe` gives something, and returns that.
 * @template Value @param {string} what @param {() => Promise<Value | undefined | false>} probe */
export async function waitFor(what, probe) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; ) {
    const value = await probe();
    if (value) return value;
    await sleep(200, undefined, { signal: interruption.signal });
  }
  throw new Error(`Waited ${PATIENCE_MS / 1000} s in vain for ${what}.`);
}

/** The container engine's command, and Compose's. Podman needs DOCKER_HOST to point at its socket.
 * @param {string} [program] The Compose to use, in place of the first that is installed. */
export function findTools(program) {
  const engine = ['docker', 'podman'].find((name) => succeeds([name, 'info']));
  const candidates = program ? [[program]] : [['docker', 'compose'], ['docker-compose']];
  const compose = candidates.find((command) => succeeds([...command, 'version']));
  if (!engine) throw new Error('Neither "docker info" nor "podman info" works. Is Docker installed and running?');
  if (!compose)
    throw new Error(
      program ? `"${program} version" fails.` : 'Neither "docker compose" nor "docker-compose" is installed.',
    );
  return { engine, compose };
}

async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Lays out a folder as a fresh clone has it: scenarios, plug-ins, and no ./out yet.
 * @param {ReturnType<typeof findTools>} tools @param {{uid: number, gid: number}} owner */
export async function createStack(tools, owner) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'ecsi-check-'));
  const port = await freePort();
  const file = fs.readFileSync('docker-compose.yml', 'utf8');
  if (!file.includes(PUBLISHED_PORT)) throw new Error(`docker-compose.yml does not publish ${PUBLISHED_PORT}.`);
  // The copy has no sources to build from.
  const copy = file
    .replace(PUBLISHED_PORT, `127.0.0.1:${port}:8080`)
    .replace('pull_policy: build', 'pull_policy: never');
  fs.writeFileSync(path.join(folder, 'docker-compose.yml'), copy);
  for (const name of ['scenarios', 'examples/plugins']) fs.cpSync(name, path.join(folder, name), { recursive: true });
  for (const owned of [folder, path.join(folder, 'scenarios')]) fs.chownSync(owned, owner.uid, owner.gid);

  const project = [...tools.compose, '--project-name', path.basename(folder).toLowerCase()];
  const options = { cwd: folder, env: { ...process.env, COMPOSE_HTTP_TIMEOUT: '300' } };
  const compose = (...args) => run([...project, ...args], options);
  return {
    folder,
    env: options.env,
    url: `http://127.0.0.1:${port}`,
    compose,
    engine: (...args) => run([tools.engine, ...args]),
    containers: async (service) => (await compose('--profile', 'queue', 'ps', '-q', service)).split('\n'),
    async remove() {
      const down = ['--profile', 'sweep', 'down', '--volumes', '--remove-orphans'];
      await run([...project, ...down], { ...options, signal: undefined });
      fs.rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** Makes an image of this machine's redis-server, for an engine that reaches no registry.
 * @param {string} engine @param {string} image */
export async function importRedis(engine, image) {
  const pack = `server=$(command -v redis-server)
    tar -ch "$server" $(ldd "$server" | grep -o '/[^ ]*') | "$0" import --change "ENV PATH=\${server%/*}" - "$1"`;
  await run(['sh', '-ec', pack, engine, image]);
}
