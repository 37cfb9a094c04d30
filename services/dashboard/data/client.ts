import type { Problem } from '../../../shared/errors.js';
import type { Failure } from '../../medium/api/shapes.js';
import { currentToken } from './token.js';

/** The medium answered, and said no. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly problems: readonly Problem[] = [],
  ) {
    super(message);
  }
}

/** Paths are relative, so that the dashboard also works under a proxy's prefix. */
export async function send(path: string, init: RequestInit = {}): Promise<Response> {
  const token = currentToken() ?? '';
  if (/[^\x20-\xff]/.test(token)) throw new Refusal(401, 'A header cannot carry this token.');
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const response = await fetch(`api/${path}`, { ...init, headers }).catch(() => {
    throw new Error('The medium does not answer.');
  });
  if (response.ok) return response;
  const failure: Partial<Failure> = await response.json().catch(() => ({}));
  throw new Refusal(response.status, failure.error ?? `The medium answered ${response.status}.`, failure.problems);
}

export async function get<Answer>(path: string): Promise<Answer> {
  return (await send(path)).json();
}

export async function post<Answer>(path: string, body: unknown = {}, method = 'POST'): Promise<Answer> {
  return (await send(path, { method, body: JSON.stringify(body) })).json();
}

export function remove(path: string): Promise<unknown> {
  return send(path, { method: 'DELETE', body: '{}' });
}

/** The browser streams the file to disk itself, from a link that works once. */
export async function download(file: string): Promise<void> {
  const { path } = await post<{ path: string }>(`${file}/link`);
  Object.assign(document.createElement('a'), { href: `.${path}`, download: '' }).click();
}
