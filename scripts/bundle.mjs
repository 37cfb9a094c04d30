// Joins a compiled program and its packages into one CommonJS file. Node.js takes longer to find and link some 170
// modules than to run them, and every node's process would pay that.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

/** Each module keeps its own address, so that it still finds the files beside it.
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

/** The files to write: NAME.cjs beside NAME.js, and the licences of what it holds.
 * @param {string} entry @returns {Promise<[string, Uint8Array][]>} */
export async function bundle(entry) {
  const outfile = entry.replace(/\.js$/, '.cjs');
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    banner: { js: "'use strict';" },
    plugins: [keepAddresses(path.resolve(path.dirname(entry)))],
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  const held = Object.entries(metafile.outputs[outfile].inputs).flatMap(([file, { bytesInOutput }]) =>
    bytesInOutput ? file : [],
  );
  const notices = Buffer.from(licences(held).join('\n\n'));
  return [
    [outfile, outputFiles[0].contents],
    [`${outfile}.LICENSE.txt`, notices],
  ];
}
