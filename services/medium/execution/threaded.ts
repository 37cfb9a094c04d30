import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../../shared/errors.js';
import type { LoadedPlugins } from '../../../shared/files/plugins/index.js';
import { type ResultDelta, withDelta } from '../../../shared/files/result/delta.js';
import type { RunResult } from '../../../shared/files/result/types.js';
import type { PreparedScenario, Scenario } from '../../../shared/files/scenario/schema/types.js';
import { decodeEnvelope } from '../../../shared/network/protocol/codec.js';
import { ACQUISITION, type Interface } from '../../../shared/network/protocol/messages.js';
import type { Matrix } from '../../../shared/numeric/linalg/matrix.js';
import { PACKAGE_ROOT } from '../../../shared/package.js';
import type { Change } from '../engine/changes.js';
import type { Peer } from '../nodes/peer.js';
import type { Digest } from './digest.js';
import {
  type Identity,
  type Notice,
  type Order,
  ownCopy,
  type PackedDigest,
  type ThreadData,
} from './thread-messages.js';
import { CANCELLED, type Listener, type Playing, type Setup } from './types.js';

/** A thread needs built JavaScript, also when this module runs from its TypeScript source. */
const THREAD_FILE = path.join(PACKAGE_ROOT, 'dist/services/medium/execution/thread.js');

/** A thread that has not stopped by itself after this long is in the middle of a step, and is ended by force. */
const STOP_WITHIN_MS = 400;

/** Some hundredths of a second of arithmetic. */
const LARGE_MULTIPLY_ADDS = 2e7;
const RAYS_OF_TR38901 = 500;
const MULTIPLY_ADDS_A_MESSAGE = 5000;

/** Whether one step of the medium could keep the API waiting. For a smaller run, a thread costs more than it gives. */
export function isLarge({ bs, ue, band, channel, pilots }: Scenario): boolean {
  const rays = (channel.model ?? 'one-ring') === 'one-ring' ? channel.paths : RAYS_OF_TR38901;
  const samples = pilots.csiRsLength + pilots.dmrsLength + pilots.srsLength + rays;
  const perAntenna = bs.count * bs.antennas * samples + ue.antennas * (ue.antennas + pilots.dmrsLength);
  const messages = bs.count * (bs.count + ue.count);
  const subbands = band?.subbands ?? 1;
  return subbands * ue.count * ue.antennas * perAntenna + MULTIPLY_ADDS_A_MESSAGE * messages > LARGE_MULTIPLY_ADDS;
}

function identityOf({ node, name, session, info, runs }: Peer): Identity {
  return { node, name, session, info, runs };
}

function unpacked({ frame, truths, predictions, ...digest }: PackedDigest): Digest {
  return frame
    ? {
        ...digest,
        content: decodeEnvelope(frame),
        truth: truths && ((bs) => truths.get(bs) as Matrix),
        predicted: (bs) => predictions?.get(bs),
      }
    : digest;
}

/** An execution in a thread of its own. Frames pass through unread, and a copy of the result follows each round. */
export class ThreadedExecution implements Playing {
  round: number = ACQUISITION;
  allowanceMs = 0;
  captureCut: string | undefined;

  private readonly worker: Worker;
  private readonly peers: Map<string, Peer>;
  /** Those who wait for the round of a change, oldest first. */
  private readonly changing: ((round?: number) => void)[] = [];
  private soFar: RunResult | undefined;
  private deadline: NodeJS.Timeout | undefined;
  private ended = false;

  constructor(
    { scenario, plugins }: PreparedScenario,
    peers: readonly Peer[],
    private readonly setup: Setup,
    private readonly listener: Listener,
  ) {
    this.peers = new Map(peers.map((peer) => [peer.session, peer]));
    const workerData: ThreadData = {
      scenario,
      plugins: (plugins as LoadedPlugins | undefined)?.files,
      players: peers.map(identityOf),
      setup,
      wantsDigests: listener.onDigest !== undefined,
    };
    // Some flags of the parent, such as --input-type, stop a thread from loading a file.
    this.worker = new Worker(THREAD_FILE, { workerData, execArgv: [] })
      .on('message', (notice: Notice) => this.hear(notice))
      .on('error', (error) => this.cutOff(messageOf(error)));
  }

