// The entry of a large run's thread. It holds the execution, and the sockets stay with the medium.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../../shared/errors.js';
import { resultDiffer } from '../../../shared/files/result/delta.js';
import { channelFileSettings } from '../../../shared/files/scenario/file-settings.js';
import type { PreparedScenario } from '../../../shared/files/scenario/schema/types.js';
import { encodeEnvelope } from '../../../shared/network/protocol/codec.js';
import type { Envelope, Interface } from '../../../shared/network/protocol/messages.js';
import type { Digest } from './digest.js';
import {
  type Identity,
  type Notice,
  type Order,
  ownCopy,
  type PackedDigest,
  type ThreadData,
} from './thread-messages.js';
import type { Player, Playing } from './types.js';
import { execute } from './wall/rehearsed.js';

/** More than the API keeps of one round. */
const DIGEST_BYTES_A_ROUND = 64 * 2 ** 20;
const DIGEST_BYTES = 1000;
const DIGESTS_AT_ONCE = 64;

const medium = parentPort as MessagePort;
const data = workerData as ThreadData;
const players = new Map<string, Player>();
const differ = resultDiffer();
const digests: PackedDigest[] = [];
const digested = { round: Number.NaN, bytes: 0 };
let queuedBytes = new Map<string, number>();

function tell(notice: Notice, buffers?: ArrayBuffer[]): void {
  medium.postMessage(notice, buffers);
}

function standIn(identity: Identity): Player {
  const { session } = identity;
  const port = (socket: Interface): Player['ports']['air'] => ({
    get queuedBytes(): number {
      return queuedBytes.get(session) ?? 0;
    },
    send(envelopes: readonly Envelope[]): void {
      const frames = envelopes.map((envelope) => ownCopy(encodeEnvelope(envelope)));
      tell(
        { type: 'frames', session, socket, frames },
        frames.map(({ buffer }) => buffer),
      );
    },
  });
  const player = { ...identity, ports: { air: port('air'), backhaul: port('backhaul') } };
  players.set(session, player);
  return player;
}

function packed({ content, truth, predicted, ...head }: Digest): PackedDigest {
  if (digested.round !== head.round) Object.assign(digested, { round: head.round, bytes: 0 });
  digested.bytes += DIGEST_BYTES;
  if (!content || digested.bytes > DIGEST_BYTES_A_ROUND) return head;
  if (!('body' in content)) return { ...head, content };
  const frame = ownCopy(encodeEnvelope(content));
  digested.bytes += frame.length;
  const links = content.body.type === 'report' ? content.body.links : [];
  const byBs = (of: Digest['predicted']): PackedDigest['truths'] => {
    const matrices: PackedDigest['truths'] = new Map();
    for (const { bs } of links) {
      const matrix = of?.(bs);
      if (matrix) matrices.set(bs, { ...matrix, data: matrix.data.slice() });
      digested.bytes += matrix?.data.byteLength ?? 0;
    }
    return of && matrices;
  };
  return { ...head, frame, truths: byBs(truth), predictions: byBs(predicted) };
}

function tellDigests(): void {
  if (digests.length > 0) tell({ type: 'digests', digests: digests.splice(0) });
}

function onDigest(digest: Digest): void {
  if (digests.length === 0) setImmediate(tellDigests);
  if (digests.push(packed(digest)) >= DIGESTS_AT_ONCE) tellDigests();
}

function tellProgress(then?: Notice): void {
  tellDigests();
  execution.flushCapture();
  const { round, allowanceMs, captureCut } = execution;
  const result = execution.result();
  tell({ type: 'progress', delta: result && differ(result), round, allowanceMs, captureCut });
  if (then) tell(then);
}

async function prepare({ scenario, plugins }: ThreadData): Promise<PreparedScenario> {
  const reading = channelFileSettings(scenario);
  return {
    scenario,
    channelFile:
      reading && (await (await import('../../../shared/files/channel-file/index.js')).loadChannelFile(reading)),
    plugins: plugins && (await import('../../../shared/files/plugins/index.js')).openPlugins(plugins),
  };
}

const execution: Playing<Player> = execute(await prepare(data), data.players.map(standIn), data.setup, {
  onDigest: data.wantsDigests ? onDigest : undefined,
  onRehearsal: () => tellProgress(),
  onRound: () => tellProgress(),
  drop: ({ session }, reason, retry) => tell({ type: 'drop', session, reason, retry }),
  onPause: () => tellProgress({ type: 'pause' }),
  onEnd: (error, inPlugin) => tellProgress({ type: 'end', error, inPlugin }),
});

function obey(order: Order): void {
  switch (order.type) {
    case 'frame':
      try {
        const player = players.get(order.session);
        if (player) execution.receive(player, order.frame, order.socket);
      } catch (error) {
        // Its further frames are on their way already, and must not count.
        execution.lose(players.get(order.session) as Player, messageOf(error));
        players.delete(order.session);
        tell({ type: 'drop', session: order.session, reason: messageOf(error), retry: false });
      }
      break;
    case 'allow':
      execution.allow(order.rounds);
      break;
    case 'rejoin':
      execution.rejoin(standIn(order.player));
      break;
    case 'lose': {
      const player = players.get(order.session);
      players.delete(order.session);
      if (player) execution.lose(player, order.reason);
      break;
    }
    case 'beat':
      queuedBytes = order.queuedBytes;
      execution.beat(order.paused);
      tellProgress();
      break;
    case 'change':
      void execution.change(order.change).then((round) => tellProgress({ type: 'changed', round }));
      break;
    case 'stop':
      execution.stop(order.cause);
  }
}

tellProgress();
medium.on('message', obey);
