// Calls JavaScript plug-ins with what a request holds, and checks the form of what they return.
import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import type { Matrix } from '../../../numeric/linalg/index.js';
import { type Call, type Contents, doublesOf, type FrameWriter, type Part, STREAM_FIELDS } from '../frames.js';
import type { Plugin, PluginCoding, PluginPayload } from '../types.js';

/** A plug-in has not kept to the interface. The message is the rest of a sentence about it. */
export class Misfit extends Error {}

const loaded = new Map<string, Plugin>();
const instances = new Map<number, PluginCoding>();

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\n]+)['"]/g;

function shown(value: unknown): string {
  if (value instanceof Promise) return 'a promise';
  return inspect(value, { depth: 1, maxArrayLength: 2, maxStringLength: 40, breakLength: Number.POSITIVE_INFINITY });
}

/** The modules that a file names by relative paths, and those that they name. */
function importsOf(entry: string): string[] {
  const files = new Set([entry]);
  for (const file of files) {
    for (const [, name] of readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT)) {
      const found = resolve(dirname(file), name);
      if (statSync(found, { throwIfNoEntry: false })?.isFile()) files.add(found);
    }
  }
  return [...files].slice(1);
}

function namesIn(plugin: Plugin, table: 'precoders' | 'codings'): string[] {
  const entries: unknown = plugin[table] ?? {};
  if (typeof entries !== 'object' || Array.isArray(entries)) {
    throw new Misfit(`has ${shown(entries)} as its ${table}, which must be an object such as { mine }.`);
  }
  return Object.entries(entries ?? {}).map(([name, entry]) => {
    if (typeof entry === 'function') return name;
    throw new Misfit(
      `has ${shown(entry)} as ${table}.${name}, which must be a ${table === 'codings' ? 'class' : 'function'}.`,
    );
  });
}

async function imported(file: string): Promise<{ default?: Plugin }> {
  try {
    return await import(pathToFileURL(file).href);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    // Only a check of the file says where a syntax error is.
    const check = { input: readFileSync(file), encoding: 'utf8' } as const;
    const { stderr } = spawnSync(process.execPath, ['--input-type=module', '--check'], check);
    const place = stderr?.match(/^\[stdin\](:\d+\n[\s\S]*?^SyntaxError.*)/m)?.[1];
    throw place ? new Misfit(`has a syntax error:\n${file}${place}`) : error;
  }
}

export async function load(file: string): Promise<Contents> {
  const plugin = (await imported(file)).default ?? {};
  const { files = [] } = plugin;
  if (!Array.isArray(files)) throw new Misfit(`has ${shown(files)} as its files, which must be a list of paths.`);
  loaded.set(file, plugin);
  const named = files.map((each) => (each instanceof URL ? fileURLToPath(each) : resolve(dirname(file), each)));
  return {
    precoders: namesIn(plugin, 'precoders'),
    codings: namesIn(plugin, 'codings'),
    files: [...importsOf(file), ...named],
  };
}

function checkedMatrix(result: unknown, rows: number, cols: number): Matrix {
  const matrix = result as Matrix | undefined;
  if (!(matrix?.data instanceof Float64Array)) {
    throw new Misfit(`returned ${shown(result)}, but must return a matrix: { rows, cols, data: Float64Array }.`);
  }
  if (matrix.rows !== rows || matrix.cols !== cols) {
    throw new Misfit(`returned a matrix of ${matrix.rows} × ${matrix.cols}, but must return ${rows} × ${cols}.`);
  }
  if (matrix.data.length !== 2 * rows * cols) {
    const needed = `${rows} × ${cols} complex entries take ${2 * rows * cols}`;
    throw new Misfit(`returned a matrix whose data has ${matrix.data.length} numbers, but ${needed}.`);
  }
  return matrix;
}

function checkedPayload(result: unknown): PluginPayload {
  const { bytes, bitCount } = (result ?? {}) as PluginPayload;
  if (!(bytes instanceof Uint8Array && Number.isInteger(bitCount) && bitCount >= 0)) {
    throw new Misfit(`returned ${shown(result)}, but must return { bytes: Uint8Array, bitCount: a whole number }.`);
  }
  if (bytes.length !== Math.ceil(bitCount / 8)) {
    throw new Misfit(`returned ${bytes.length} bytes, but its ${bitCount} bits take ${Math.ceil(bitCount / 8)}.`);
  }
  if (bitCount % 8 !== 0 && (bytes[bytes.length - 1] & (0xff >> (bitCount % 8))) !== 0) {
    throw new Misfit(`set a bit beyond its ${bitCount}. Bits fill each byte from the most significant one.`);
  }
  return { bytes, bitCount };
}

/** In a buffer of its own, so that `bytes.buffer` and `data.buffer` are what a plug-in takes them for. */
const own = (bytes: Uint8Array): Uint8Array => new Uint8Array(bytes);

function precode(call: Extract<Call, { op: 'precode' }>, [stack, table]: Part[]): Matrix {
  const { antennas, powerW, options } = call;
  const [channels, streams] = [doublesOf(stack.bytes), doublesOf(table.bytes)];
  const known = [];
  let ownStreams = 0;
  for (let first = 0, next = 0; first < streams.length / STREAM_FIELDS; first = next) {
    const weights: number[] = [];
    while (streams[STREAM_FIELDS * next] === streams[STREAM_FIELDS * first])
      weights.push(streams[STREAM_FIELDS * next++ + 2]);
    const data = channels.slice(2 * antennas * first, 2 * antennas * next);
    const isOwn = streams[STREAM_FIELDS * first + 1] === 1;
    known.push({ channels: { rows: weights.length, cols: antennas, data }, own: isOwn, weights });
    if (isOwn) ownStreams += weights.length;
  }
  const result = loaded.get(call.file)?.precoders?.[call.name](known, antennas, powerW, options);
  return checkedMatrix(result, ownStreams, antennas);
}

/** `begin` is told of each call of the plug-in. */
export function answer(
  call: Exclude<Call, { op: 'load' }>,
  parts: Part[],
  reply: FrameWriter,
  begin: () => void,
): void {
  if (call.op === 'forget') {
    if (parts.length === 0) instances.clear();
    for (const { tag } of parts) instances.delete(tag);
  } else if (call.op === 'precode') {
    reply.addMatrix(0, precode(call, parts));
  } else {
    const { rows, format, options } = call;
    const Coding = loaded.get(call.file)?.codings?.[call.name] as new (format: object, options: object) => PluginCoding;
    for (const { tag, bytes, bitCount } of parts) {
      begin();
      const instance = instances.get(tag) ?? new Coding(structuredClone(format), { ...options });
      instances.set(tag, instance);
      if (call.op === 'encode') {
        const payload = checkedPayload(instance.encode({ rows, cols: format.antennas, data: doublesOf(own(bytes)) }));
        reply.add(tag, payload.bytes, payload.bitCount);
      } else {
        reply.addMatrix(tag, checkedMatrix(instance.decode({ bytes: own(bytes), bitCount }), rows, format.antennas));
      }
    }
  }
}
