import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { CAPTURE_PORT } from '../../../shared/files/capture/packet.js';
import { PACKAGE_ROOT } from '../../../shared/package.js';
import { DISSECTOR } from './dissector.js';

export type Viewer = 'tshark' | 'wireshark';

const COLUMNS = [
  ['No.', '%m'],
  ['Time', '%t'],
  ['Source', '%s'],
  ['Destination', '%d'],
  ['Message', '%Cus:pbf.ecsi.v1.CaptureEntry.summary'],
];

/** Wireshark's tables take a string in double quotes, with \xNN for any byte that is not plain. */
function tableString(text: string): string {
  const characters = Array.from(Buffer.from(text), (byte) => {
    const character = String.fromCharCode(byte);
    return /[ -~]/.test(character) && !'"\\'.includes(character)
      ? character
      : `\\x${byte.toString(16).padStart(2, '0')}`;
  });
  return `"${characters.join('')}"`;
}

/** `-N n` takes node names from the file and asks no DNS. */
export function viewerArguments(capture: string, protoFolder: string = join(PACKAGE_ROOT, 'proto')): string[] {
  const settings = [
    `uat:protobuf_search_paths:${tableString(protoFolder)},"TRUE"`,
    `uat:protobuf_udp_message_types:"${CAPTURE_PORT}","ecsi.v1.Envelope"`,
    'protobuf.preload_protos:TRUE',
    'protobuf.pbf_as_hf:TRUE',
    `gui.column.format:${COLUMNS.flat().map(tableString).join(',')}`,
  ];
  const options = settings.flatMap((setting) => ['-o', setting]);
  return ['-r', resolve(capture), '-N', 'n', '-X', `lua_script:${DISSECTOR}`, ...options];
}

/** One word for a POSIX shell. */
function quoted(word: string): string {
  return /^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

export async function openInViewer(
  viewer: Viewer,
  capture: string,
  extra: readonly string[],
  printOnly: boolean,
): Promise<void> {
  const args = [...viewerArguments(capture), ...extra];
  if (printOnly) {
    console.log([viewer, ...args].map(quoted).join(' '));
    return;
  }
  try {
    const [status, signal] = await once(spawn(viewer, args, { stdio: 'inherit' }), 'exit');
    process.exitCode = status ?? (signal === 'SIGPIPE' ? 0 : 1);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    throw new Error(`${viewer} is not on the PATH. Install it, or add --print-command to get a command to adapt.`);
  }
}
