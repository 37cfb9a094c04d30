// Runs the program in NAME.joined.cjs, from the compiled code in NAME.cache if that fits. The build makes both.
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');

/** V8 itself checks little more than the source's length. The source's first line is its hash.
 * @param {string} source */
function stampOf(source) {
  return Buffer.from(
    `${source.slice(0, source.indexOf('\n'))} ${process.version} ${process.platform} ${process.arch}\n`,
  );
}

/** @param {string} file @param {Buffer} stamp */
function cachedCode(file, stamp) {
  const cache = existsSync(file) ? readFileSync(file) : undefined;
  return cache?.subarray(0, stamp.length).equals(stamp) ? cache.subarray(stamp.length) : undefined;
}

/** @param {string} source @param {import('node:vm').ScriptOptions} options */
function compiled(source, options) {
  return new Script(`(function (require, __dirname) {${source}\n})`, options);
}

/** @param {string} name */
function run(name) {
  const filename = `${name}.joined.cjs`;
  const source = readFileSync(filename, 'utf8');
  compiled(source, { filename, cachedData: cachedCode(`${name}.cache`, stampOf(source)) }).runInThisContext()(
    require,
    __dirname,
  );
}

module.exports = { stampOf, cachedCode, compiled, run };
