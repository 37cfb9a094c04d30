import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { homedir } from 'node:os';
import path from 'node:path';
import { InputError } from '../../../errors.js';
import { shown } from '../schema/wording.js';

/** A path with a drive letter or a server, on a system that has neither. */
export function isForeignWindowsPath(file: string): boolean {
  return path.sep === '/' && /^([a-z]:[\\/]|\\\\)/i.test(file);
}

/** The absolute form of a path that a user typed, perhaps on Windows, relative to `folder`. */
export function absolutePath(file: string, folder: string): string {
  if (isForeignWindowsPath(file)) return file;
  const literal = path.resolve(folder, file);
  if (existsSync(literal)) return literal;
  return path.resolve(folder, file.replaceAll('\\', '/').replace(/^~(?=\/)/, homedir));
}

function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '' && relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** The real path of `file` within `dataDir`. The error is the same whether it is missing or lies outside. */
export async function confinedPath(file: string, dataDir: string): Promise<string> {
  const refusal = new InputError(`${shown(file)} is not a file in the medium's data folder.`);
  const refuse = (): never => {
    throw refusal;
  };
  const folder = await realpath(dataDir).catch(refuse);
  const candidate = path.resolve(dataDir, file.replaceAll('\\', '/'));
  // Checked before the file system is asked, which then never looks at a path that names a place outside.
  if (!isWithin(path.resolve(dataDir), candidate) && !isWithin(folder, candidate)) refuse();
  const real = await realpath(candidate).catch(refuse);
  return isWithin(folder, real) ? real : refuse();
}
