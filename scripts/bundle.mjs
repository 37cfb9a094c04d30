// Joins a module and the packages that it imports into one file.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { build } from 'esbuild';
import { cachedCode, compiled, stampOf } from './joined-loader.cjs';

/** For a CommonJS file in `folder`: each module keeps its own address, so that it still finds the files beside it.
 * @param {string} folder @returns {import('esbuild').Plugin} */
function keepAddresses(folder) {
  return {
    name: 'keep-addresses',
    setup({ onLoad }) {
      onLoad({ filter: /\.js$/ }, ({ path: file }) => {
        const address = `require('node:url').pathToFileURL(require('node:path').join(__dirname, ${JSON.stringify(
          path.relative(folder, file).replaceAll(path.sep, '/'),
        )})).href`;
        const source = fs.readFileSync(file, 'utf8');
        if (!source.includes('import.meta.url')) return undefined;
        const required = source.replaceAll('createRequire(import.meta.url)(', 'require(');
        return { contents: required.replaceAll('import.meta.url', address) };
      });
    },
  };
}

/** The licences of the packages that the files belong to. @param {string[]} files */
function licences(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, 'utf8'));
    const texts = fs.readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
    return [`${name} ${version} (${license})`, ...texts.map((file) => fs.readFileSync(`${folder}/${file}`))].join(
      '\n\n',
    );
  });
}

/** The files to write: the bundle, and the licences of what it holds.
 * @param {string} entry @param {string} outfile @param {import('esbuild').BuildOptions} options
 * @returns {Promise<[string, Uint8Array][]>} */
export async function bundle(entry, outfile, options) {
  const common = { entryPoints: [entry], outfile, bundle: true, target: 'node20' };
  const { outputFiles, metafile } = await build({
    ...options,
    ...common,
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  const held = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
    ([, { bytesInOutput }]) => bytesInOutput > 0,
  );
  return [
    [`${outfile}.LICENSE.txt`, Buffer.from(licences(held.map(([file]) => file)).join('\n\n'))],
    [outfile, outputFiles[0].contents],
  ];
}

/** Leaves these modules out of a bundle in `folder`.
 * @param {string} folder @param {string[]} files @returns {import('esbuild').Plugin} */
function leaveOut(folder, files) {
  const left = new Set(files.map((file) => path.resolve(file)));
  return {
    name: 'leave-out',
    setup({ onResolve }) {
      onResolve({ filter: /^\./ }, ({ path: name, resolveDir }) => {
        const file = path.resolve(resolveDir, name);
        if (!left.has(file)) return undefined;
        return { path: `./${path.relative(folder, file).replaceAll(path.sep, '/')}`, external: true };
      });
    },
  };
}

/** V8 compiles a function at its first call, and caches only what it has compiled. @param {string} source */
function wholeCode(source) {
  setFlagsFromString('--no-lazy');
  const script = compiled(source, {});
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

/** The files to write, so that NAME.cjs does what NAME.js does, but starts sooner. `apart` names files and packages.
 * @param {string} name @param {string[]} apart @returns {Promise<[string, Uint8Array][]>} */
export async function joinProgram(name, apart) {
  const folder = path.dirname(name);
  const [licence, [file, code]] = await bundle(`${name}.js`, `${name}.joined.cjs`, {
    platform: 'node',
    format: 'cjs',
    banner: { js: "'use strict';" },
    // Cached code cannot import, but `require` loads ES modules too.
    supported: { 'dynamic-import': false },
    external: apart.filter((each) => !each.endsWith('.js')),
    plugins: [keepAddresses(folder), leaveOut(folder, apart)],
  });
  const source = `// ${createHash('sha256').update(code).digest('hex')}\n${Buffer.from(code)}`;
  const stamp = stampOf(source);
  const start = `require('./joined-loader.cjs').run(require('node:path').join(__dirname, '${path.basename(name)}'));\n`;
  return [
    licence,
    [file, Buffer.from(source)],
    [`${name}.cache`, Buffer.concat([stamp, cachedCode(`${name}.cache`, stamp) ?? wholeCode(source)])],
    [`${name}.cjs`, Buffer.from(start)],
  ];
}
