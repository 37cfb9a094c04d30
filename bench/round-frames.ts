import { createBs } from '../services/bs/node.js';
import { Engine } from '../services/medium/engine/engine.js';
import { createUe } from '../services/ue/node.js';
import type { PreparedScenario } from '../shared/files/scenario/schema/types.js';
import { encodeEnvelope } from '../shared/network/protocol/codec.js';
import { restored } from '../shared/network/protocol/implied-pilots.js';
import { type Interface, interfaceOf, nodeName } from '../shared/network/protocol/messages.js';
import { type Frames, Stepper } from '../shared/network/transport/stepper.js';

/** The bytes of one step: what the medium sends a node, and what the node answers. */
export interface Exchange {
  node: string;
  socket: Interface;
  frames: Uint8Array[];
  answer: Record<Interface, Uint8Array[]>;
}

/** The frames of one round of a distributed run, wave by wave. */
export function framesOfRound(prepared: PreparedScenario, round: number, mediumFeatures: string[]): Exchange[][] {
  const engine = new Engine(prepared);
  let answer: Frames = { air: [], backhaul: [] };
  const steppers = engine.nodes.map(
    (node) =>
      new Stepper(
        node,
        node.role === 'bs' ? createBs : createUe,
        (frames) => {
          answer = frames;
        },
        undefined,
        mediumFeatures,
      ),
  );
  const waves: Exchange[][] = [];
  for (let wave = engine.nextWave(); wave && engine.round <= round; wave = engine.nextWave()) {
    const exchanges = wave.map(({ node, index, timeNs, messages }): Exchange => {
      const socket = interfaceOf(node, messages[0]);
      const step = messages.map((message, i) => ({ ...message, run: 1, timeNs, endOfStep: i === messages.length - 1 }));
      for (const envelope of step) steppers[index].take(envelope, socket);
      const sent = [...answer.backhaul, ...answer.air].sort(
        (a, b) => (a.sequence ?? Infinity) - (b.sequence ?? Infinity),
      );
      for (const envelope of sent) {
        if (envelope.body.type === 'stepDone') engine.setWake(node, envelope.body.wakeAtNs);
        else if (envelope.body.type !== 'transmission') engine.receive(node, envelope);
        else engine.receive(node, { body: restored(envelope.body, engine.settings) });
      }
      const encoded = { air: answer.air.map(encodeEnvelope), backhaul: answer.backhaul.map(encodeEnvelope) };
      return { node: nodeName(node), socket, frames: step.map(encodeEnvelope), answer: encoded };
    });
    if (engine.round === round && exchanges.length > 0) waves.push(exchanges);
  }
  return waves;
}
