// Installs the package outside the checkout and uses it: the command, the dashboard, the typed library and plug-ins.
// It installs the `npm pack` tarball or, with --git, the checkout's last commit.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const project = fs.mkdtempSync(path.join(tmpdir(), 'ecsi-package-'));
const ecsi = path.join(project, 'node_modules/.bin/ecsi');

/** @param {string} program @param {string[]} args @param {string} cwd */
function run(program, args, cwd = project) {
  return execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function install() {
  let source = `git+${pathToFileURL(checkout).href.replace(/\/$/, '')}`;
  if (!process.argv.includes('--git')) {
    run('npm', ['pack', '--silent', '--pack-destination', project], checkout);
    source = `./${fs.readdirSync(project)[0]}`;
  }
  fs.writeFileSync(path.join(project, 'package.json'), '{ "private": true, "type": "module" }');
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error', source]);
}

function checkEmulation() {
  const { nodes, rounds } = JSON.parse(run(ecsi, ['run', 'fibre', '--set', 'rounds=3', '--json', '--out', 'out']));
  assert.equal(new Set(nodes.map((/** @type {{pid: number}} */ { pid }) => pid)).size, 12);
  assert.equal(rounds[3].feedbackBits, 10496);
  assert.ok(fs.readdirSync(path.join(project, 'out')).some((name) => name.endsWith('.png')));
}

async function checkDashboard() {
  const up = spawn(ecsi, ['up', '--port', '0', '--count', '8'], { cwd: project, timeout: 120_000 });
  const closed = once(up, 'close');
  try {
    const link = await new Promise((resolve, reject) => {
      let output = '';
      for (const stream of [up.stdout, up.stderr]) {
        stream.on('data', (text) => {
          output += text;
          const found = output.match(/http:\/\/127\.0\.0\.1:\d+\/(?=#token=)/);
          if (found) resolve(found[0]);
        });
      }
      closed.then(() => reject(new Error(`ecsi up printed no link:\n${output}`)));
    });
    const page = await (await fetch(link)).text();
    const script = page.match(/<script[^>]* src="([^"]+)"/)?.[1];
    assert.ok(script, 'The dashboard names no script.');
    assert.equal((await fetch(new URL(script, link))).status, 200);
  } finally {
    up.kill();
    await closed;
  }
}

/** The example is valid TypeScript too, and the declarations must hold without any of our development packages. */
function checkLibrary() {
  const example = fs.readFileSync(path.join(project, 'node_modules/ecsi-emulator/examples/library.mjs'), 'utf8');
  const misuse = "// @ts-expect-error\nexport const wrong = () => runScenario({ scheme: 'none' });\n";
  fs.writeFileSync(path.join(project, 'example.ts'), example + misuse);
  const tsc = path.join(checkout, 'node_modules/typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--strict', '--module', 'nodenext', 'example.ts'], {
    cwd: project,
    stdio: 'inherit',
  });
  assert.match(run(process.execPath, ['example.js']), /a report of 328 bits/);
}

/** The first comparison of docs/plugins.md, as it stands there, and a plug-in that imports the library. */
function checkPlugins() {
  const installed = path.join(project, 'node_modules/ecsi-emulator');
  const page = fs.readFileSync(path.join(installed, 'docs/plugins.md'), 'utf8');
  fs.writeFileSync(path.join(project, 'rzf.py'), page.match(/```python\n([^`]+)/)?.[1] ?? '');
  const command = page.match(/^ecsi (sweep .*--baseline .*)/m)?.[1].split(' ') ?? [];
  const { points } = JSON.parse(run(ecsi, [...command, '--drops', '4', '--json']));
  assert.notEqual(points[1].versusBaseline.difference ?? 0, 0);
  const leakage = ['--plugin', `${installed}/examples/plugins/leakage.mjs`, '--set', 'precoding.design=leakage'];
  assert.equal(JSON.parse(run(ecsi, ['run', '--in-process', '--json', ...leakage])).plugins[0].name, 'leakage.mjs');
  assert.ok(fs.existsSync(path.join(installed, 'python/pyproject.toml')));
}

try {
  for (const step of [install, checkEmulation, checkDashboard, checkLibrary, checkPlugins]) {
    await step();
    console.log(`ok ${step.name}`);
  }
} finally {
  fs.rmSync(project, { recursive: true, force: true });
}
