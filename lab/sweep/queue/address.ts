import { isIP } from 'node:net';
import { InputError } from '../../../shared/errors.js';

function parse(address: string): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  // An unescaped / ? or # in a password would put part of it in the place of the host.
  const misplaced = url && `${url.pathname}${url.search}${url.hash}`.includes('@');
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol) || !/^\/?\d*$/.test(url.pathname) || misplaced) {
    throw new InputError(
      '--queue must look like redis://HOST:PORT or redis://USER:PASSWORD@HOST:PORT/DATABASE, or rediss:// for TLS. ' +
        'Special characters in a password must be percent-encoded.',
    );
  }
  try {
    decodeURIComponent(`${url.username}:${url.password}`);
  } catch {
    throw new InputError('--queue has a % in its user name or password that begins no escape. Write a % as %25.');
  }
  if (url.protocol === 'redis:' && [...url.searchParams.keys()].some((name) => /^ssl/i.test(name))) {
    throw new InputError('--queue asks for TLS with a parameter, which is not read. Begin it with rediss:// instead.');
  }
  return url;
}

/** Checks an address and returns it without its user name and password. No message may show any other form of it. */
export function publicAddress(address: string): string {
  const url = parse(address);
  return `${url.protocol}//${url.host}${url.pathname}`;
}

/** The address as it was checked. The client alone would take `REDISS://` for plain text, and name no server in TLS. */
export function connectionOf(address: string): { url: string; tls?: { servername?: string } } {
  const { href, protocol, hostname } = parse(address);
  if (protocol === 'redis:') return { url: href };
  return { url: href, tls: hostname.startsWith('[') || isIP(hostname) ? {} : { servername: hostname } };
}
