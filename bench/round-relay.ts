import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Exchange } from './round-frames.js';

/** Sends a round's frames again and again over plain `ws`, wave by wave, between this process and one for each node. */
export async function relayRounds(
  waves: Exchange[][],
  rounds: number,
  onRound: (round: number) => void,
): Promise<void> {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const url = `ws://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const nodes = [...new Set(waves.flat().map(({ node }) => node))];

  let owed = nodes.length + nodes.filter((node) => node.startsWith('bs')).length;
  let allArrived = (): void => {};
  let fail = (_: Error): void => {};
  const arrivals = (): Promise<void> =>
    new Promise((resolve, reject) => {
      [allArrived, fail] = [resolve, reject];
    });
  const onArrival = (): void => {
    if (--owed === 0) allArrived();
  };
  const sockets = new Map<string | undefined, WebSocket>();
  server.on('connection', (socket, request) => {
    sockets.set(
      request.url,
      socket.on('message', onArrival).on('error', (error) => fail(error)),
    );
    onArrival();
  });
  const children = nodes.map((name) => {
    const child = fork(new URL('./round-relay-node.js', import.meta.url), { serialization: 'advanced' });
    child.send({ url, steps: waves.flat().filter(({ node }) => node === name) });
    return child.once('exit', () => fail(new Error(`The relay's ${name} has exited.`)));
  });

  try {
    await arrivals();
    for (let round = 0; round <= rounds; round++) {
      for (const wave of waves) {
        for (const { node, socket, frames, answer } of wave) {
          owed += answer.air.length + answer.backhaul.length;
          for (const frame of frames) sockets.get(`/${node}/${socket}`)?.send(frame);
        }
        await arrivals();
      }
      onRound(round);
    }
  } finally {
    const running = children.filter((child) => child.kill('SIGKILL'));
    await Promise.all(running.map((child) => once(child, 'exit')));
    server.close();
  }
}
