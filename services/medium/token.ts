import { randomBytes } from 'node:crypto';
import { InputError, messageOf } from '../../shared/errors.js';
import { writeFileAtomic } from '../../shared/files/write.js';
import { checkedToken, readTokenFile } from '../../shared/network/transport/token.js';

const OWNER_ONLY = 0o600;

export function randomToken(): string {
  return randomBytes(24).toString('hex');
}

/** The given token, else the one in `file`, else a random one. Afterwards `file` holds it, for nodes and restarts. */
export async function mediumToken(given?: string, file?: string): Promise<string> {
  const stored = file ? await readTokenFile(file) : undefined;
  const token = given ? checkedToken(given, 'ECSI_TOKEN') : (stored ?? randomToken());
  if (!file || token === stored) return token;
  try {
    await writeFileAtomic(file, `${token}\n`, OWNER_ONLY);
  } catch (error) {
    throw new InputError(`Cannot write the token file ${file}: ${messageOf(error)}.`);
  }
  return token;
}
