// Builds dist/: generated code, one JavaScript file per source file, the dashboard, and type declarations.
// With --no-types it skips the declarations, which take most of the time.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { bundle, joinProgram } from './bundle.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const VEGA = 'lab/plot/vega.ts';

/** What `ecsi run` needs seldom or never. Each is a second copy of the modules that it imports, so it must take plain data. */
const LOADED_APART = [
  'dist/lab/cli/run/output.js',
  'dist/services/medium/api/index.js',
  '@fastify/ajv-compiler',
  '@fastify/fast-json-stringify-compiler',
  'light-my-request',
];

/** @param {string} folder @param {RegExp} pattern */
function filesIn(folder, pattern) {
  if (!fs.existsSync(folder)) return [];
  return fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => path.posix.join(folder, ...name.split(path.sep)))
    .filter((name) => pattern.test(name));
}

/** Replaces a file in one step, so that a running process never reads half of it.
 * @param {string} file @param {Uint8Array} contents */
function write(file, contents) {
  if (fs.existsSync(file) && fs.readFileSync(file).equals(contents)) return;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const draft = `${file}.${process.pid}`;
  fs.writeFileSync(draft, contents, { mode: file.endsWith('main.js') ? 0o755 : 0o644 });
  fs.renameSync(draft, file);
}

/** @param {string} target @param {string[]} sources */
function outdated(target, sources) {
  const built = fs.statSync(target, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return sources.some((source) => fs.statSync(source).mtimeMs > built);
}

/** @param {string} program @param {string[]} args */
function tool(program, args) {
  execFileSync(process.execPath, [`node_modules/${program}`, ...args], { stdio: ['ignore', 2, 2] });
}

function generateWireFormat() {
  const target = 'shared/network/protocol/generated/ecsi.js';
  const sources = filesIn('proto', /\.proto$/);
  if (!outdated(target, sources)) return;
  fs.mkdirSync(path.dirname(target), { recursive: true });
  const options = '-t static-module -w esm --dts --force-number --no-verify --no-delimited --no-service -p proto';
  tool('protobufjs-cli/bin/pbjs', [...options.split(' '), '-o', target, ...sources]);
}

function compileKernels() {
  const target = 'shared/numeric/linalg/generated/kernels.wasm';
  const transform = './scripts/rotate-loops.mjs';
  if (!outdated(target, [transform, ...filesIn('shared/numeric/linalg/assembly', /\.ts$/)])) return;
  // Once a memory has grown, V8 checks every access to any typed array. Most runs fit in 256 pages of 64 KiB.
  const options = '-O3 --enable simd --runtime stub --noAssert --disableWarning 112 --use abort= --initialMemory 256';
  const files = ['shared/numeric/linalg/assembly/index.ts', '--transform', transform, '-o', target];
  tool('assemblyscript/bin/asc.js', [...files, ...options.split(' ')]);
}

/** The package asks for an older h5wasm, so users get its one filter that h5py brings along instead of the package. */
function copyLzfFilter() {
  for (const file of ['plugins/libH5Zlzf.so', 'COPYING']) {
    const contents = fs.readFileSync(`node_modules/h5wasm-plugins/${file}`);
    write(`dist/shared/files/channel-file/formats/hdf5/generated/${path.basename(file)}`, contents);
  }
}

/** @param {import('esbuild').BuildOptions} options */
async function compile(options) {
  const { outputFiles } = await build({ ...options, format: 'esm', write: false, logLevel: 'warning' });
  for (const file of outputFiles) write(file.path, file.contents);
}

async function compileSources() {
  const sources = ['shared', 'services', 'lab', 'bench']
    .flatMap((folder) => filesIn(folder, /(?<!\.d)\.ts$/))
    .filter((name) => !/^(shared\/numeric\/linalg\/assembly|services\/dashboard)\//.test(name) && name !== VEGA);
  await compile({ entryPoints: ['index.ts', ...sources], outdir: 'dist', outbase: '.', target: 'node20' });
  for (const file of filesIn('shared', /\/generated\/.|\.py$/)) write(`dist/${file}`, fs.readFileSync(file));
  // Scripts written for version 0.1.0 start the command from this path.
  write('dist/services/cli/main.js', Buffer.from("#!/usr/bin/env node\nimport '../../lab/cli/main.js';\n"));
}

/** Node.js takes longer to find, link and compile these programs' modules than to run them, in each of a run's processes. */
async function joinPrograms() {
  write('dist/lab/cli/joined-loader.cjs', fs.readFileSync('scripts/joined-loader.cjs'));
  for (const name of ['node-main', 'run-main']) {
    for (const [file, contents] of await joinProgram(`dist/lab/cli/${name}`, LOADED_APART)) write(file, contents);
  }
}

/** Its variant for browsers draws SVG just as well, and looks for no native canvas. */
async function bundleVega() {
  const files = await bundle(VEGA, 'dist/lab/plot/vega.js', { platform: 'browser', format: 'esm', minify: true });
  for (const [file, contents] of files) write(file, contents);
}

async function bundleDashboard() {
  await compile({
    entryPoints: filesIn('services/dashboard', /dashboard\/(main\.tsx|index\.html)$/),
    outdir: 'dist/dashboard',
    loader: { '.html': 'copy' },
    bundle: true,
    minify: true,
    target: 'es2022',
  });
}

generateWireFormat();
compileKernels();
copyLzfFilter();
await compileSources();
await joinPrograms();
await bundleVega();
await bundleDashboard();
if (!process.argv.includes('--no-types'))
  tool('typescript/bin/tsc', ['--emitDeclarationOnly', '--incremental', 'false', '--tsBuildInfoFile', 'null']);
