import { randomBytes } from 'node:crypto';

const LIFETIME_MS = 60_000;
const MAX_TICKETS = 1000;

/** Links that work once, for a browser's downloads: it cannot add a header to those, and a URL must not hold the token. */
export class Tickets {
  private readonly expiries = new Map<string, number>();

  issue(path: string): string {
    const url = `${path}?ticket=${randomBytes(24).toString('base64url')}`;
    this.expiries.set(url, Date.now() + LIFETIME_MS);
    if (this.expiries.size > MAX_TICKETS) this.expiries.delete(this.expiries.keys().next().value as string);
    return url;
  }

  redeem(url: string): boolean {
    const expiry = this.expiries.get(url) ?? 0;
    this.expiries.delete(url);
    return expiry > Date.now();
  }
}
