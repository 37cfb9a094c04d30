import { InputError } from '../../../shared/errors.js';
import { CaptureReader } from '../../../shared/files/capture/reader.js';
import { shown } from '../../../shared/files/scenario/schema/wording.js';
import { type FilterOptions, messageFilter } from './filter.js';
import { listAsJson, listAsText } from './list.js';
import { findMessage, messageAsJson } from './message.js';
import { messageAsText } from './message-text.js';
import { print } from './print.js';
import { openInViewer } from './viewer.js';

export interface InspectOptions extends FilterOptions {
  limit?: number;
  message?: number;
  values?: boolean;
  totals?: boolean;
  scenario?: boolean;
  tshark?: boolean;
  wireshark?: boolean;
  printCommand?: boolean;
  json?: boolean;
}

export async function inspect(path: string, viewerArguments: string[], options: InspectOptions): Promise<void> {
  const viewer = options.tshark ? 'tshark' : options.wireshark ? 'wireshark' : undefined;
  if (!viewer && viewerArguments.length > 0) {
    throw new InputError(
      `inspect reads one capture, but ${shown(viewerArguments[0])} follows it. To show one message, use --message.`,
    );
  }
  if (!viewer && options.printCommand) throw new InputError('--print-command needs --tshark or --wireshark.');
  if (options.values && options.message === undefined) throw new InputError('--values needs --message.');

  const capture = new CaptureReader(path);
  try {
    if (viewer) await openInViewer(viewer, path, viewerArguments, options.printCommand ?? false);
    else await print(viewOf(capture, options));
  } finally {
    capture.close();
    for (const warning of capture.warnings) console.error(`warning: ${path}: ${warning}`);
  }
}

function viewOf(capture: CaptureReader, options: InspectOptions): Iterable<string> {
  if (options.scenario) {
    // Changes made during the run are recorded at the end.
    for (const _ of capture);
    return [JSON.stringify(capture.scenario, null, 2)];
  }
  if (options.message !== undefined) {
    const found = messageAsJson(findMessage(capture, options.message), capture, options.values ?? false);
    return options.json ? [JSON.stringify(found, null, 2)] : messageAsText(found);
  }
  const selection = {
    filter: messageFilter(options, capture.settings),
    limit: options.limit,
    totalsOnly: options.totals ?? false,
  };
  return options.json ? listAsJson(capture, selection) : listAsText(capture, selection);
}
