import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';

export interface Proxy {
  url: string;
  /** The open connections go silent without closing, as when a cable is pulled. New ones work. */
  cutOff(): void;
  bytesToMedium(): number;
}

/** A TCP proxy to a medium on loopback. It holds what passes, in either direction, for `delayMs`. */
export async function startProxy(target: string, delayMs = 0): Promise<Proxy> {
  const sockets: Socket[] = [];
  const nearEnds: Socket[] = [];
  const cut = new Set<Socket>();

  function relay(from: Socket, to: Socket): void {
    let queue: Promise<unknown> = Promise.resolve();
    const later = (act: () => void): void => {
      queue = Promise.all([queue, sleep(delayMs)]).then(() => cut.has(from) || act());
    };
    sockets.push(from.setNoDelay());
    from.on('data', (chunk) => later(() => to.write(chunk)));
    from.on('close', () => later(() => to.end())).on('error', () => {});
  }

  const server = createServer((near) => {
    const far = connect(Number(new URL(target).port), '127.0.0.1');
    nearEnds.push(near);
    relay(near, far);
    relay(far, near);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return {
    url: `ws://127.0.0.1:${(server.address() as AddressInfo).port}`,
    bytesToMedium: () => nearEnds.reduce((sum, { bytesRead }) => sum + bytesRead, 0),
    cutOff() {
      for (const socket of sockets) cut.add(socket);
    },
  };
}
