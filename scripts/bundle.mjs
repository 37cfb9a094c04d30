// Joins a module and the packages that it imports into one file.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

/** For a CommonJS file in `folder`: each module keeps its own address, so that it still finds the files beside it.
 * @param {string} folder @returns {import('esbuild').Plugin} */
export function keepAddresses(folder) {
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
  const held = Object.entries(metafile.outputs[outfile].inputs).filter(([, { bytesInOutput }]) => bytesInOutput > 0);
  return [
    [`${outfile}.LICENSE.txt`, Buffer.from(licences(held.map(([file]) => file)).join('\n\n'))],
    [outfile, outputFiles[0].contents],
  ];
}
