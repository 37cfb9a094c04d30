import { InputError } from '../../errors.js';
import type { ChannelFile } from '../../radio/channel/types.js';
import { DEFAULT_AXES } from './axis-names.js';
import { withContainer } from './formats/open.js';
import { chooseVariables } from './reading/choose.js';
import { loadChannel } from './reading/load.js';
import { doubtDefaultAxes, suggestKeys } from './suggest/suggest.js';
import { formatSuggestion } from './suggest/suggestion.js';
import type { ChannelFileSettings, Container } from './types.js';

export { CHANNEL_FILE_LIMITS } from './limits.js';

/** An error about the variable or its axes ends with keys that would work. */
async function withAdvice(error: InputError, container: Container, settings: ChannelFileSettings): Promise<InputError> {
  const key = error.problems[0]?.key;
  if (key !== 'channel.axes' && key !== 'channel.variable') return error;
  if (key === 'channel.axes' && `${settings.axes}`.includes('*')) return error;
  try {
    const wanted = key === 'channel.axes' ? await chooseVariables(container, settings.variable, 'variable') : undefined;
    const suggestion = await suggestKeys(container, await container.list(), settings.file, wanted);
    const message = [error.message, ...formatSuggestion(suggestion)].join('\n\n');
    return new InputError(message, [{ key, message }]);
  } catch (second) {
    if (second instanceof InputError) return error;
    throw second;
  }
}

/**
 * Reads a channel from a file in any of the formats of docs/channel-files.md. The values stay in the file's precision,
 * and each call of `sample` converts one instant. Throws an `InputError` that names the file and the cause.
 */
export function loadChannelFile(settings: ChannelFileSettings): Promise<ChannelFile> {
  return withContainer(settings.file, async (container) => {
    try {
      const { channel, view, ...loaded } = await loadChannel(container, settings);
      const assumed = !settings.axes && view.arrangement.axes === DEFAULT_AXES;
      return { ...channel, doubt: assumed ? doubtDefaultAxes(loaded, container.matlab) : undefined };
    } catch (error) {
      throw error instanceof InputError ? await withAdvice(error, container, settings) : error;
    }
  });
}
