import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { InputError, messageOf } from '../../../shared/errors.js';
import { makeFolder, writeFileAtomic } from '../../../shared/files/write.js';
import { PACKAGE_ROOT } from '../../../shared/package.js';

export const DISSECTOR = join(PACKAGE_ROOT, 'proto', 'wireshark', 'ecsi.lua');

const HEADING = '-- Written by "ecsi dissector --install".';

function personalPlugins(): string {
  return process.platform === 'win32'
    ? join(process.env.APPDATA ?? homedir(), 'Wireshark', 'plugins')
    : join(homedir(), '.local', 'lib', 'wireshark', 'plugins');
}

function luaString(text: string): string {
  return `"${text.replace(/["\\\r\n]/g, (character) => `\\${String(character.charCodeAt(0)).padStart(3, '0')}`)}"`;
}

/** The installed file only loads the package's, so it follows upgrades. Returns its path. */
export async function installDissector(folder = personalPlugins()): Promise<string> {
  const file = join(folder, 'ecsi.lua');
  const present = await readFile(file, 'utf8').catch(() => HEADING);
  if (!present.startsWith(HEADING)) throw new InputError(`${file} exists, and ecsi did not write it. Move it away.`);
  const missing = luaString(`. Run "ecsi dissector --install" again, or delete ${file}`);
  const loader = `local dissector, fault = loadfile(${luaString(DISSECTOR)})
if dissector then dissector() else report_failure(fault .. ${missing}) end`;
  try {
    makeFolder(folder);
    await writeFileAtomic(file, `${HEADING}\n${loader}\n`);
  } catch (error) {
    throw new InputError(`Cannot install the dissector in ${folder}: ${messageOf(error)}`);
  }
  return file;
}
