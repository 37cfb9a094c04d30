// What can be checked without a container engine. `npm run check:containers` runs the stack.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { PACKAGE_ROOT } from '../shared/package.js';
import { runCli } from './support/cli.js';

const read = (name) => readFileSync(join(PACKAGE_ROOT, name), 'utf8');
const { services } = parse(read('docker-compose.yml'), { merge: true });
const { engines, dependencies } = JSON.parse(read('package.json'));

test('a mistyped scenario keeps the medium from starting, and nothing restarts for ever', async () => {
  expect(services.medium.depends_on.validate).toEqual({ condition: 'service_completed_successfully' });
  expect(services.validate.command[1]).toBe(services.medium.command[1]);
  expect((await runCli([services.validate.command[0], 'papr.yaml'])).status).toBe(2);
  for (const { restart = 'no' } of Object.values(services)) expect(restart).toMatch(/^(no|on-failure:\d+)$/);
});

test('running a sweep leaves the number of workers alone', () => {
  expect(Object.keys(services.sweep.depends_on)).toEqual(['setup', 'redis']);
});

test('every start builds the image, on Node.js 22', () => {
  expect(services.setup).toMatchObject({ image: services.medium.image, pull_policy: 'build' });
  expect(services.setup.build.args.NODE_IMAGE).toContain(':-node:22-slim');
  expect(read('Dockerfile')).toContain('ARG NODE_IMAGE=node:22-slim');
});

test('engines admits only a Node.js that can require an ES module', () => {
  expect(engines.node).toBe('^20.19 || >=22.12');
});

test('protobufjs is pinned, since the codec passes it a private argument', () => {
  expect(dependencies.protobufjs).toMatch(/^\d+\.\d+\.\d+$/);
});
