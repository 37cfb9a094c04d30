import { InputError } from '../../../shared/errors.js';

/** Checks an address and returns it without its user name and password. No message may show any other form of it. */
export function publicAddress(address: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  // An unescaped / ? or # in a password would put part of it in the place of the host.
  const misplaced = url && `${url.pathname}${url.search}${url.hash}`.includes('@');
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol) || !/^\/?\d*$/.test(url.pathname) || misplaced) {
    throw new InputError(
      '--queue must look like redis://HOST:PORT or redis://USER:PASSWORD@HOST:PORT/DATABASE, or rediss:// for TLS. ' +
        'Special characters in a password must be percent-encoded.',
    );
  }
  return `${url.protocol}//${url.host}${url.pathname}`;
}
