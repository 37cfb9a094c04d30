import { InputError } from '../../errors.js';
import type { ChannelFile } from '../../radio/channel/types.js';
import type { Plugins } from '../../radio/plugins.js';
import { modelBesideFile } from './channel-model.js';
import { channelFileSettings } from './file-settings.js';
import { checkChoices } from './plugin-names.js';
import { resolveScenario } from './resolve.js';
import type { ScenarioInput } from './schema/input.js';
import type { PreparedScenario, Scenario } from './schema/types.js';
import { clipped } from './schema/wording.js';
import { absolutePath, confinedPath, isForeignWindowsPath } from './source/paths.js';
import { problemAt, scenarioError } from './values/problems.js';
import { readSettings, type Settings, toInput } from './values/settings.js';

export interface PrepareOptions {
  /** `channel.file` is then relative to this folder and cannot leave it. Use it for scenarios from the network. */
  dataDir?: string;
  /** Those whose precoders and codings the scenario may name. */
  plugins?: Plugins;
}

async function locate(file: string, dataDir?: string): Promise<string> {
  if (dataDir !== undefined) return confinedPath(file, dataDir);
  if (isForeignWindowsPath(file)) {
    throw new InputError(
      `${clipped(file)} is a Windows path. Give the path on this system, or one relative to the scenario file.`,
    );
  }
  return absolutePath(file, '.');
}

/** Ties an error about the channel file to the key, and so to the line, that caused it. */
function tiedToKeys(error: InputError, settings: Settings): InputError {
  const problems =
    error.problems.length > 0 ? error.problems : [{ key: 'channel.file', message: `channel.file: ${error.message}` }];
  const fileOrigin = settings.get('channel.file')?.origin;
  return scenarioError(
    problems.map(({ key, message }) => problemAt(settings.get(key)?.origin ?? fileOrigin, key, message)),
  );
}

/** Loads the channel file, if the scenario names one, and resolves the scenario against it. */
export async function prepareScenario(
  input: ScenarioInput = {},
  { dataDir, plugins }: PrepareOptions = {},
): Promise<PreparedScenario> {
  const settings = readSettings(input);
  const reading = channelFileSettings(toInput(settings) as Partial<Scenario>);
  const checked = (prepared: PreparedScenario): PreparedScenario => {
    checkChoices(prepared, settings);
    return prepared;
  };
  if (!reading) return checked({ scenario: resolveScenario(input), plugins });
  // Before the file is read, since that would blame the keys that were written for the model.
  const model = settings.get('channel.model');
  const clash = modelBesideFile(model?.value as Scenario['channel']['model']);
  if (clash) throw scenarioError([problemAt(model?.origin, 'channel.model', clash)]);

  let channelFile: ChannelFile;
  try {
    const file = await locate(reading.file, dataDir);
    settings.set('channel.file', { ...settings.get('channel.file'), value: file });
    const { loadChannelFile } = await import('../channel-file/index.js');
    channelFile = await loadChannelFile({ ...reading, file });
  } catch (error) {
    throw error instanceof InputError ? tiedToKeys(error, settings) : error;
  }
  return checked({ scenario: resolveScenario(toInput(settings), channelFile), channelFile, plugins });
}