  result(): RunResult | undefined {
    return this.soFar;
  }

  allow(rounds: number): void {
    this.order({ type: 'allow', rounds });
  }

  receive({ session }: Peer, bytes: Uint8Array, socket: Interface): void {
    const frame = ownCopy(bytes);
    this.order({ type: 'frame', session, socket, frame }, [frame.buffer]);
  }

  rejoin(peer: Peer): void {
    this.peers.set(peer.session, peer);
    this.order({ type: 'rejoin', player: identityOf(peer) });
  }

  lose({ session }: Peer, reason: string): void {
    this.peers.delete(session);
    this.order({ type: 'lose', session, reason });
  }

  beat(paused: boolean): void {
    // In virtual time a node has read its last step before it gets the next, and an older figure would wrong it.
    const peers = this.soFar?.scenario.timing.clock === 'wall' ? [...this.peers.values()] : [];
    const queued = ({ ports }: Peer): number => Math.max(...Object.values(ports).map((port) => port.queuedBytes));
    this.order({ type: 'beat', paused, queuedBytes: new Map(peers.map((peer) => [peer.session, queued(peer)])) });
  }

  async change(change: Change): Promise<number | undefined> {
    if (this.ended) return undefined;
    this.order({ type: 'change', change });
    return new Promise((resolve) => this.changing.push(resolve));
  }

  /** The thread does so after each round. */
  flushCapture(): void {}

  stop(cause?: string): void {
    if (this.ended) return;
    this.order({ type: 'stop', cause });
    this.deadline ??= setTimeout(() => this.cutOff(cause), STOP_WITHIN_MS);
  }

  private order(order: Order, buffers?: ArrayBuffer[]): void {
    if (!this.ended) this.worker.postMessage(order, buffers);
  }

  private hear(notice: Notice): void {
    if (this.ended) return;
    const { listener } = this;
    const peer = 'session' in notice ? this.peers.get(notice.session) : undefined;
    if (notice.type === 'frames') peer?.ports[notice.socket]?.sendFrames(notice.frames);
    else if (notice.type === 'drop' && peer) listener.drop(peer, notice.reason, notice.retry);
    else if (notice.type === 'digests') for (const digest of notice.digests) listener.onDigest?.(unpacked(digest));
    else if (notice.type === 'changed') this.changing.shift()?.(notice.round);
    else if (notice.type === 'pause') listener.onPause();
    else if (notice.type === 'end') this.end(notice.error, notice.inPlugin);
    else if (notice.type === 'progress') {
      ({ round: this.round, allowanceMs: this.allowanceMs, captureCut: this.captureCut } = notice);
      if (notice.delta) this.follow(notice.delta);
    }
  }

  private follow(delta: ResultDelta): void {
    const scored = this.soFar?.rounds.length ?? 0;
    this.soFar = withDelta(this.soFar, delta);
    const { rehearsal, scenario } = this.soFar;
    if (rehearsal && delta.members.rehearsal) this.listener.onRehearsal?.(rehearsal, scenario.timing.slowdown);
    for (const event of delta.events) this.listener.onEvent?.(event);
    for (const round of this.soFar.rounds.slice(scored)) this.listener.onRound?.(round);
  }

  /** Ends the run with what the thread has told so far. */
  private cutOff(cause?: string): void {
    if (this.ended) return;
    const { round, soFar } = this;
    if (this.setup.capture) this.captureCut ??= 'The run was ended in the middle of a step.';
    const timeMs = soFar?.rounds.at(-1)?.timeMs ?? 0;
    if (soFar?.partial) this.follow({ members: {}, rounds: [], events: [{ type: 'stopped', timeMs, round }] });
    this.end(cause ?? (soFar ? undefined : CANCELLED));
  }

  private end(error?: string, inPlugin?: true): void {
    this.ended = true;
    clearTimeout(this.deadline);
    for (const resolve of this.changing.splice(0)) resolve();
    void this.worker.terminate();
    this.listener.onEnd(error, inPlugin);
  }
}
