import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

/** A request of Node's or of Fastify's. */
interface HasHeaders {
  headers: IncomingHttpHeaders;
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** Whether the request carries `Authorization: Bearer TOKEN`. The time it takes tells nothing of the token. */
export function isAuthorized({ headers }: HasHeaders, token: string): boolean {
  const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
  return given !== undefined && timingSafeEqual(digest(given), digest(token));
}

/** It follows from the token, so it lasts exactly as long, and the token does not follow from it. */
export function readOnlyToken(token: string): string {
  return `view-${createHmac('sha256', token).update('read-only').digest('hex').slice(0, 48)}`;
}

function parseUrl(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}

/**
 * False for a request that a page from another origin made. Programs name no origin, and pass.
 *
 * A browser's own verdict, `Sec-Fetch-Site`, holds whatever a reverse proxy does to the host. Browsers leave it out
 * over plain HTTP and for some sockets, and then `Origin` must name the host that the request was sent to. A page can
 * set none of these headers: `X-Forwarded-Host` would need a preflight request, which is refused.
 */
export function isSameOrigin({ headers }: HasHeaders): boolean {
  const site = headers['sec-fetch-site'];
  if (site !== undefined) return site === 'same-origin' || site === 'none';
  if (headers.origin === undefined) return true;
  const origin = parseUrl(headers.origin);
  if (!origin || !/^https?:$/.test(origin.protocol)) return false;
  const forwarded = String(headers['x-forwarded-host'] ?? '').split(',')[0];
  return [headers.host ?? '', forwarded].some(
    (host) => parseUrl(`${origin.protocol}//${host.trim()}`)?.host === origin.host,
  );
}
