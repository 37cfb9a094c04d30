import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { PACKAGE_ROOT } from '../../shared/package.js';
import { scratchFolder } from '../support/cli.js';

export const FIXTURES = join(PACKAGE_ROOT, 'test/fixtures/release-1');

export function fixture(name) {
  return JSON.parse(readFileSync(join(FIXTURES, name), 'utf8'));
}

/** A copy of a folder of the fixtures, for what writes there. */
export function copyOf(name) {
  const folder = scratchFolder();
  cpSync(join(FIXTURES, name), folder, { recursive: true });
  return folder;
}

function differences(now, then, path, free) {
  if (typeof then === 'number' && typeof now === 'number' && Math.abs(now - then) <= 1e-5) return [];
  if (typeof then !== 'object' || then === null || typeof now !== 'object' || now === null) {
    return now === then ? [] : [`${path} was ${JSON.stringify(then)} and is ${JSON.stringify(now)}`];
  }
  if (Array.isArray(then) && now.length !== then.length)
    return [`${path} had ${then.length} items and has ${now.length}`];
  return Object.keys(then)
    .filter((key) => !free.includes(key))
    .flatMap((key) => differences(now[key], then[key], `${path}.${key}`, free));
}

/** Everything that the release gave is still there: numbers within 1e-5, and so bits exactly. Fields may be added. */
export function expectKept(now, then, free = []) {
  expect(differences(JSON.parse(JSON.stringify(now)), then, '', free).slice(0, 10)).toEqual([]);
}

/** Envelopes may gain fields, and a run's nodes are other processes each time. */
export const FREE_IN_A_RUN = ['wireBytes', 'pid', 'host'];
