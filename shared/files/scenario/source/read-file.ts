import { createReadStream, statSync } from 'node:fs';
import path from 'node:path';
import { InputError, messageOf } from '../../../errors.js';
import type { ScenarioInput } from '../schema/input.js';
import { FILE_LIMITS } from '../schema/limits.js';
import { listed } from '../schema/wording.js';
import { withChannelFileFrom } from '../values/overrides.js';
import { fold, nearestNames } from '../values/spelling.js';
import { decodeText } from './decode.js';
import { PRESET_NAMES, presetPath } from './presets.js';
import { scenarioTextOfResult } from './result-file.js';
import { parseScenario, tooLarge } from './text.js';

const CHANNEL_FILE = /\.(npy|npz|mat|h5|hdf5|nc|csv)$/i;

/** A file of that name comes first. A folder does not, since `--out fibre` makes one. */
function locate(file: string): string {
  const name = PRESET_NAMES.find((preset) => fold(preset) === fold(file).replace(/^fiber$/, 'fibre'));
  if (name === undefined) return file;
  return statSync(file, { throwIfNoEntry: false })?.isFile() ? file : presetPath(name);
}

function whyUnreadable(file: string, error: unknown): string {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'EISDIR') return `${file} is a folder. Name a YAML or JSON scenario, or a result.json.`;
  if (code !== 'ENOENT') return `The scenario file ${file} cannot be read: ${messageOf(error)}`;
  const [nearest] = nearestNames(path.parse(file).name, PRESET_NAMES);
  const advice = nearest ? `Did you mean the preset ${nearest}?` : `The presets are ${listed(PRESET_NAMES, 'and')}.`;
  return `The scenario file ${file} does not exist. ${advice}`;
}

/** Up to one chunk more than a scenario may have. A stream, because the file can be a pipe. */
async function readStart(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of createReadStream(file)) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > FILE_LIMITS.bytes) break;
    }
  } catch (error) {
    throw new InputError(whyUnreadable(file, error));
  }
  return Buffer.concat(chunks);
}

/**
 * Reads a YAML or JSON scenario, the scenario of a result.json, or a preset by its bare name.
 * Defaults are not filled in, and `channel.file` is made absolute.
 */
export async function readScenarioFile(file: string): Promise<ScenarioInput> {
  if (CHANNEL_FILE.test(file)) {
    throw new InputError(`${file} is a channel file, not a scenario. To run it, use --set channel.file=${file}`);
  }
  const location = locate(file);
  const bytes = await readStart(location);
  const text = decodeText(bytes);
  if (text.includes('\0')) throw new InputError(`${file} is not a text file. A scenario is plain YAML or JSON.`);
  if (bytes.length > FILE_LIMITS.bytes && scenarioTextOfResult(text, file) === undefined) throw tooLarge(file);
  // An empty file is valid YAML, but it is also what a failed export leaves.
  if (text.trim() === '') process.emitWarning(`${file} is empty, so every key has its default.`);
  return withChannelFileFrom(parseScenario(text, file), path.dirname(location));
}
