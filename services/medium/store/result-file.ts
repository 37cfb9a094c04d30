// A result as text, written and read in pieces, so that a long one keeps no request waiting.
import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { RunResult } from '../../../shared/files/result/types.js';

const CHUNK_CHARACTERS = 64 * 1024;

/** A result as JSON, a round at a time. The scenario comes first, where a reader of scenarios looks for it. */
export function* resultPieces({ formatVersion, scenario, rounds, ...rest }: RunResult): Generator<string> {
  // A run under way goes on changing its result, so all but the finished rounds is taken at once.
  const { length } = rounds;
  yield `${JSON.stringify({ formatVersion, scenario, ...rest }).slice(0, -1)},"rounds":[`;
  for (let index = 0; index < length; index++) yield `${index > 0 ? ',' : ''}\n${JSON.stringify(rounds[index])}`;
  yield ']}';
}

/** Makes text only as fast as the reader takes it, and lets the run go on between chunks. */
export function textStream(pieces: Iterable<string> | AsyncIterable<string>): Readable {
  async function* chunks(): AsyncGenerator<string> {
    let chunk = '';
    for await (const piece of pieces) {
      chunk += piece;
      if (chunk.length < CHUNK_CHARACTERS) continue;
      yield chunk;
      chunk = '';
      await setImmediate();
    }
    yield `${chunk}\n`;
  }
  return Readable.from(chunks(), { objectMode: false });
}

/** A file that `resultPieces` did not write is read in one go. */
export async function readResultFile(file: string): Promise<RunResult> {
  const input = createReadStream(file);
  try {
    let result: RunResult | undefined;
    for await (const line of createInterface({ input })) {
      if (!result && !line.endsWith(',"rounds":[')) break;
      if (result) result.rounds.push(JSON.parse(line.replace(/(,|]})$/, '')));
      else result = JSON.parse(`${line}]}`);
      if (result && line.endsWith('}]}')) return result;
    }
  } finally {
    input.destroy();
  }
  return JSON.parse(await readFile(file, 'utf8'));
}
