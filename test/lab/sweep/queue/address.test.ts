import { createServer } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { publicAddress } from '../../../../lab/sweep/queue/address.js';
import { connectRedis } from '../../../../lab/sweep/queue/redis.js';
import { runCli } from '../../../support/cli.js';
import { freePort, PASSWORD } from './support.js';

/** The first bytes that a client sends to this address. */
async function greetingTo(addressAt) {
  let greeting = '';
  const server = createServer((socket) =>
    socket.once('data', (bytes) => {
      greeting = bytes.toString('latin1');
      socket.destroy();
    }),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  await expect(connectRedis(addressAt(server.address().port), 'sweep')).rejects.toThrow(/Cannot reach Redis/);
  return greeting;
}

it.each(['rediss', 'REDISS'])('%s:// begins with a TLS handshake that names the server', async (scheme) => {
  const greeting = await greetingTo((port) => `${scheme}://:${PASSWORD}@localhost:${port}`);
  expect(greeting.slice(0, 2)).toBe('\x16\x03');
  expect(greeting).toContain('localhost');
  expect(greeting).not.toContain(PASSWORD);
});

it('takes %25 in a password for %, and says so of a bare one', async () => {
  expect(await greetingTo((port) => `redis://:100%25sure@127.0.0.1:${port}`)).toContain('\r\n100%sure\r\n');
  expect(() => publicAddress('redis://:100%sure@localhost')).toThrow(/^--queue has a % .* Write a % as %25\.$/);
});

it('refuses to send in plain text what a parameter asks TLS for', () => {
  expect(() => publicAddress('redis://localhost?ssl=true')).toThrow(/rediss:\/\//);
});

it.each(['sweep', 'worker'])('%s names a Redis that it cannot reach, without the password', async (command) => {
  const address = `127.0.0.1:${await freePort()}`;
  const { status, stderr } = await runCli([command, '--queue', `redis://me:${PASSWORD}@${address}`], {
    env: { ECSI_DEBUG: '1' },
  });
  expect(status).toBe(1);
  expect(stderr).toContain(`Cannot reach Redis at redis://${address}: connect ECONNREFUSED`);
  expect(stderr).not.toContain(PASSWORD);
});

it.each(['localhost:6379', 'redis://', 'redis://me:12/34@localhost', 'redis://me:12#34@localhost'])(
  'refuses the address %s without repeating it',
  (address) => {
    expect(() => publicAddress(address)).toThrow(/^--queue must look like [^1]*$/);
  },
);
