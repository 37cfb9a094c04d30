// A node of the bare relay: it answers each step of a round with recorded frames, and computes nothing.
import { once } from 'node:events';
import { WebSocket } from 'ws';
import type { Exchange } from './round-frames.js';

const [{ url, steps }] = (await once(process, 'message')) as [{ url: string; steps: Exchange[] }];
process.once('disconnect', () => process.exit());

const { node } = steps[0];
const names = node.startsWith('bs') ? (['backhaul', 'air'] as const) : (['air'] as const);
const sockets = names.map((name) => ({ name, socket: new WebSocket(`${url}/${node}/${name}`) }));
let step = 0;
let received = 0;

function onFrame(): void {
  const { frames, answer } = steps[step];
  if (++received < frames.length) return;
  received = 0;
  step = (step + 1) % steps.length;
  for (const { name, socket } of sockets) for (const frame of answer[name]) socket.send(frame);
}

for (const { socket } of sockets) socket.on('message', onFrame).on('error', () => process.exit(1));
