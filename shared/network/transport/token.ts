import { readFile } from 'node:fs/promises';
import { InputError, messageOf } from '../../errors.js';

/** The token must survive an HTTP header. `origin` says where it came from. */
export function checkedToken(token: string, origin: string): string {
  if (/^[\x21-\x7e]{1,1024}$/.test(token)) return token;
  throw new InputError(`The token in ${origin} must be up to 1024 ASCII letters, digits or signs, without spaces.`);
}

/** Undefined if the file is missing or empty. */
export async function readTokenFile(file: string): Promise<string | undefined> {
  let text: string;
  try {
    text = (await readFile(file, 'utf8')).trim();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new InputError(`Cannot read the token file ${file}: ${messageOf(error)}.`);
  }
  return text ? checkedToken(text, file) : undefined;
}
